// Plays one trial of the double bridge, which the server has run whole. Ant t leaves at second t, from fork t % 2.

import { marksInWords, paintBridge } from "./bridge_picture.js";
import { Results } from "./bridge_results.js";
import { button, element, reducedMotion, write } from "./common.js";

// The ants' seconds in one of ours. The first minute decides a trial, so by default that is slow and the rest is fast.
const SPEEDS = {
  "Slow, then fast": (second) => Math.max(4, Math.min(36, (second - 40) / 4)),
  Slow: () => 4,
  Fast: () => 36,
};

export function mount({ parentElement, data, setTriggerValue }) {
  parentElement.antlabBridge ??= new BridgeView(parentElement);
  const view = parentElement.antlabBridge;
  const fresh = view.data?.identity !== data.identity || view.data.waiting !== data.waiting;
  Object.assign(view, { data, last: data.branches.length - 1, tellEnd: () => setTriggerValue("ended", true) });
  view.slider.max = view.last;
  view.controls.disabled = data.waiting;
  if (fresh) view.go(0, !data.waiting && !reducedMotion());
  else view.paint();
}

class BridgeView {
  constructor(parent) {
    this.root = element("div", "antlab-bridge", parent);
    const stage = element("div", "stage", this.root);
    this.canvas = Object.assign(element("canvas", "", element("div", "ground", stage)), { role: "img" });
    this.canvas.ariaLabel = "Ants walk between a nest and food over two branches, and mark them.";
    this.sentence = element("p", "sentence", stage);
    this.controls = element("fieldset", "controls", stage);
    this.toggle = button(this.controls, "Play", () => this.go(this.second < this.last ? this.second : 0, !this.playing));
    this.speed = Object.assign(element("select", "", this.controls), { ariaLabel: "Speed" });
    for (const name of Object.keys(SPEEDS)) this.speed.add(new Option(name));
    this.slider = Object.assign(element("input", "", this.controls), { type: "range", ariaLabel: "Second" });
    this.slider.oninput = () => this.go(this.slider.valueAsNumber, false);
    this.clock = element("b", "clock", this.controls);
    button(this.controls, "Skip to the end", () => this.go(this.last, false));
    this.results = new Results(element("div", "results", this.root));
    new ResizeObserver(() => this.data && this.paint()).observe(this.canvas.parentElement);
    this.theme = setInterval(() => this.followTheme(), 500);
  }

  // Streamlit changes the theme without telling its components.
  followTheme() {
    if (!this.root.isConnected) clearInterval(this.theme);
    else if (this.ink !== getComputedStyle(this.root).color) this.paint();
  }

  go(second, playing) {
    const ends = second >= this.last && this.second < this.last;
    Object.assign(this, { second: Math.min(second, this.last), playing: playing && second < this.last });
    this.paint();
    if (ends) this.tellEnd();
    const turn = {}; // a later call takes over from this one
    const began = performance.now();
    this.turn = turn;
    const next = () => {
      if (turn !== this.turn || !this.root.isConnected) return;
      const passed = reducedMotion() ? 1 : Math.min(0.2, (performance.now() - began) / 1000);
      this.go(this.second + passed * SPEEDS[this.speed.value](this.second), true);
    };
    if (!this.playing) return;
    if (reducedMotion()) setTimeout(next, 1000);
    else requestAnimationFrame(next);
  }

  paint() {
    const { data, root } = this;
    const now = Math.floor(this.second);
    const style = getComputedStyle(root);
    root.style.setProperty("--top", `${Math.round(root.getBoundingClientRect().top)}px`);
    Object.assign(root.dataset, { second: now, playing: this.playing });
    this.ink = style.color;
    const look = { ink: style.color, paper: style.getPropertyValue("--st-background-color"), font: style.fontFamily };
    root.dataset.ants = paintBridge(this.canvas, data, this.second, look).join();
    write(this.sentence, now === this.last ? `The trial is over. ${data.outcome}` : atTheNest(data, now));
    const start = now < this.last ? "Play" : "Replay";
    write(this.toggle, this.playing ? "Pause" : start);
    write(this.clock, `${now} s`);
    this.slider.value = now;
    this.results.paint(data, now, now === this.last);
  }
}

// What an ant finds that leaves the nest in that second.
function atTheNest(data, second) {
  const [upper, lower] = data.names;
  if (second < data.opens) return `The ${upper} branch is still closed, so every ant takes the ${lower} one.`;
  const [onUpper, onLower] = data.marks[second][0];
  return (
    `At the nest, the ${upper} branch has ${marksInWords(onUpper)} and the ${lower} one ${onLower}, ` +
    `so the next ant takes the ${upper} branch with a chance of ${chanceInWords(data.chances[second])}.`
  );
}

function chanceInWords(percent) {
  if (percent > 99) return "over 99%";
  if (percent < 1) return "under 1%";
  return `${Math.round(percent)}%`;
}
