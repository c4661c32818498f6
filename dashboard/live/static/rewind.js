// The rewind bar, with the cycle on show and the state of the race.

import { element, format, write } from "./common.js";

export class Rewind {
  constructor(parent, look, released) {
    const row = element("div", "rewind", parent);
    const label = element("label", "", row);
    label.title = "Drag back to any cycle. Run or Step goes on from there, and the old curves stay, faintly.";
    element("b", "", label, "Rewind");
    this.slider = Object.assign(element("input", "", label), { type: "range", min: 0, value: 0 });
    this.place = element("b", "place", row);
    this.status = element("span", "status", row);
    this.status.setAttribute("role", "status");
    this.pending = 0;
    this.slider.onpointerdown = () => (this.pressed = true);
    this.slider.onpointerup = this.slider.onpointercancel = this.slider.onblur = () => {
      this.pressed = false;
      released();
    };
    // One request at a time, and always the latest position last.
    this.slider.oninput = async () => {
      this.slider.value = Math.min(this.slider.valueAsNumber, this.reach);
      this.touched = performance.now();
      if (this.pending++) return;
      for (let sent; sent !== this.slider.value; ) await look((sent = this.slider.value));
      this.pending = 0;
    };
  }

  get held() {
    return this.pressed || this.pending > 0 || performance.now() - this.touched < 300;
  }

  paint({ frame, config }) {
    this.reach = frame.reach ?? frame.head; // a recording can be dragged ahead too
    Object.assign(this.slider, { max: config.end, step: config.end % config.stride ? 1 : config.stride, disabled: !this.reach });
    if (!this.held && !(frame.status === "running" && frame.shown < frame.head)) this.slider.value = frame.shown;
    write(this.place, `${config.unit} ${format(frame.shown)} of ${format(config.end)}`);
    const words = {
      ready: frame.compiling ? "Press Run. Compiling the kernels meanwhile…" : "Ready: press Run.",
      starting: frame.compiling ? "Compiling the kernels: some seconds, once." : "Working on the first cycle, or compiling for it…",
      paused: frame.shown < frame.head ? "Rewound: Run goes on from here." : "Paused: hover for values, drag to zoom.",
      finished: "Finished: hover for values, drag to zoom.",
      failed: "Stopped by an error.",
    };
    write(this.status, words[frame.status] ?? "");
  }
}
