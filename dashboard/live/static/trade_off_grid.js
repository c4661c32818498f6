// A grid with a cell for each setting: the trade-off map itself, the map of a measure, or a small map of one budget.

import { element, write } from "./common.js";

export function place(target, x, y) {
  target.style.left = `${100 * x}%`;
  target.style.bottom = `${100 * y}%`;
}

// A finger cannot hover, so its first tap points and its second chooses.
export function listen(target, cell, pointer) {
  let choosable = true;
  target.onpointerenter = (event) => event.pointerType !== "touch" && pointer.point(cell);
  target.onpointerleave = (event) => event.pointerType !== "touch" && pointer.point(null);
  target.onpointerdown = (event) => (choosable = event.pointerType !== "touch" || target.classList.contains("lit"));
  target.onclick = () => (choosable ? pointer.choose(cell) : pointer.point(cell));
}

export class Grid {
  constructor(parent, data, pointer) {
    this.rows = data.rows.values.length;
    this.columns = data.columns.values.length;
    this.box = element("div", "grid", parent);
    this.box.style.setProperty("--rows", this.rows);
    this.box.style.setProperty("--columns", this.columns);
    this.cellsBox = element("div", "cells", this.box);
    this.cells = data.cells.map((_, index) => {
      const cell = element("div", "cell", this.cellsBox);
      cell.style.gridArea = `${this.rows - Math.floor(index / this.columns)} / ${1 + (index % this.columns)}`;
      if (pointer) listen(cell, index, pointer);
      return cell;
    });
    this.pins = element("div", "pins", this.cellsBox);
  }

  withAxes({ rows, columns }) {
    this.box.classList.add("with-axes");
    element("div", "y-title", this.box, rows.label);
    element("div", "x-title", this.box, columns.label);
    for (const [className, axis] of [["y-values", rows], ["x-values", columns]]) {
      const values = element("div", className, this.box);
      for (const value of axis.values) element("span", "", values, value);
    }
    return this;
  }

  neighbour(cell, up, right) {
    const row = Math.min(Math.max(Math.floor(cell / this.columns) + up, 0), this.rows - 1);
    const column = Math.min(Math.max((cell % this.columns) + right, 0), this.columns - 1);
    return row * this.columns + column;
  }

  paintGaps({ regions, depths }) {
    this.cells.forEach((cell, index) => paint(cell, regions[index], depths[index]));
    return this;
  }

  paintMeasure({ depths, texts }) {
    this.cells.forEach((cell, index) => {
      paint(cell, "measured", depths[index]);
      cell.title = texts[index];
    });
  }

  label({ gaps, examples }) {
    this.cells.forEach((cell, index) => {
      write(cell, gaps[index]);
      cell.classList.toggle("star", index === examples.best);
    });
  }

  mark(colonies) {
    this.pins.replaceChildren();
    for (const { letter, x, y } of colonies) {
      const ring = element("div", "ring", this.pins);
      element("i", "pin", ring, letter);
      place(ring, x, y);
    }
  }

  light(pointed) {
    this.cells.forEach((cell, index) => cell.classList.toggle("lit", index === pointed));
  }
}

export function paint(target, region, depth) {
  target.dataset.region = depth === null ? "missing" : region;
  target.style.setProperty("--depth", depth ?? 0);
}
