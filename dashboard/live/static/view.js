// The live view: asks for a frame, paints it, and only then asks for the next.

import { Chart } from "./chart.js";
import { Cloud } from "./cloud.js";
import { address, element, loadPlotly, unpack, write } from "./common.js";
import { Heatmaps } from "./heatmaps.js";
import { Rewind } from "./rewind.js";
import { Stage } from "./stage.js";

const IDLE = 400; // milliseconds between frames while nothing moves
const LEAST_HEIGHT = 440;

// Streamlit calls this again whenever the data changes, so the view lives on the DOM node.
export async function mount(component) {
  const Plotly = await loadPlotly(component.data.plotly);
  component.parentElement.antlab ??= new View(component.parentElement, Plotly, component.data);
  component.parentElement.antlab.configure(component);
}

class View {
  constructor(parent, Plotly, config) {
    Object.assign(this, { Plotly, config, charts: [], root: element("div", "antlab", parent) });
    this.root.dataset.cycle = 0;
    const top = element("div", "top", this.root);
    const panels = element("div", "panels", this.root);
    this.stage = new Stage(this, top, panels);
    this.curves = element("div", "curves", panels);
    this.cloud = new Cloud(this.curves);
    this.heatmaps = new Heatmaps(panels);
    this.rewind = new Rewind(this.root, (position) => this.look(position), () => this.hurry());
    this.root.addEventListener("enlarge", ({ target }) => this.enlarge(target));
    this.root.addEventListener("keydown", ({ key }) => key === "Escape" && this.large && this.enlarge(this.large));
  }

  configure({ data, setTriggerValue }) {
    const first = !this.tell;
    if (first || data.token !== this.config.token) Object.assign(this, { frame: null, tracks: {}, told: -1 });
    if (first || data.charts.map((chart) => chart.title).join() !== this.charts.map((chart) => chart.title).join()) {
      if (this.large) this.enlarge(this.large);
      for (const chart of this.charts) chart.close();
      this.charts = data.charts.map(({ title }) => new Chart(this.curves, title, this.Plotly, (range) => this.zoom(range)));
      this.charts[0].panel.figure.after(this.cloud.panel.figure);
    }
    const opens = data.opens.join() !== (first ? "," : this.config.opens.join());
    Object.assign(this, { config: data, tell: setTriggerValue });
    if (opens) this.stage.enter(data.opens[0]);
    Object.assign(this.root.dataset, { colonies: Object.keys(data.colonies).length });
    this.root.style.setProperty("--panels", data.charts.length + 1);
    this.root.style.setProperty("--rows", Math.ceil(data.charts.length / 2) + 1);
    this.repaint();
    if (first) this.loop();
  }

  async loop() {
    while (this.root.isConnected) {
      const began = performance.now();
      this.hurried = false;
      await this.fetchFrame();
      await this.paint();
      this.report();
      const moving = this.hurried || this.rewind.held || ["starting", "running"].includes(this.frame?.status);
      const wait = (moving ? this.config.interval : IDLE) - (performance.now() - began);
      await new Promise((resolve) => setTimeout((this.wake = resolve), wait));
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
    const last = this.frame;
    // Without a version the server always answers, which is how the end of compiling gets noticed.
    const had = last ? `?epoch=${last.epoch}&since=${last.head}&version=${last.compiling ? "" : last.version}` : "";
    try {
      const response = await fetch(address(`frame/${token}${had}`), { signal: AbortSignal.timeout(10000) });
      const frame = response.status === 200 ? await response.json() : null;
      if (frame && token === this.config.token) this.take(frame);
    } catch {
      // The network is away. The next frame makes up for all that this one missed.
    }
  }

  take(frame) {
    if (frame.epoch !== this.frame?.epoch) this.tracks = {};
    if (frame.problem) this.problem = frame.problem;
    const rowsOf = (base64) => {
      const [numbers, width] = [unpack(base64, Float64Array), this.config.columns];
      return Array.from({ length: numbers.length / width }, (_, k) => numbers.subarray(k * width, (k + 1) * width));
    };
    for (const [letter, colony] of Object.entries(frame.colonies)) {
      const track = (this.tracks[letter] ??= { rows: [], clouds: [], ghost: rowsOf(colony.ghost) });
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
        [this.stale, this.painted] = [false, look.key];
        const scene = { frame, config, tracks, problem, look };
        for (const part of [this.rewind, this.stage, this.heatmaps, this.cloud]) part.paint(scene);
        await Promise.all(this.charts.map((chart, k) => chart.paint(scene, config.charts[k], k)));
        await new Promise(requestAnimationFrame);
      }
    }
    const cycle = String(Math.max(...Object.values(frame.colonies).map((colony) => colony.cycle)));
    if (root.dataset.cycle !== cycle) root.dataset.cycle = cycle;
    if (root.dataset.status !== frame.status) root.dataset.status = frame.status;
  }

  // Take the rest of the window's height, and note all that calls for a repaint when it changes.
  measure() {
    const scrolled = this.root.closest("[data-testid=stMain]")?.scrollTop ?? 0;
    const top = this.root.getBoundingClientRect().top + scrolled;
    const height = Math.floor(Math.max(LEAST_HEIGHT, innerHeight - top - 10));
    this.root.style.setProperty("--height", `${height}px`);
    const style = getComputedStyle(this.root);
    const [ink, paper] = [style.color, style.getPropertyValue("--st-background-color")];
    return { ink, paper, font: style.fontFamily, key: [height, this.root.offsetWidth, this.root.offsetHeight, ink, devicePixelRatio].join() };
  }

  // Buttons, lessons and tabs are Streamlit's, so it must hear when the race comes to rest by itself.
  report() {
    const { frame, config } = this;
    if (!frame || this.rewind.held || frame.version <= Math.max(config.version, this.told)) return;
    if (["starting", "running"].includes(frame.status)) return;
    this.told = frame.version;
    this.tell("settled", frame.version);
  }

  // Asks Python for a scene, or gives the race an order. Without the network there is no answer, and a refusal is shown.
  async ask(name, question = {}) {
    const request = { method: "POST", body: JSON.stringify(question) };
    const response = await fetch(address(`ask/${this.config.token}/${name}`), request).catch(() => null);
    if (response) write(this.stage.refusal, response.status === 400 ? await response.text() : "");
    return response?.ok ? response.json().catch(() => null) : null;
  }

  async look(position) {
    await fetch(address(`frame/${this.config.token}?position=${position}`), { method: "POST" }).catch(() => {});
    this.hurry();
  }

  // Gives the whole window to one panel, or takes it back. The top layer lies above Streamlit's sidebar and header.
  enlarge(figure) {
    this.large?.classList.remove("large");
    this.large = figure === this.large ? null : figure;
    this.large?.classList.add("large");
    this.root.popover = this.large ? "manual" : null;
    if (this.large) this.root.showPopover();
    figure.querySelector(".enlarge").focus();
    this.repaint();
  }

  // The curves share their x axis.
  zoom(range) {
    for (const chart of this.charts) chart.xZoom = range;
    this.repaint();
  }
}
