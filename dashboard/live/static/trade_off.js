// The trade-off map. It draws what figures/trade_off/drawing.py worked out, and needs no server for any budget.

import { button, element, write } from "./common.js";
import { Grid } from "./trade_off_grid.js";
import { Curves, GapPlot } from "./trade_off_plots.js";

const MILLISECONDS_PER_FRAME = 900;
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowDown: [-1, 0], ArrowUp: [1, 0] };

// Streamlit calls this again whenever the data change.
export function mount({ parentElement, data, setStateValue, setTriggerValue }) {
  parentElement.tradeOff ??= new TradeOffMap(parentElement);
  parentElement.tradeOff.show(data, {
    budgetChosen: (budget) => setStateValue("budget", budget),
    watch: (budget, cells) => setTriggerValue("watch", { budget, cells }),
  });
}

export class TradeOffMap {
  constructor(parent) {
    this.root = element("div", "trade-off", parent);
    this.measure = 0;
    this.pointed = null;
    new ResizeObserver(() => requestAnimationFrame(() => this.fitWindow())).observe(this.root);
  }

  // The style sheet gives it the height that the window has left below its top.
  fitWindow() {
    let top = this.root.getBoundingClientRect().top;
    for (let box = this.root.parentElement; box; box = box.parentElement) top += box.scrollTop;
    this.root.style.setProperty("--top", `${Math.round(top)}px`);
  }

  // Without `actions.watch`, as in a file that has no server, nothing offers to run a setting.
  show(data, actions = {}) {
    this.data = data;
    this.actions = actions;
    this.budget ??= data.opensAt ?? Infinity;
    this.measure = Math.min(this.measure, Math.max(data.measures.length - 1, 0));
    const layout = JSON.stringify([data.cells, data.frames.map((frame) => frame.budget), data.measures.length]);
    if (layout !== this.layout) this.build();
    this.layout = layout;
    this.films.forEach((film, index) => film.paintGaps(data.frames[index]));
    this.map.mark(data.live ?? []);
    this.draw();
    this.fitWindow();
    this.root.dataset.seeds = data.seeds;
  }

  get stop() {
    const found = this.data.frames.findIndex((frame) => frame.budget >= this.budget);
    return found < 0 ? this.data.frames.length - 1 : found;
  }

  get frame() {
    return this.data.frames[this.stop];
  }

  build() {
    this.root.replaceChildren();
    this.pointed = null;
    for (const [region, colour] of Object.entries(this.data.colours)) this.root.style.setProperty(`--${region}`, colour);
    this.sentence = element("p", "sentence", this.root);
    const pointer = { point: (cell) => this.point(cell), choose: (cell) => this.watch([cell]) };
    this.buildMap(element("figure", "gaps", this.root), pointer);
    this.buildPlot(element("figure", "against", this.root), pointer);
    this.buildDetails(element("div", "details", this.root), pointer);
    this.buildBudget(element("div", "budget", this.root));
  }

  buildMap(figure, pointer) {
    const caption = element("figcaption", "", figure);
    element("b", "", caption, "Gap in %: ");
    this.meaning = element("span", "", caption);
    this.above = element("div", "side", figure);
    this.map = new Grid(figure, this.data, pointer).withAxes(this.data);
    this.below = element("div", "side", figure);
    this.map.cellsBox.tabIndex = 0;
    this.map.cellsBox.setAttribute("role", "application");
    this.map.cellsBox.setAttribute("aria-label", "The map. The arrow keys choose a setting, and Enter runs it.");
    this.map.cellsBox.onkeydown = (event) => this.pressed(event);
    this.map.cellsBox.onblur = () => this.point(null);
  }

  buildPlot(figure, pointer) {
    const caption = element("figcaption", "", figure);
    element("b", "", caption, "The same settings, by ");
    const choice = element("select", "", caption);
    choice.setAttribute("aria-label", "Measure");
    this.data.measures.forEach(({ label }, index) => choice.add(new Option(label.toLowerCase(), index)));
    choice.value = this.measure;
    choice.onchange = () => {
      this.measure = Number(choice.value);
      this.draw();
    };
    this.plot = new GapPlot(figure, this.data, pointer);
  }

  buildDetails(details, pointer) {
    this.readout = element("div", "readout", details);
    this.readout.setAttribute("aria-live", "polite");
    this.gapCurves = new Curves(element("figure", "", details));
    this.measureCurves = new Curves(element("figure", "", details));
    const figure = element("figure", "measure", details);
    this.measureTitle = element("figcaption", "", figure);
    const symbolOnly = ({ symbol }) => ({ label: symbol, values: [] });
    const axes = { rows: symbolOnly(this.data.rows), columns: symbolOnly(this.data.columns) };
    this.measureMap = new Grid(figure, this.data, pointer).withAxes(axes);
    this.measureScale = element("div", "scale", figure);
  }

  buildBudget(box) {
    const buttons = element("div", "buttons", box);
    this.play = button(buttons, "Play", () => (this.timer ? this.pause() : this.start()));
    this.play.className = "play";
    this.race = button(buttons, "", () => this.watch(this.examples.map(({ cell }) => cell)));
    this.race.title = "Watch the best setting and the worst of each side on the live page.";
    const strip = element("div", "strip", box);
    this.films = [];
    this.stops = this.data.frames.map((frame) => {
      const stop = element("div", "stop", strip);
      this.films.push(new Grid(stop, this.data));
      element("span", "", stop, frame.count);
      return stop;
    });
    strip.style.setProperty("--stops", this.stops.length);
    this.slider = Object.assign(element("input", "", strip), { type: "range", max: this.stops.length - 1 });
    this.slider.setAttribute("aria-label", "Budget");
    this.slider.oninput = () => {
      this.stopTimer();
      this.goTo(Number(this.slider.value));
    };
    this.slider.onchange = () => this.pause();
    this.shift = element("p", "shift", box);
    this.legend = element("div", "legend", box);
  }

