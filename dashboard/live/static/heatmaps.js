// A pheromone heatmap for each colony, painted from one byte a cell.

import { element, format, panel, unpack, write } from "./common.js";

const BLANK = 255;

export class Heatmaps {
  constructor(parent) {
    this.panel = panel(parent, "heat", "Pheromone", "");
    this.grid = element("div", "maps", this.panel.figure);
    this.legend = element("figcaption", "legend", this.panel.figure);
    this.tip = element("div", "tip", this.panel.figure);
    this.tip.hidden = true;
  }

  paint({ frame, config }) {
    const letters = Object.keys(config.colonies);
    if (frame.asStored) {
      this.letters = "";
      this.grid.replaceChildren();
      write(this.panel.meaning, "A saved run holds no trails.");
      write(this.legend, frame.status === "running" ? "Replaying the run…" : "Rewind, and a replay shows the trails.");
      return;
    }
    if (letters.join() !== this.letters) {
      this.letters = letters.join();
      this.grid.replaceChildren();
      this.grid.dataset.count = letters.length;
      this.maps = letters.map((letter) => new Heatmap(this.grid, letter, config, this.tip));
    }
    const colonies = Object.values(frame.colonies);
    write(this.panel.meaning, config.heatMeaning);
    write(this.legend, colonies.map((colony) => colony.heat.note).reduce((a, b) => (b.length > a.length ? b : a)));
    this.panel.head.title = `${config.heatMeaning} ${this.legend.textContent}`;
    this.maps.forEach((map, k) => map.paint(colonies[k], config.colonies[letters[k]]));
  }
}

class Heatmap {
  constructor(parent, letter, config, tip) {
    const box = (this.box = element("div", "map", parent));
    box.style.setProperty("--colour", config.colonies[letter].colour);
    this.name = element("div", "name", box);
    this.letter = letter;
    this.mark = element("div", "", element("div", "mark", box));
    this.canvas = element("canvas", "", box);
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `Pheromone of colony ${letter}`);
    this.rowNames = element("div", "rows", box);
    const scale = element("div", "scale", box);
    element("i", "", scale).style.background = `linear-gradient(to right, ${config.heatScale})`;
    this.ticks = [0, 1, 2].map(() => element("span", "", scale));
    this.palette = palette(config.heatScale);
    this.canvas.onpointermove = (event) => this.hover(event, tip);
    this.canvas.onpointerleave = () => (tip.hidden = true);
  }

  paint(colony, { heatAxes, heatJoin }) {
    const { shape, shades, inBest, width, scale, names, idle } = colony.heat;
    const [rows, columns] = shape;
    Object.assign(this, { colony, heatJoin });
    this.box.classList.toggle("idle", idle);
    write(this.name, `${this.letter}: ${heatAxes}`);
    const size = [width ?? columns, rows];
    if (this.canvas.width !== size[0] || this.canvas.height !== size[1]) [this.canvas.width, this.canvas.height] = size;
    const image = new ImageData(columns, rows);
    const pixels = new Uint32Array(image.data.buffer);
    unpack(shades, Uint8Array).forEach((shade, k) => (pixels[k] = this.palette[shade]));
    const context = this.canvas.getContext("2d");
    context.clearRect(0, 0, ...size);
    context.putImageData(image, 0, 0);
    this.rowNames.replaceChildren();
    if (this.canvas.clientHeight / rows >= 15) for (const name of names) element("span", "", this.rowNames, name);
    this.mark.style.height = `${(100 * inBest) / rows}%`;
    scale.forEach((text, k) => write(this.ticks[k], k ? text : `τ ${text}`));
  }

  hover(event, tip) {
    const { hover, heat } = this.colony;
    const box = this.canvas.getBoundingClientRect();
    const row = Math.floor(((event.clientY - box.top) / box.height) * this.canvas.height);
    const column = Math.floor(((event.clientX - box.left) / box.width) * this.canvas.width);
    tip.hidden = !hover || !(row in hover.names) || column < 0 || column >= heat.shape[1];
    if (tip.hidden) return;
    const value = (hover.unpacked ??= unpack(hover.values, Float32Array))[row * heat.shape[1] + column];
    const other = hover.cycles ? `, cycle ${format(hover.cycles[column])}` : ` ${this.heatJoin} ${hover.names[column]}`;
    tip.textContent = `${hover.names[row]}${other}: ${Number.isNaN(value) ? "outside the core" : `τ = ${Number(value.toPrecision(3))}`}`;
    const frame = tip.parentElement.getBoundingClientRect();
    const left = Math.max(0, Math.min(event.clientX - frame.left, frame.width - tip.offsetWidth));
    Object.assign(tip.style, { left: `${left}px`, top: `${event.clientY - frame.top + 18}px` });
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
