// The live view: asks for a frame, paints it, and only then asks for the next.

import { Board } from "./board.js";
import { Chart } from "./chart.js";
import { Cloud } from "./cloud.js";
import { button, element, loadPlotly, rootScale, setData, unpack, write } from "./common.js";
import { Heatmaps } from "./heatmaps.js";
import { arrange } from "./layouts.js";
import { Rewind } from "./rewind.js";
import { Server } from "./server.js";
import { Stage } from "./stage.js";
import { saveStill } from "./still.js";
import { Verdict } from "./verdict.js";

const IDLE = 400; // milliseconds between frames while nothing moves
const LEAST_HEIGHT = 440;

// Streamlit calls this again whenever the data changes, so the view lives on the DOM node.
export async function mount({ parentElement, data, setTriggerValue }) {
  const Plotly = await loadPlotly(data.plotly);
  parentElement.antlab ??= new View(parentElement, Plotly, data);
  parentElement.antlab.configure(data, new Server(data.token), setTriggerValue);
}

export class View {
  constructor(parent, Plotly, config) {
    this.Plotly = Plotly;
    this.config = config;
    this.charts = [];
    this.root = element("div", "antlab", parent);
    this.root.dataset.cycle = 0;

    const top = element("div", "top", this.root);
    this.verdict = new Verdict(this.root, (key) => this.tell("action", key));
    this.panels = element("div", "panels", this.root);
    this.board = new Board(this.panels);
    this.stage = new Stage(this, top, this.panels);
    this.heatmaps = new Heatmaps(this.panels);
    this.cloud = new Cloud(this.panels);

    const bottom = element("div", "bottom", this.root);
    this.rewind = new Rewind(bottom, (position) => this.look(position), () => this.hurry());
    this.cloudButton = button(bottom, "Search cloud", () => this.enlarge(this.cloud.panel.figure));
    this.allButton = button(bottom, "", () => {
      this.showsAll = !this.showsAll;
      this.repaint();
    });
    button(bottom, "Save as image", () => this.saveImage()).className = "save";

    this.root.addEventListener("enlarge", ({ target }) => this.enlarge(target));
    this.root.addEventListener("keydown", ({ key }) => key === "Escape" && this.large && this.enlarge(this.large));
  }

  // `source` gives the frames, and `tell(name, value)` reports to the page round the view.
  configure(config, source, tell) {
    const first = !this.source;
    const old = this.config;
    this.config = config;
    this.source = source;
    this.tell = tell;
    if (first || config.token !== old.token) {
      this.frame = null;
      this.tracks = {};
      this.told = -1;
    }
    const titles = (charts) => charts.map((chart) => chart.title).join();
    if (titles(config.charts) !== titles(this.charts)) this.makeCharts();
    if (config.panels.join() !== old.panels.join()) this.showsAll = false;
    if (config.opens.join() !== (first ? "," : old.opens.join())) this.stage.enter(config.opens[0]);
    this.arrange();
    this.repaint();
    if (first) this.loop();
  }

  makeCharts() {
    if (this.large) this.enlarge(this.large);
    for (const chart of this.charts) chart.close();
    this.charts = this.config.charts.map((spec) => new Chart(this.panels, spec, this.Plotly, (range) => this.zoom(range)));
  }

  arrange() {
    const { panels, colonies } = this.config;
    const closeUp = Boolean(this.stage.name);
    arrange(this.root, this.panels, { closeUp, colonies: Object.keys(colonies).length, chosen: this.showsAll ? [] : panels });
    this.allButton.hidden = closeUp || !panels.length;
    write(this.allButton, this.showsAll ? "The lesson's panels" : "All panels");
    this.cloudButton.hidden = closeUp || this.root.dataset.layout === "lesson";
  }

