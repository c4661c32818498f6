// One chart. Plotly draws the axes. While the race moves, the curves are painted on a canvas above them,
// which is several times faster; when it stands still they become real traces, with hover.

import { element, panel, write } from "./common.js";
import { Pen } from "./pen.js";

const PHASE_CHART = 1; // phases are read from the similarity, so they are named there
const PLOTLY = { displayModeBar: false, showSendToCloud: false, doubleClick: false, showTips: false };

export class Chart {
  constructor(parent, Plotly, onZoom) {
    Object.assign(this, { Plotly, onZoom, xZoom: null, yZoom: null });
    this.panel = panel(parent, "chart", "", "");
    this.value = element("span", "value", this.panel.head);
    this.unzoom = element("button", "unzoom", this.panel.head, "Zoom out");
    this.box = element("div", "plot", this.panel.figure);
    this.axes = element("div", "axes", this.box);
    this.canvas = element("canvas", "", this.box);
    this.unzoom.onclick = () => this.zoomOut();
  }

  close() {
    this.Plotly.purge(this.axes);
  }

  zoomOut() {
    this.yZoom = null;
    this.onZoom(null);
  }

  async paint(scene, spec, index) {
    const { frame, config, tracks } = scene;
    if (config.token !== this.token) {
      const subject = [config.end, spec.levels[0], config.items].join();
      if (subject !== this.subject) this.xZoom = this.yZoom = null;
      Object.assign(this, { token: config.token, subject, range: null });
    }
    this.caption(scene, spec);
    const [width, height] = [this.box.clientWidth, this.box.clientHeight];
    const x = this.xZoom ?? [0, config.end + (config.end < 6 ? 0.5 : 0)];
    const y = this.yZoom ?? spec.fixedRange ?? this.fit(scene, spec);
    const curve = (line, rows, last) => points(rows, last, line.column, config.colonies[line.letter].cost, x, width);
    const curves = spec.lines.map((line) => [line, curve(line, tracks[line.letter].rows, tracks[line.letter].last)]);
    const ghosts = spec.lines
      .filter((line) => line.column === spec.column && tracks[line.letter].ghost.length)
      .map((line) => [{ ...line, name: `${line.name}, before rewinding`, opacity: 0.3 }, curve(line, tracks[line.letter].ghost)]);

    // Looking back must not swap traces for canvas at every move, so only the head's advance counts as moving.
    const moving = frame.status === "running" && frame.shown === frame.head;
    const layout = structuredClone(spec.layout);
    Object.assign(layout, { width, height, hoverlabel: { bgcolor: scene.paper, font: { color: scene.ink, size: 14 } } });
    layout.font.color = scene.ink;
    layout.xaxis.range = [...x];
    layout.yaxis.range = [...y];
    layout.xaxis.unifiedhovertitle = { text: `${config.unit} %{x}` };
    if (config.end < 6) layout.xaxis.dtick = 1;
    const key = JSON.stringify([layout, moving || [config.token, frame.epoch, frame.head]]);
    if (key !== this.drawn && !this.axes._dragging) {
      const first = !this.drawn;
      this.drawn = key;
      const traces = moving ? [] : [...ghosts, ...curves].map(trace);
      await this.Plotly.react(this.axes, traces, layout, PLOTLY);
      if (first) this.listen();
    }

    const pen = new Pen(this.canvas, width, height, spec.layout.margin, x, y, scene);
    if (moving) for (const [line, xy] of [...ghosts, ...curves]) pen.curve(line, xy);
    Object.entries(frame.colonies).forEach(([letter, colony], k, all) => {
      const { colour, cost } = config.colonies[letter];
      const end = (tracks[letter].last?.[0] ?? 0) * cost;
      if (index === PHASE_CHART) pen.phases(colony.phases, cost, end, colour, all.length - 1 - k);
      else if (all.length === 1) pen.tint(colony.phases, cost, end, colour);
      for (const cycle of colony.resets) pen.tick(cycle * cost, colour, index === PHASE_CHART);
      colony.changes.forEach(([cycle, text], nth) => pen.change((cycle - 1) * cost, text, colour, (k + nth) % 4));
    });
    if (frame.shown < frame.head) pen.veil(frame.shown);
  }

