// The line above a race: who leads, whether the race is fair, and the questions that can be asked next.

import { button, element, write } from "./common.js";

export class Verdict {
  constructor(parent, act) {
    this.act = act;
    this.root = element("div", "verdict", parent);
    this.lead = element("b", "who", this.root);
    this.work = element("span", "work", this.root);
    this.actions = element("span", "actions", this.root);
  }

  paint({ frame, config }) {
    const { verdict } = frame;
    this.root.hidden = !verdict;
    if (!verdict) return;
    write(this.lead, verdict.lead);
    const [leader, another] = verdict.leaders;
    this.lead.style.color = leader && !another ? config.colonies[leader].colour : "";
    write(this.work, verdict.work);
    this.work.classList.toggle("fair", verdict.fair);

    this.actions.hidden = frame.status === "running";
    const labels = JSON.stringify(config.actions);
    if (labels === this.labels) return;
    this.labels = labels;
    this.actions.replaceChildren();
    for (const [key, label] of Object.entries(config.actions)) button(this.actions, label, () => this.act(key));
  }
}