  async loop() {
    while (this.root.isConnected) {
      const began = performance.now();
      this.hurried = false;
      await this.fetchFrame();
      await this.paint();
      this.report();
      const moving = this.hurried || this.rewind.held || isBusy(this.frame);
      const wait = (moving ? this.config.interval : IDLE) - (performance.now() - began);
      await new Promise((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, wait);
      });
    }
    this.charts.forEach((chart) => chart.close());
    this.stage.enter("");
    delete this.root.parentElement?.antlab;
    this.root.remove();
  }

  hurry() {
    this.hurried = true;
    this.wake?.();
  }

  repaint() {
    this.stale = true;
    this.hurry();
  }

  async fetchFrame() {
    const { token } = this.config;
    const frame = await this.source.frameAfter(this.frame);
    if (frame && token === this.config.token) this.take(frame);
  }

  // A frame holds only the new rows of each colony's history. Its track gathers them.
  take(frame) {
    if (frame.epoch !== this.frame?.epoch) this.tracks = {};
    if (frame.problem) this.problem = frame.problem;
    const width = this.config.columns;
    const rowsOf = (base64) => {
      const numbers = unpack(base64, Float64Array);
      return Array.from({ length: numbers.length / width }, (_, k) => numbers.subarray(k * width, (k + 1) * width));
    };
    for (const [letter, colony] of Object.entries(frame.colonies)) {
      this.tracks[letter] ??= { rows: [], clouds: [], oldRows: rowsOf(colony.oldRows) };
      const track = this.tracks[letter];
      track.rows.push(...rowsOf(colony.rows));
      track.clouds.push(...colony.clouds);
      [track.last] = rowsOf(colony.last);
      [track.row] = rowsOf(colony.row);
    }
    this.frame = frame;
    this.stale = true;
  }

  async paint() {
    const { root, frame, config, tracks, problem } = this;
    if (!frame) return;
    if (root.offsetWidth) {
      const look = this.measure();
      if (this.stale || look.key !== this.painted) {
        this.stale = false;
        this.painted = look.key;
        const scene = { frame, config, tracks, problem, look };
        this.arrange();
        for (const part of [this.verdict, this.board, this.rewind, this.stage, this.heatmaps, this.cloud]) part.paint(scene);
        await Promise.all(this.charts.map((chart, k) => chart.paint(scene, config.charts[k])));
        await new Promise(requestAnimationFrame);
      }
    }
    setData(root, "leader", frame.verdict?.leaders.join(""));
    setData(root, "cycle", Math.max(...Object.values(frame.colonies).map((colony) => colony.cycle)));
    setData(root, "status", frame.status);
  }

  // Take the rest of the window's height, and note all that calls for a repaint when it changes.
  measure() {
    const { root } = this;
    let scrolled = 0;
    for (let parent = root.parentElement; parent; parent = parent.parentElement) scrolled += parent.scrollTop;
    const top = root.getBoundingClientRect().top + scrolled;
    const height = Math.floor(Math.max(LEAST_HEIGHT * rootScale(), innerHeight - top - 8));
    root.style.setProperty("--height", `${height}px`);
    const style = getComputedStyle(root);
    return {
      ink: style.color,
      paper: style.getPropertyValue("--st-background-color"),
      font: style.fontFamily,
      scale: parseFloat(style.fontSize) / 16,
      key: [height, root.offsetWidth, root.offsetHeight, this.panels.offsetHeight, style.color, style.fontSize, devicePixelRatio].join(),
    };
  }

  // Buttons, lessons and tabs are Streamlit's, so it must hear when the race comes to rest by itself.
  report() {
    const { frame, config } = this;
    if (!frame || isBusy(frame) || this.rewind.held || frame.version <= Math.max(config.version, this.told)) return;
    this.told = frame.version;
    this.tell("settled", frame.version);
  }

  // Asks for a scene, or gives the race an order. Without the network there is no answer, and a refusal is shown.
  async ask(name, question = {}) {
    const { answer = null, refusal } = await this.source.ask(name, question);
    if (refusal !== undefined) write(this.stage.refusal, refusal);
    return answer;
  }

  async look(position) {
    await this.source.look(position);
    this.hurry();
  }

  // Gives the whole window to one panel, or takes it back. The top layer lies above Streamlit's sidebar and header.
  enlarge(figure) {
    this.large?.classList.remove("large");
    this.large = figure === this.large ? null : figure;
    this.large?.classList.add("large");
    this.root.popover = this.large ? "manual" : null;
    if (this.large) this.root.showPopover();
    (figure.offsetWidth ? figure.querySelector(".enlarge") : this.cloudButton).focus();
    this.repaint();
  }

  // The enlarged panel, with the lines above and below it that say what it shows.
  saveImage() {
    const name = this.large.dataset.panel ?? "scoreboard";
    return saveStill(this.root, `antlab-${name}-${this.config.unit}-${this.frame.shown}.png`);
  }

  // The curves share their x axis.
  zoom(range) {
    for (const chart of this.charts) chart.xZoom = range;
    this.repaint();
  }
}

function isBusy(frame) {
  return ["starting", "running"].includes(frame?.status);
}
