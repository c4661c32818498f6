// The scoreboard: a card for each colony, with its name, its best value, and what sets it apart from the others.

import { element, panel, write } from "./common.js";

export class Board {
  constructor(parent) {
    this.panel = panel(parent, "board", "Scoreboard", "");
    this.list = element("div", "cards", this.panel.figure);
    this.cards = {};
  }

  paint(scene) {
    const letters = Object.keys(scene.config.colonies);
    if (letters.join() !== Object.keys(this.cards).join()) {
      this.list.replaceChildren();
      this.cards = Object.fromEntries(letters.map((letter) => [letter, new Card(this.list, letter)]));
    }
    for (const card of Object.values(this.cards)) card.paint(scene);
  }
}

// A symbol stays on one line with its value.
const unbroken = (phrase) => phrase.replace(/ (?=[\d.]+\)?$)/, "\u00a0");

class Card {
  constructor(parent, letter) {
    this.letter = letter;
    this.root = element("div", "card", parent);
    const title = element("div", "title", this.root);
    element("b", "letter", title, letter);
    this.name = element("span", "label", title);
    const score = element("div", "score", this.root);
    this.value = element("span", "profit", score);
    this.badge = element("span", "badge", score);
    this.gap = element("span", "gap", this.root);
    this.differences = element("p", "differences", this.root);
    this.story = element("p", "story", this.root);
  }

  paint({ frame, config, look }) {
    const { best, story } = frame.colonies[this.letter];
    const { name, shortName, colour, differences } = config.colonies[this.letter];
    const leads = Boolean(frame.verdict?.leaders.includes(this.letter));
    this.root.style.setProperty("--colour", colour);
    this.root.classList.toggle("leads", leads);
    write(this.value, best?.value ?? "–");
    write(this.badge, leads ? frame.verdict.badge : "");
    write(this.gap, best?.gap ?? "");
    write(this.story, story);

    const key = JSON.stringify([name, differences, look.key, this.root.closest(".antlab").dataset.layout, Boolean(best), Boolean(this.root.closest(".large"))]);
    if (key === this.listed) return;
    this.listed = key;
    this.root.title = [name, ...differences].join("\n");
    write(this.name, name);
    if (this.name.clientHeight > 1.5 * parseFloat(getComputedStyle(this.name).fontSize)) write(this.name, shortName);
    this.list(differences);
  }

  // As many as fit, and the number of the others.
  list(differences) {
    const box = this.differences;
    for (let shown = differences.length; shown >= Math.min(1, differences.length); shown--) {
      const rest = differences.length - shown;
      write(box, differences.slice(0, shown).map(unbroken).join(" · ") + (rest ? ` · ${rest} more` : ""));
      if (box.scrollHeight <= box.clientHeight + 2) return;
    }
  }
}
