// Watch one ant: before each pick the wheel turns, then the ant walks to what it drew.

import { tracks } from "./ants.js";
import { button, element, strengths, write } from "./common.js";
import { Player } from "./player.js";
import { Wheel } from "./wheel.js";

const [WHEEL_STOPS, ANT_LEAVES, ANT_ARRIVES] = [0.35, 0.45, 0.8]; // as shares of a pick's time
const SLOWEST = 3; // seconds a pick

export class OneAnt {
  static order = "watch";

  constructor(stage) {
    this.stage = stage;
    const head = element("div", "lead", stage.guide);
    stage.colonyChooser(head);
    this.number = Object.assign(element("input", "", element("label", "", head, "Ant ")), { type: "number", min: 1, value: 1 });
    this.number.onchange = () => stage.view.repaint();
    this.place = element("b", "", head);
    button(head, "Best ant", () => {
      this.number.value = (this.walk?.winner ?? 0) + 1;
      stage.view.repaint();
    }).title = "Follow the ant that did best in this cycle.";
    this.wheel = new Wheel(stage.guide);
    const story = element("p", "telling", stage.guide);
    [this.before, this.after] = [element("span", "", story), element("b", "", story)];
    this.story = story;
    this.player = new Player(stage.guide, "pick", () => stage.animate());
  }

  close() {
    for (const { root } of this.stage.pictures) for (const name of ["ant", "picks"]) delete root.dataset[name];
    this.subject = null;
  }

  update({ frame, config, problem, look }) {
    const { letter } = this.stage.picture;
    const { ants } = config.colonies[letter];
    const ant = Math.max(1, Math.min(ants, Math.round(this.number.valueAsNumber) || 1)) - 1;
    const subject = [config.token, frame.epoch, letter, frame.colonies[letter].cycle, ant].join();
    Object.assign(this, { look, problem });
    if (subject === this.subject || !frame.shown || frame.asStored) return;
    this.close();
    Object.assign(this.number, { max: ants, value: ant + 1 });
    Object.assign(this, { subject, ant, walk: null, steps: [], asking: null, step: null });
    this.ask(0);
  }

  // A long walk comes a stretch at a time.
  async ask(first) {
    const { subject, ant, stage } = this;
    if (this.asking === subject) return;
    this.asking = subject;
    const answer = await stage.view.ask("one-ant", { colony: stage.picture.letter, ant, first });
    if (subject !== this.subject) return;
    this.asking = null;
    if (!answer) return this.walk || (this.subject = null);
    answer.steps.forEach((step, k) => (this.steps[first + k] = step));
    if (!this.walk) {
      this.walk = { ...answer, trails: strengths(answer.trails) };
      this.player.start(answer.picks.length + 1);
      // A lesson on one ant speaks of the first wheel, so there the ant waits after its first pick.
      if (stage.view.config.opens[0] === "one-ant") this.player.playTo(1);
      this.wheel.explain(answer.terms);
      stage.explain({ keys: answer.keys, notes: answer.trails.notes });
      stage.view.repaint();
    }
    stage.animate();
  }

  tick(seconds, calm) {
    const { player, walk, steps } = this;
    if (!walk) return false;
    // The first picks are slow enough to read. A long walk then speeds up, to end in about half a minute.
    const pace = player.onward ? Math.min(SLOWEST, Math.max(20 / player.count, SLOWEST * 0.7 ** (player.part - 1))) : 1.2;
    const done = player.advance(steps[player.part] ? seconds / pace : 0, calm);
    const [k, step] = [player.part, steps[player.part]];
    const missing = [0, 1, 2, 3, 4, 5].find((ahead) => k + ahead < player.count && !steps[k + ahead]);
    if (missing !== undefined) this.ask(k + missing);
    if (step) this.draw(k, step, done);
    return player.moving || !step;
  }

  draw(k, step, done) {
    const { walk, stage: { picture } } = this;
    const [arrived, last] = [done >= ANT_ARRIVES, k === walk.picks.length];
    if (step !== this.step) {
      this.wheel.load(step);
      this.wheel.root.classList.toggle("over", last);
      write(this.before, step.situation);
      write(this.after, step.outcome);
    }
    if (step !== this.step || arrived !== this.arrived) {
      const picks = walk.picks.slice(0, k + arrived);
      this.still = { trails: step.trails ? strengths(step.trails) : walk.trails, picks, complete: last && arrived, ...(arrived ? step.after : step.before) };
      write(this.place, this.still.place);
      Object.assign(picture.root.dataset, { ant: this.ant, picks: picks.join() });
    }
    Object.assign(this, { step, arrived });
    this.story.setAttribute("aria-live", this.player.onward ? "off" : "polite");
    this.after.style.visibility = last || done >= WHEEL_STOPS ? "" : "hidden";
    if (!last) this.wheel.paint(Math.min(1, done / WHEEL_STOPS), this.look);
    const { ground } = picture;
    const route = [ground.nest, ...ground.route(walk.picks)];
    const part = Math.max(0, Math.min(1, (done - ANT_LEAVES) / (ANT_ARRIVES - ANT_LEAVES)));
    const walked = part * part * (3 - 2 * part); // it sets off and stops gently
    const ant = { route, at: k + walked, large: true, track: k > 0 && !arrived && tracks.followed(ground, k) };
    picture.show(this.still, { ants: [ant], odds: { from: k > 0 && route[k], slices: step.slices, fade: walked } });
  }
}