  // The best setting and the worst of each side, in the order of the colonies in a race.
  get examples() {
    const { examples } = this.frame;
    const regions = Object.keys(this.data.colours).filter((region) => region in examples);
    return regions.map((region) => ({ region, cell: examples[region] }));
  }

  draw() {
    const { data, frame, measure } = this;
    this.sentence.replaceChildren();
    for (const { text, region } of frame.sentence) element(region ? "b" : "span", region, this.sentence, text);
    write(this.meaning, frame.meaning);
    this.map.paintGaps(frame).label(frame);
    this.drawSides();
    this.plot.draw(data, frame, measure);
    this.root.classList.toggle("unmeasured", !data.measures.length);
    if (data.measures.length) {
      write(this.measureTitle, `Map of ${data.measures[measure].label.toLowerCase()}`);
      this.measureScale.replaceChildren();
      for (const end of data.measures[measure].ends) element("span", "", this.measureScale, end);
      this.measureMap.paintMeasure(frame.measures[measure]);
    }
    this.stops.forEach((stop, index) => stop.classList.toggle("chosen", index === this.stop));
    this.slider.value = this.stop;
    this.slider.setAttribute("aria-valuetext", `${frame.count} ${data.unit}s`);
    this.shift.replaceChildren();
    element("b", "", this.shift, `Budget in ${data.unit}s. `);
    element("span", "", this.shift, data.shift || "Drag the slider to see the map of a shorter or a longer run.");
    write(this.race, this.examples.length === 2 ? "Race two" : "Race three");
    this.race.disabled = this.examples.length < 2;
    this.race.hidden = !this.actions.watch;
    this.root.dataset.budget = frame.budget;
    this.drawLegend();
    this.drawPointed();
  }

  drawSides() {
    for (const [slot, above] of [[this.above, true], [this.below, false]]) {
      const side = this.frame.sides.find((one) => one.above === above);
      slot.replaceChildren();
      slot.className = side ? `side ${side.region} ${side.right ? "right" : "left"}` : "side";
      if (!side) continue;
      element("b", "", slot, side.title);
      element("span", "", slot, side.detail);
    }
  }

  drawLegend() {
    const { regions, examples } = this.frame;
    const entries = [
      ["key best", "", "best region", regions.includes("best")],
      ["", "★", "smallest gap", "best" in examples],
      ["key close", "", "not clearly worse", regions.includes("close")],
      ["key diverse", "", "too little", regions.includes("diverse")],
      ["key intense", "", "too much", regions.includes("intense")],
      ["key plain", "", regions.includes("best") ? "unclear" : "a stronger grey is worse", regions.includes("plain")],
      ["pin", this.data.live?.[0]?.letter, "your live colony", this.data.live?.length],
      ["", "", "Click a cell to run it.", this.actions.watch],
    ];
    this.legend.replaceChildren();
    for (const [className, sign, text] of entries.filter((entry) => entry[3])) {
      const entry = element("span", "", this.legend);
      element("i", className, entry, sign);
      entry.append(text);
    }
  }

  // The curves are those of the setting that is pointed at and of the best. Until one is, they are the examples'.
  drawPointed() {
    const { data, frame, measure, pointed } = this;
    for (const part of [this.map, this.measureMap, this.plot]) part.light(pointed);
    let lines = this.examples;
    if (pointed !== null) {
      lines = lines.filter(({ region, cell }) => region === "best" && cell !== pointed);
      const region = frame.regions[pointed];
      const isBest = pointed === frame.examples.best;
      lines.unshift({ cell: pointed, region: isBest || ["diverse", "intense"].includes(region) ? region : "other" });
    }
    this.readout.replaceChildren();
    element("strong", "", this.readout, pointed === null ? "The worst and the best" : "This one and the best");
    for (const { cell, region } of lines) {
      const line = element("div", region, this.readout);
      element("b", "", line, data.cells[cell]);
      if (frame.gaps[cell]) element("span", "", line, `${frame.gaps[cell]}%`);
    }
    if (!lines.length) write(this.readout, "Point at a setting to see its curves.");
    this.gapCurves.draw(`Gap in %, by ${data.unit}`, data.gap, data.time, this.stop, lines);
    const shown = data.measures[measure];
    if (shown) this.measureCurves.draw(`${shown.label}, by ${data.unit}`, shown, data.time, this.stop, lines);
  }

  point(cell) {
    this.pointed = cell;
    this.drawPointed();
  }

  pressed(event) {
    if (event.key === "Enter" && this.pointed !== null) this.watch([this.pointed]);
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const [up, right] = ARROWS[event.key];
    this.point(this.pointed === null ? (this.frame.examples.best ?? 0) : this.map.neighbour(this.pointed, up, right));
  }

  watch(cells) {
    this.stopTimer();
    this.actions.watch?.(this.frame.budget, cells);
  }

  goTo(stop) {
    this.budget = this.data.frames[stop].budget;
    this.draw();
  }

  start() {
    const last = this.data.frames.length - 1;
    if (this.stop === last) this.goTo(0);
    write(this.play, "Pause");
    this.timer = setInterval(() => {
      if (!this.root.isConnected) return this.stopTimer();
      this.goTo(Math.min(this.stop + 1, last));
      if (this.stop === last) this.pause();
    }, MILLISECONDS_PER_FRAME);
  }

  pause() {
    this.stopTimer();
    this.actions.budgetChosen?.(this.frame.budget);
  }

  stopTimer() {
    clearInterval(this.timer);
    this.timer = undefined;
    write(this.play, "Play");
  }
}
