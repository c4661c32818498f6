// One chart. Plotly draws the axes. While the race moves, the curves are painted on a canvas above them,
// which is several times faster; when it stands still they become real traces, with hover.

import { finishersRange, wholeRange } from "./axis_range.js";
import { yourBest } from "./be_the_ant.js";
import { brief, button, element, format, panel, textWidth, write } from "./common.js";
import { CurveNames } from "./curve_names.js";
import { PICKED } from "./ground.js";
import { Pen } from "./pen.js";

const PLOTLY = { displayModeBar: false, showSendToCloud: false, doubleClick: false, showTips: false };
const TEXT = 13; // pixels, in a small chart on a small screen

export class Chart {
  constructor(parent, spec, Plotly, onZoom) {
    this.title = spec.title;
    this.Plotly = Plotly;
    this.onZoom = onZoom;
    this.xZoom = null;
    this.yZoom = null;
    this.panel = panel(parent, "chart", spec.title, "");
    this.panel.figure.dataset.panel = spec.panel;
    this.value = element("span", "value", this.panel.head);
    this.unzoom = button(this.panel.head, "Zoom out", () => this.zoomOut());
    this.unzoom.className = "unzoom";
    this.box = element("div", "plot", this.panel.figure);
    this.axes = element("div", "axes", this.box);
    this.canvas = element("canvas", "", this.box);
    this.names = new CurveNames(this.box);
  }

  close() {
    this.Plotly.purge(this.axes);
    this.panel.figure.remove();
  }

  zoomOut() {
    this.yZoom = null;
    this.onZoom(null);
  }

  async paint(scene, spec) {
    const { frame, config, tracks, problem, look } = scene;
    if (config.token !== this.token) this.beginRace(scene, spec);
    this.caption(scene, spec);
    const width = this.box.clientWidth;
    const height = this.box.clientHeight;
    if (!width) return; // it is not on show

    const size = TEXT * look.scale * (height > 400 * look.scale ? 1.3 : height > 220 * look.scale ? 1.15 : 1);
    const yours = spec.decides && yourBest.get(problem.id);
    const x = this.xZoom ?? (config.end < 6 ? [0.5, config.end + 0.5] : [0, config.end]);
    const y = this.yZoom ?? spec.fixedRange ?? this.fit(scene, spec, yours, (1.4 * size) / Math.max(30, height - 45));
    const naming = namingOf(scene, spec, width, size);
    const layout = layoutOf(scene, spec, { width, height, size, x, y, right: naming.width });
    const curves = curvesOf(scene, spec, x, width);

    // Looking back must not swap traces for canvas at every move, so only the head's advance counts as moving.
    const moving = frame.status === "running" && frame.shown === frame.head;
    const key = JSON.stringify([layout, moving || [config.token, frame.epoch, frame.head]]);
    const loaded = Boolean(this.Plotly.react); // an exported page begins to play before that
    if (loaded && key !== this.drawn && !this.axes._dragging) {
      const first = !this.drawn;
      this.drawn = key;
      await this.Plotly.react(this.axes, moving ? [] : curves.map(trace), layout, PLOTLY);
      if (first) this.listen();
    }

    const pen = new Pen(this.canvas, width, height, layout.margin, x, y, look, size);
    if (moving) curves.forEach((curve) => pen.curve(curve));
    Object.entries(frame.colonies).forEach(([letter, colony], k) => {
      const { colour, cost } = config.colonies[letter];
      for (const cycle of colony.restarts) pen.tick(cycle * cost, colour);
      colony.changes.forEach(([cycle, text], nth) => pen.change((cycle - 1) * cost, text, colour, (k + nth) % 4));
    });
    if (yours) pen.level(yours.value, yours.label, PICKED);
    if (frame.shown < frame.head) pen.veil(frame.shown);

    const ends = naming.lines.flatMap(({ line, text }) => {
      const end = endOf(tracks[line.letter], line.column, config.colonies[line.letter].cost, x[1]);
      const { colour, opacity, width: weight } = line;
      return end ? [{ text, colour, opacity, weight, x: Math.max(pen.left, pen.x(end.x)), y: pen.y(end.y) }] : [];
    });
    for (const { value, name } of spec.symbols) ends.push({ text: name, colour: look.ink, opacity: 0.8, weight: 0, x: pen.right, y: pen.y(value) });
    this.names.paint(ends, { top: 0, bottom: pen.bottom + size / 2, size, width: layout.margin.r - 4 });
  }

  // A zoom outlasts a Reset, but not a change of instance or of the run's length.
  beginRace({ config, problem }, spec) {
    const subject = [config.end, spec.levels[0], problem.id].join();
    if (subject !== this.subject) {
      this.xZoom = null;
      this.yZoom = null;
    }
    this.token = config.token;
    this.subject = subject;
    this.range = null;
  }

  caption({ tracks }, spec) {
    write(this.panel.meaning, spec.decides ? "" : spec.meaning);
    this.panel.head.title = spec.meaning;
    const value = spec.lines.length > 1 ? NaN : Object.values(tracks)[0].row?.[spec.column];
    if (!Number.isFinite(value)) write(this.value, spec.aside);
    else write(this.value, spec.fixedRange ? value.toFixed(2) : brief(value, 3));
    this.unzoom.hidden = !this.xZoom && !this.yZoom;
  }

