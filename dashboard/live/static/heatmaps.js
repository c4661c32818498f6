// A pheromone heatmap for each colony, painted from one byte a cell.

import { element, format, panel, unpack, write } from "./common.js";
import { tile } from "./layouts.js";

const BLANK = 255;

export class Heatmaps {
  constructor(parent) {
    this.panel = panel(parent, "heat", "Pheromone", "");
    this.panel.figure.dataset.panel = "pheromone";
    this.grid = element("div", "maps", this.panel.figure);
    this.legend = element("figcaption", "legend", this.panel.figure);
    this.brief = element("p", "in-brief", this.panel.figure);
    this.tip = element("div", "tip", this.panel.figure);
    this.tip.hidden = true;
  }

  paint({ frame, config }) {
    const letters = Object.keys(config.colonies);
    if (frame.asStored) {
      this.letters = "";
      this.grid.replaceChildren();
      element("p", "", this.grid, "A saved run holds no trails.");
      write(this.panel.meaning, "");
      write(this.legend, frame.status === "running" ? "Replaying the run…" : "Rewind, and a replay shows the trails.");
      return;
    }
    if (letters.join() !== this.letters) {
      this.letters = letters.join();
      this.grid.replaceChildren();
      this.maps = letters.map((letter) => new Heatmap(this.grid, letter, config, this.tip));
    }
    if (!this.grid.offsetWidth) return;
    const shared = (texts, otherwise) => (new Set(texts).size === 1 ? texts[0] : otherwise);
    const notes = Object.values(frame.colonies).map((colony) => colony.heat.note);
    const meanings = Object.values(config.colonies).map((colony) => colony.heat.meaning);
    write(this.panel.meaning, shared(meanings, "A cell is a trail. Bright is strong."));
    write(this.brief, config.heatInBrief);
    write(this.legend, notes.reduce((a, b) => (b.length > a.length ? b : a)));
    this.panel.head.title = `${this.panel.meaning.textContent} ${this.legend.textContent}`;
    tile(this.grid, letters.length, 1.2);
    this.maps.forEach((map) => map.paint(frame.colonies[map.letter], config.colonies[map.letter]));
  }
}

class Heatmap {
  constructor(parent, letter, config, tip) {
    this.letter = letter;
    this.box = element("div", "map", parent);
    this.box.style.setProperty("--colour", config.colonies[letter].colour);
    const frame = element("div", "frame", this.box);
    this.name = element("b", "name", frame);
    this.rowTitle = element("span", "row-title", frame);
    this.columnTitle = element("span", "column-title", frame);
    this.mark = element("div", "", element("div", "mark", frame));
    this.canvas = element("canvas", "", frame);
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `Pheromone of colony ${letter}`);
    this.rowNames = element("div", "rows", frame);
    this.evenness = element("p", "evenness", frame);
    const scale = element("div", "scale", frame);
    scale.style.setProperty("--shades", `linear-gradient(to top, ${config.heatScale})`);
    this.ticks = [0, 1, 2].map(() => element("span", "", scale));
    this.palette = palette(config.heatScale);
    this.canvas.onpointermove = (event) => this.hover(event, tip);
    this.canvas.onpointerleave = () => (tip.hidden = true);
  }

  paint(colony, { name, heat: words }) {
    const { shape, shades, inBest, width, scale, names, idle } = colony.heat;
    const [rows, columns] = shape;
    this.colony = colony;
    this.joint = words.joint;
    this.box.classList.toggle("idle", idle);
    this.box.classList.toggle("square", words.square);
    write(this.name, `${this.letter} ${name}`);
    write(this.rowTitle, words.rows);
    write(this.columnTitle, words.square ? words.columns : `${words.columns} →`);
    write(this.evenness, colony.evenness);
    scale.forEach((text, k) => write(this.ticks[k], (k === 2 ? `τ = ${text}` : text).replace("-", "−")));
    this.mark.style.height = `${(100 * inBest) / rows}%`;

    this.paintCells(unpack(shades, Uint8Array), rows, columns, width ?? columns);
    const listed = names.length && this.canvas.clientHeight / rows >= 15 ? names : [];
    if (listed.join() === this.listed) return;
    this.listed = listed.join();
    this.rowNames.replaceChildren();
    for (const rowName of listed) element("span", "", this.rowNames, rowName);
  }

  // `width` leaves room for the columns of the cycles to come.
  paintCells(shades, rows, columns, width) {
    const { canvas, palette } = this;
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== rows) canvas.height = rows;
    const image = new ImageData(columns, rows);
    const pixels = new Uint32Array(image.data.buffer);
    for (let k = 0; k < shades.length; k++) pixels[k] = palette[shades[k]];
    const context = canvas.getContext("2d");
    context.clearRect(0, 0, width, rows);
    context.putImageData(image, 0, 0);
  }

  hover(event, tip) {
    const { hover, heat } = this.colony;
    const box = this.canvas.getBoundingClientRect();
    const row = Math.floor(((event.clientY - box.top) / box.height) * this.canvas.height);
    const column = Math.floor(((event.clientX - box.left) / box.width) * this.canvas.width);
    tip.hidden = !hover || !(row in hover.names) || column < 0 || column >= heat.shape[1];
    if (tip.hidden) return;
    hover.unpacked ??= unpack(hover.values, Float32Array);
    const value = hover.unpacked[row * heat.shape[1] + column];
    const columnNames = hover.columns ?? hover.names;
    const other = hover.cycles ? `, cycle ${format(hover.cycles[column])}` : ` ${this.joint} ${columnNames[column]}`;
    const reading = Number.isNaN(value) ? "outside the core" : `τ = ${Number(value.toPrecision(3))}`;
    tip.textContent = `${hover.names[row]}${other}: ${reading}`;
    const frame = tip.parentElement.getBoundingClientRect();
    const left = Math.max(0, Math.min(event.clientX - frame.left, frame.width - tip.offsetWidth));
    tip.style.left = `${left}px`;
    tip.style.top = `${event.clientY - frame.top + 18}px`;
  }
}

// A pixel for each shade, read off a gradient through the scale's colours.
function palette(colours) {
  const context = new OffscreenCanvas(256, 1).getContext("2d");
  const gradient = context.createLinearGradient(0, 0, BLANK, 0);
  colours.forEach((colour, k) => gradient.addColorStop(k / (colours.length - 1), colour));
  context.fillStyle = gradient;
  context.fillRect(0, 0, BLANK, 1);
  context.fillStyle = "rgba(128, 132, 140, 0.4)";
  context.fillRect(BLANK, 0, 1, 1);
  return new Uint32Array(context.getImageData(0, 0, 256, 1).data.buffer);
}
