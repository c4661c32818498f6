// The wheel of one pick, with a slice for each candidate, and the table of the likeliest beside it.

import { element, sized } from "./common.js";
import { PICKED } from "./ground.js";

const COLOURS = ["#8064d8", "#009e73", "#d9a400", "#00a5c4", "#cc79a7", "#8c6d46"]; // of the candidates in the table
const GREYS = ["#9aa0a8", "#b9bdc4"];
const LEAST_LABELLED_CHANCE = 0.07; // a narrower slice has no room for its number
const POINTER = "M0-9L50 0L0 9A9 9 0 0 1 0-9"; // on a wheel of radius 100

export class Wheel {
  constructor(parent) {
    this.root = element("div", "odds", parent);
    this.canvas = element("canvas", "", element("div", "wheel", this.root));
    this.table = element("table", "", this.root);
    this.terms = element("dl", "terms", this.root);
  }

  // Says what each column of the table means. A power follows ^.
  explain(terms) {
    this.terms.replaceChildren();
    for (const [term, meaning] of terms) {
      element("dt", "", this.terms, term);
      const text = element("dd", "", this.terms);
      const parts = meaning.split(/\^([^\s,]+)/);
      for (const [k, part] of parts.entries()) element(k % 2 ? "sup" : "span", "", text, part);
    }
  }

  // Takes the next pick. Each slice gets its colour, by which the picture's rays are known too.
  load({ slices, columns, pick, rest, weighed, spins }) {
    const listed = slices.filter((slice) => slice.listed);
    for (const [k, slice] of slices.entries()) {
      slice.colour = slice.listed ? COLOURS[listed.indexOf(slice)] : GREYS[k % 2];
    }
    Object.assign(this, { slices, pick, painted: null, pickedRow: null });
    this.table.replaceChildren();
    const head = element("tr", "", this.table);
    for (const column of columns) element("th", "", head, column);
    for (const slice of listed) this.addRow(slice);
    element("caption", "", this.table, rest);
    this.terms.style.visibility = weighed ? "" : "hidden";
    this.root.classList.toggle("no-wheel", spins === false);
  }

  addRow({ component, colour, name, cells }) {
    const row = element("tr", "", this.table);
    row.style.setProperty("--slice", colour);
    const title = element("td", "", row, name);
    title.title = name;
    for (const [text, share] of cells) {
      const cell = element("td", "", row, text);
      cell.style.setProperty("--share", `${100 * share}%`);
    }
    if (component === this.pick) this.pickedRow = row;
  }

  // The pointer goes round, slows down, and stops in the middle of the slice that the ant drew, when `done` is 1.
  paint(done, look) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const size = Math.min(width, height);
    const painting = [done, width, height, look.ink].join();
    this.pickedRow?.classList.toggle("picked", done === 1);
    if (size < 20 || painting === this.painted) return;
    this.painted = painting;
    const pen = sized(this.canvas, width, height);
    const radius = size / 2 - 6;
    pen.translate(width / 2, height / 2);
    pen.font = `700 ${Math.max(12, radius / 5.5)}px ${look.font}`;
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    let start = -Math.PI / 2;
    let target = 0;
    for (const slice of this.slices) {
      const end = start + 2 * Math.PI * slice.chance;
      const picked = slice.component === this.pick;
      paintSlice(pen, slice, radius, start, end, picked && done === 1);
      if (picked) target = (start + end) / 2;
      start = end;
    }
    paintPointer(pen, radius, target - 3 * Math.PI * (1 - done) ** 2, look);
  }
}

function paintSlice(pen, { component, chance, colour, percent }, radius, start, end, marked) {
  Object.assign(pen, { fillStyle: colour, strokeStyle: PICKED, lineWidth: 10 });
  pen.beginPath();
  pen.arc(0, 0, radius, start, end);
  if (marked) pen.stroke();
  pen.lineTo(0, 0);
  pen.fill();
  if (chance < LEAST_LABELLED_CHANCE || component === null) return;
  const middle = (start + end) / 2;
  pen.fillStyle = "white";
  pen.fillText(percent, 0.75 * radius * Math.cos(middle), 0.75 * radius * Math.sin(middle));
}

function paintPointer(pen, radius, angle, { ink, paper }) {
  const pointer = new Path2D(POINTER);
  pen.rotate(angle);
  pen.scale(radius / 100, radius / 100);
  Object.assign(pen, { fillStyle: ink, strokeStyle: paper, lineWidth: 4 });
  pen.stroke(pointer);
  pen.fill(pointer);
}
