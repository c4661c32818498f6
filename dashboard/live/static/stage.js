// The middle of the view: a picture for each colony, and the ways to watch them.

import { BeTheAnt } from "./be_the_ant.js";
import { button, element, panel, reducedMotion, setData, write } from "./common.js";
import { tile } from "./layouts.js";
import { OneAnt } from "./one_ant.js";
import { OneCycle } from "./one_cycle.js";
import { Picture } from "./picture.js";
import { WholeRun } from "./whole_run.js";

// A mode has update(scene), for each new frame, and tick(seconds), which draws and says whether more is to move.
const MODES = { "": WholeRun, "one-ant": OneAnt, "one-cycle": OneCycle, "be-the-ant": BeTheAnt };

export class Stage {
  constructor(view, top, parent) {
    this.view = view;
    this.sentence = element("p", "sentence", top);
    const modes = element("div", "modes", top);
    this.buttons = Object.entries(view.config.modes).map(([name, label]) => [name, button(modes, label, () => this.enter(name))]);
    const { figure, meaning } = panel(parent, "stage", "Ants and trails", "");
    this.root = figure;
    this.root.dataset.panel = "picture";
    this.cards = element("div", "pictures", this.root);
    this.guide = element("div", "guide", this.root);
    this.key = element("span", "keys", meaning);
    this.note = element("span", "note", meaning);
    this.refusal = element("p", "refusal", this.root);
    this.refusal.setAttribute("role", "alert");
    this.pictures = [];
    this.enter("");
  }

  // The picture of the colony that is followed. In a mode, the others are hidden.
  get picture() {
    return this.pictures.find((picture) => picture.letter === this.letter) ?? this.pictures[0];
  }

  async enter(name) {
    const entry = (this.entry = {});
    write(this.refusal, "");
    const answer = name ? await this.view.ask(MODES[name].order) : {};
    if (entry !== this.entry || !answer) return;
    this.name = name;
    setData(this.view.root, "mode", name);
    for (const [other, made] of this.buttons) made.setAttribute("aria-pressed", other === name);
    this.begin();
    if (this.view.source) this.view.arrange();
    Object.assign(this, { since: answer.version, token: this.view.config.token });
    this.view.repaint();
  }

  begin() {
    this.mode?.close?.();
    this.guide.replaceChildren();
    this.mode = new MODES[this.name](this);
    this.ready = false;
  }

  paint(scene) {
    const { frame, config, problem } = scene;
    const letters = Object.keys(config.colonies);
    if (letters.join() !== this.pictures.map((picture) => picture.letter).join()) {
      this.cards.replaceChildren();
      this.pictures = letters.map((letter) => new Picture(this.cards, letter, config.colonies[letter].colour, () => this.view.repaint()));
      this.begin();
    }
    // Run ends a mode, and so does Reset where there is then no cycle to show.
    const since = config.token === this.token ? this.since : -1;
    const wasReset = frame.status === "ready" && frame.version > since && MODES[this.name].order === "watch";
    if (this.name && (wasReset || frame.lastRun > Math.max(since, 0))) this.enter("");
    write(this.sentence, config.sentence);
    this.root.style.setProperty("--trail", this.name || letters.length < 2 ? this.picture.colour : "#8a8f98");
    tile(this.cards, this.name ? 1 : letters.length, problem.aspect ?? 1.5);
    for (const picture of this.pictures) picture.root.hidden = Boolean(this.name) && picture !== this.picture;
    this.root.classList.toggle("replaying", frame.asStored && MODES[this.name].order === "watch");
    this.mode.update(scene);
    for (const picture of this.pictures) picture.update(scene);
    this.ready = true;
    this.animate();
  }

  // The key to the picture, as [kind of swatch, meaning], and what the picture leaves out.
  explain({ keys: longKeys, shortKeys, notes = [] }) {
    const note = [...notes, ...this.view.problem.notes].join(" ");
    const inBrief = Boolean(shortKeys) && this.pictures.length > 1 && !this.root.matches(".large");
    const keys = inBrief ? shortKeys : longKeys;
    write(this.note, inBrief ? "" : note);
    this.key.parentElement.title = [...longKeys.map(([, meaning]) => meaning), note].join("\n");
    if (JSON.stringify(keys) === this.keys) return;
    this.keys = JSON.stringify(keys);
    this.key.replaceChildren();
    for (const [kind, meaning] of keys) element("span", `key ${kind}`, this.key, meaning);
  }

  // A list from which to choose the colony to follow, in a race.
  colonyChooser(parent) {
    if (this.pictures.length < 2) return;
    const list = element("select", "", element("label", "", parent, "Colony "));
    for (const { letter } of this.pictures) element("option", "", list, letter);
    list.value = this.picture.letter;
    list.onchange = () => {
      this.letter = list.value;
      this.view.repaint();
    };
  }

  // Draws now, and goes on drawing for as long as the mode has something moving.
  animate() {
    if (!this.ready || !this.root.offsetWidth) return;
    const now = performance.now();
    const moving = this.mode.tick(this.ticked ? Math.min(0.25, (now - this.ticked) / 1000) : 0, reducedMotion());
    this.ticked = moving && now;
    cancelAnimationFrame(this.next);
    if (moving && this.name) this.next = requestAnimationFrame(() => this.animate());
  }
}