  caption({ config, tracks }, spec) {
    write(this.panel.heading, spec.title);
    const key = JSON.stringify(spec.lines);
    if (key !== this.captioned) {
      this.captioned = key;
      const faint = spec.lines.filter((line) => line.column !== spec.column).reverse();
      const alone = Object.keys(config.colonies).length === 1;
      this.panel.meaning.textContent = faint.length ? "" : spec.meaning;
      const keyed = alone ? faint : [{ ...faint[0], name: "cycle's best", colour: "currentColor" }];
      for (const line of faint.length ? [{ ...keyed[0], name: "best so far", width: 3.5, opacity: 1 }, ...keyed] : []) {
        const swatch = element("i", "", this.panel.meaning);
        Object.assign(swatch.style, { background: line.colour, height: `${line.width + 0.5}px`, opacity: line.opacity });
        element("span", "key", this.panel.meaning, line.name);
      }
      if (spec.fixedRange) this.panel.meaning.title = config.phaseRule;
    }
    const [only, another] = Object.values(tracks);
    const value = another || spec.lines.length > 1 ? NaN : only.row?.[spec.column];
    write(this.value, Number.isFinite(value) ? value.toFixed(spec.fixedRange ? 2 : 1) : "");
    this.unzoom.hidden = !this.xZoom && !this.yZoom;
  }

  // The y axis only ever widens, and by more than it must, so that it seldom jumps.
  fit({ tracks }, spec) {
    let [low, high] = [Infinity, -Infinity];
    for (const { letter, column } of spec.lines) {
      for (const row of tracks[letter].rows) {
        if (row[column] < low) low = row[column];
        if (row[column] > high) high = row[column];
      }
    }
    const top = Math.max(high, ...spec.levels);
    if (low > high) return spec.fromZero ? [0, Math.max(10, 2 * top)] : [0.9 * top, 1.012 * top || 1];
    if (!this.range || low < this.range[0] || top > this.range[1]) {
      const span = top - Math.min(low, ...spec.levels) || top / 10 || 1;
      this.range = spec.fromZero ? [0, 1.15 * top || 1] : [top - 1.12 * span, top + 0.16 * span];
    }
    return this.range;
  }

  listen() {
    this.axes.on("plotly_doubleclick", () => this.zoomOut());
    this.axes.on("plotly_relayout", (event) => {
      const range = (axis) => (`${axis}.range[0]` in event || `${axis}.range[1]` in event) && [...this.axes.layout[axis].range];
      this.yZoom = range("yaxis") || this.yZoom;
      this.onZoom(range("xaxis") || this.xZoom);
    });
  }
}

// The rows within the x range, thinned to about one a pixel.
function points(rows, last, column, cost, [from, to], width) {
  const spacing = (rows.length > 1 ? rows[1][0] - rows[0][0] : 1) * cost;
  const every = Math.max(1, Math.floor((to - from) / spacing / width));
  const [start, stop] = [Math.max(0, Math.floor(from / spacing / every) - 1) * every, to / spacing + every];
  const kept = [];
  for (let k = start; k < Math.min(rows.length, stop); k += every) kept.push(rows[k]);
  if (last && stop >= rows.length && last[0] !== kept.at(-1)?.[0]) kept.push(last);
  return { x: kept.map((row) => row[0] * cost), y: kept.map((row) => row[column]) };
}

function trace([line, xy]) {
  const style = { line: { color: line.colour, width: line.width }, marker: { size: 8 }, opacity: line.opacity };
  const hovertemplate = `${line.name}: %{y}<extra></extra>`;
  return { ...xy, ...style, hovertemplate, mode: xy.y.filter(Number.isFinite).length === 1 ? "markers" : "lines" };
}