  // `labelShare` is the share of the axis that the name of a level needs beside its line.
  fit(scene, spec, yours, labelShare) {
    const inRace = spec.decides && Boolean(scene.frame.verdict);
    const levels = [...spec.levels, ...(yours ? [yours.value] : [])];
    this.range = (inRace ? finishersRange : wholeRange)(scene.frame.head ? this.range : null, scene, spec, levels);
    if (!this.range) return [0, 10];
    const [from, to] = this.range;
    const room = labelShare * (to - from) * (scene.problem.minimize && spec.decides ? -1 : 1);
    const labels = spec.levels.filter((level) => level >= from && level <= to).map((level) => level + room);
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

// What each curve is called at its end, and the room that this takes. A narrow chart has room only for letters.
function namingOf({ frame, config, look }, spec, width, size) {
  const measure = (text) => textWidth(text, `700 ${size}px ${look.font}`) + 2;
  const room = 0.3 * width;
  const textOf = (line) => {
    if (!frame.verdict || width < 22 * size) return line.name;
    const { name, shortName } = config.colonies[line.letter];
    return `${line.letter} ${measure(`${line.letter} ${name}`) <= room ? name : shortName}`;
  };
  const lines = spec.lines.length > 1 ? spec.lines.map((line) => ({ line, text: textOf(line) })) : [];
  const widest = Math.max(0, ...lines.map(({ text }) => measure(text)));
  return { lines, width: Math.ceil(Math.min(widest, room)) };
}

// The margins are fixed, so that the canvas knows where the axes lie.
function layoutOf({ config, look }, spec, { width, height, size, x, y, right }) {
  const layout = structuredClone(spec.layout);
  const decimals = y[1] - y[0] < 4 ? Math.min(4, Math.ceil(-Math.log10((y[1] - y[0]) / 4))) : 0;
  const digits = Math.max(...y.map((end) => format(Math.trunc(end)).length)) + (decimals && decimals + 0.5);
  layout.width = width;
  layout.height = height;
  layout.margin = { l: Math.round(6 + 0.53 * size * Math.max(digits, 2)), r: Math.round(Math.max(0.28 * size * format(x[1]).length + 2, 1.3 * size, right + 6)), t: 4, b: Math.round(1.55 * size), autoexpand: false };
  layout.font.color = look.ink;
  layout.font.size = size;
  layout.hoverlabel = { bgcolor: look.paper, font: { color: look.ink, size } };
  for (const annotation of layout.annotations) {
    annotation.font.size = 1.05 * size;
    annotation.yshift = ((annotation.yshift ?? 0) * size) / TEXT;
  }
  const plotWidth = width - layout.margin.l - layout.margin.r;
  Object.assign(layout.xaxis, {
    range: [...x],
    nticks: Math.max(2, Math.round(plotWidth / (0.55 * size * (format(x[1]).length + 2)))),
    unifiedhovertitle: { text: `${config.unit} %{x}` },
  });
  if (plotWidth > 16 * size) Object.assign(layout.xaxis, { tickprefix: `${config.unit} `, showtickprefix: "first" });
  else if (x[0] === 0 && x[1] === config.end && layout.xaxis.nticks < 4) layout.xaxis.tickvals = x;
  if (config.end < 6) Object.assign(layout.xaxis, { tick0: 1, dtick: width < 70 * config.end ? 2 : 1 });
  Object.assign(layout.yaxis, { range: [...y], nticks: Math.max(3, Math.floor(height / (2.7 * size))) });
  return layout;
}

// Back to front: the curves that a rewind cut off, and then those of the run.
function curvesOf({ config, tracks }, spec, x, width) {
  const curve = (line, rows, last) => ({ ...line, ...points(rows, last, line.column, config.colonies[line.letter].cost, x, width) });
  const old = spec.lines
    .filter((line) => line.column === spec.column && tracks[line.letter].oldRows.length)
    .map((line) => curve({ ...line, name: `${line.name}, before rewinding`, opacity: 0.3 }, tracks[line.letter].oldRows));
  // Curves that lie on each other are all seen, since each is a little thinner than the one behind it.
  const thinning = spec.decides && Object.keys(tracks).length > 1 ? 0.7 : 0;
  const lines = spec.lines.map((line, k) => ({ ...line, width: line.width + thinning * ((spec.lines.length - 1) / 2 - k) }));
  return [...old, ...lines.map((line) => curve(line, tracks[line.letter].rows, tracks[line.letter].last))];
}

// The rows within the x range, thinned to about one a pixel.
function points(rows, last, column, cost, [from, to], width) {
  const spacing = (rows.length > 1 ? rows[1][0] - rows[0][0] : 1) * cost;
  const every = Math.max(1, Math.floor((to - from) / spacing / width));
  const start = Math.max(0, Math.floor(from / spacing / every) - 1) * every;
  const stop = to / spacing + every;
  const kept = [];
  for (let k = start; k < Math.min(rows.length, stop); k += every) kept.push(rows[k]);
  if (last && stop >= rows.length && last[0] !== kept.at(-1)?.[0]) kept.push(last);
  return { x: kept.map((row) => row[0] * cost), y: kept.map((row) => row[column]) };
}

// The last point of a curve up to the place `until` on the x axis.
function endOf({ rows, last }, column, cost, until) {
  const isShown = (row) => row[0] * cost <= until && Number.isFinite(row[column]);
  const row = last && isShown(last) ? last : rows.findLast(isShown);
  return row && { x: row[0] * cost, y: row[column] };
}

function trace({ x, y, name, colour, width, opacity }) {
  const mode = y.filter(Number.isFinite).length === 1 ? "markers" : "lines";
  return { x, y, mode, opacity, line: { color: colour, width }, marker: { size: 8 }, hovertemplate: `${name}: %{y}<extra></extra>` };
}
