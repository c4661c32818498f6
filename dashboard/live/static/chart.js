// One chart. Plotly draws the axes. While the race moves, the curves are painted on a canvas above them,
// which is several times faster; when it stands still they become real traces, with hover.

import { yourBest } from "./be_the_ant.js";
import { brief, element, panel, write } from "./common.js";
import { PICKED } from "./ground.js";
import { Pen } from "./pen.js";

const PHASE_CHART = 1; // phases are read from the similarity, so they are named there
const PLOTLY = { displayModeBar: false, showSendToCloud: false, doubleClick: false, showTips: false };

export class Chart {
  constructor(parent, title, Plotly, onZoom) {
    Object.assign(this, { title, Plotly, onZoom, xZoom: null, yZoom: null });
    this.panel = panel(parent, "chart", title, "");
    this.value = element("span", "value", this.panel.head);
    this.unzoom = element("button", "unzoom", this.panel.head, "Zoom out");
    this.box = element("div", "plot", this.panel.figure);
    this.axes = element("div", "axes", this.box);
    this.canvas = element("canvas", "", this.box);
    this.unzoom.onclick = () => this.zoomOut();
  }

  close() {
    this.Plotly.purge(this.axes);
    this.panel.figure.remove();
  }

  zoomOut() {
    this.yZoom = null;
    this.onZoom(null);
  }

  async paint(scene, spec, index) {
    const { frame, config, tracks, problem, look } = scene;
    if (config.token !== this.token) {
      const subject = [config.end, spec.levels[0], problem.id].join();
      if (subject !== this.subject) this.xZoom = this.yZoom = null;
      Object.assign(this, { token: config.token, subject, range: null });
    }
    this.caption(scene, spec);
    const [width, height] = [this.box.clientWidth, this.box.clientHeight];
    if (!width) return; // another panel fills the screen
    const yours = index === 0 && yourBest.get(problem.id);
    const x = this.xZoom ?? (config.end < 6 ? [0.5, config.end + 0.5] : [0, config.end]);
    const y = this.yZoom ?? spec.fixedRange ?? this.fit(scene, spec, [...spec.levels, ...(yours ? [yours.value] : [])], height);
    const curve = (line, rows, last) => points(rows, last, line.column, config.colonies[line.letter].cost, x, width);
    const curves = spec.lines.map((line) => [line, curve(line, tracks[line.letter].rows, tracks[line.letter].last)]);
    const ghosts = spec.lines
      .filter((line) => line.column === spec.column && tracks[line.letter].ghost.length)
      .map((line) => [{ ...line, name: `${line.name}, before rewinding`, opacity: 0.3 }, curve(line, tracks[line.letter].ghost)]);

    // Looking back must not swap traces for canvas at every move, so only the head's advance counts as moving.
    const moving = frame.status === "running" && frame.shown === frame.head;
    const layout = structuredClone(spec.layout);
    Object.assign(layout, { width, height, hoverlabel: { bgcolor: look.paper, font: { color: look.ink, size: 14 } } });
    // Plotly's text does not follow the panel's size by itself.
    const scale = height > 400 ? 1.5 : 1;
    Object.assign(layout.font, { color: look.ink, size: layout.font.size * scale });
    for (const side of "lrb") layout.margin[side] *= scale;
    for (const { font } of layout.annotations) font.size *= scale;
    layout.xaxis.nticks = Math.max(3, Math.floor(width / 70 / scale));
    layout.yaxis.nticks = Math.max(3, Math.floor(height / 32 / scale));
    Object.assign(layout.xaxis, { range: [...x], tickprefix: `${config.unit} `, showtickprefix: "first" });
    layout.yaxis.range = [...y];
    layout.xaxis.unifiedhovertitle = { text: `${config.unit} %{x}` };
    if (config.end < 6) Object.assign(layout.xaxis, { tick0: 1, dtick: width < 70 * config.end ? 2 : 1 });
    const key = JSON.stringify([layout, moving || [config.token, frame.epoch, frame.head]]);
    if (key !== this.drawn && !this.axes._dragging) {
      const first = !this.drawn;
      this.drawn = key;
      const traces = moving ? [] : [...ghosts, ...curves].map(trace);
      await this.Plotly.react(this.axes, traces, layout, PLOTLY);
      if (first) this.listen();
    }

    const pen = new Pen(this.canvas, width, height, layout.margin, x, y, look, scale);
    if (moving) for (const [line, xy] of [...ghosts, ...curves]) pen.curve(line, xy);
    Object.entries(frame.colonies).forEach(([letter, colony], k, all) => {
      const { colour, cost } = config.colonies[letter];
      const end = (tracks[letter].last?.[0] ?? 0) * cost;
      if (index === PHASE_CHART) pen.phases(colony.phases, cost, end, colour, all.length - 1 - k);
      else if (all.length === 1) pen.tint(colony.phases, cost, end, colour);
      for (const cycle of colony.resets) pen.tick(cycle * cost, colour, index === PHASE_CHART);
      colony.changes.forEach(([cycle, text], nth) => pen.change((cycle - 1) * cost, text, colour, (k + nth) % 4));
    });
    if (yours) pen.level(yours.value, yours.label, PICKED);
    if (frame.shown < frame.head) pen.veil(frame.shown);
  }

  caption({ config, tracks }, spec) {
    const key = JSON.stringify(spec.lines);
    if (key !== this.captioned) {
      this.captioned = key;
      const faint = spec.lines.filter((line) => line.column !== spec.column).reverse();
      const alone = Object.keys(config.colonies).length === 1;
      this.panel.meaning.textContent = faint.length ? "" : spec.meaning;
      const keyed = alone ? faint : [{ ...faint[0], name: "cycle's best", colour: "currentColor" }];
      for (const line of faint.length ? [{ ...keyed[0], name: "best so far", width: 3.5, opacity: 1 }, ...keyed] : []) {
        const key = element("span", "key", this.panel.meaning);
        const swatch = element("i", "", key);
        Object.assign(swatch.style, { background: line.colour, height: `${line.width + 0.5}px`, opacity: line.opacity });
        key.append(line.name);
      }
      this.panel.head.title = this.panel.meaning.title = spec.help;
    }
    const [only, another] = Object.values(tracks);
    const value = another || spec.lines.length > 1 ? NaN : only.row?.[spec.column];
    write(this.value, Number.isFinite(value) ? (spec.fixedRange ? value.toFixed(2) : brief(value, 3)) : spec.aside);
    this.unzoom.hidden = !this.xZoom && !this.yZoom;
  }

  // The y axis only ever widens, and by more than it must, so that it seldom jumps.
  fit({ tracks, problem }, spec, levels, height) {
    let [low, high] = [Math.min(...levels), Math.max(...levels)];
    for (const { letter, column } of spec.lines) {
      for (const row of tracks[letter].rows) {
        if (row[column] < low) low = row[column];
        if (row[column] > high) high = row[column];
      }
    }
    if (low > high) return [0, 10];
    if (!this.range || low < this.range[0] || high > this.range[1]) {
      const span = high - low || Math.abs(high) / 10 || 1;
      this.range = spec.fromZero ? [0, 1.15 * high || 1] : [low - 0.12 * span, high + 0.12 * span];
    }
    const [from, to] = this.range;
    const forLabel = (18 / Math.max(30, height - 45)) * (to - from); // a level is named beside its line
    const labels = spec.levels.map((level) => level + (problem.minimize && !spec.fromZero ? -forLabel : forLabel));
    return [Math.min(from, ...labels), Math.max(to, ...labels)];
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
