// Plays a list of parts, such as an ant's picks, and gives the buttons and the slider to go through them.

import { button, element, write } from "./common.js";

export class Player {
  // `time` counts parts: at 2.5 the third is half done, and at 3 it stands complete.
  constructor(parent, word, changed) {
    this.root = element("div", "player", parent);
    const act = (action) => () => {
      if (this.count) action();
      changed();
    };
    this.toggle = button(this.root, "", act(() => (this.playing ? this.playTo(this.part + 1) : this.play())));
    this.toggle.className = "toggle";
    button(this.root, "Back", act(() => this.jump(this.part)));
    button(this.root, `Next ${word}`, act(() => this.next()));
    this.slider = Object.assign(element("input", "", this.root), { type: "range", min: 1 });
    this.slider.setAttribute("aria-label", `The ${word} on show`);
    this.slider.oninput = act(() => this.jump(this.slider.valueAsNumber));
    this.start(0);
  }

  get part() {
    return Math.max(0, Math.ceil(this.time) - 1);
  }

  get playing() {
    return this.onward && this.time < this.count;
  }

  start(count) {
    Object.assign(this, { count, time: 0, goal: count, onward: true });
    this.slider.max = count;
  }

  play() {
    if (this.time === this.count) this.time = 0;
    Object.assign(this, { goal: this.count, onward: true });
  }

  playTo(goal) {
    Object.assign(this, { goal: Math.max(1, Math.min(goal, this.count)), onward: false });
  }

  jump(time) {
    this.playTo(time);
    this.time = this.goal;
  }

  // A part that is under way is completed at once, so that each press is one part more.
  next() {
    this.jump(this.part + 1);
    this.playTo(this.time + 1);
    this.time = Math.min(this.goal, this.time + 1e-6);
  }

  // Returns how much of the part on show is done, from 0 to 1. With reduced motion it is all done at once.
  advance(parts, calm) {
    this.time = Math.min(this.goal, this.time + parts);
    this.slider.value = this.part + 1;
    write(this.toggle, this.playing ? "Hold" : this.count && this.time === this.count ? "Again" : "Play");
    return calm ? 1 : this.time - this.part;
  }

  get moving() {
    return this.time < this.goal;
  }
}
