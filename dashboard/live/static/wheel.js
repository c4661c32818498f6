// The wheel of one pick, with a slice for each candidate, and the table of the likeliest beside it.

import { element, sized } from "./common.js";
import { PICKED } from "./ground.js";

const COLOURS = ["#8064d8", "#009e73", "#d9a400", "#00a5c4", "#cc79a7", "#8c6d46"]; // of the candidates in the table
const GREYS = ["#9aa0a8", "#b9bdc4"];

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
      meaning.split(/\^([^\s,]+)/).forEach((part, k) => element(k % 2 ? "sup" : "span", "", text, part));
    }
  }

  // Gives each slice its colour, by which the picture's rays are known too.
  load({ slices, columns, pick, rest, weighed, spins }) {
    let listed = 0;
    slices.forEach((slice, k) => (slice.colour = slice.listed ? COLOURS[listed++] : GREYS[k % 2]));
    Object.assign(this, { slices, pick, turned: null, row: null });
    this.table.replaceChildren();
    const head = element("tr", "", this.table);
    for (const column of columns) element("th", "", head, column);
    for (const slice of slices.filter((slice) => slice.listed)) {
      const row = element("tr", "", this.table);
      row.style.setProperty("--slice", slice.colour);
      element("td", "", row, slice.name).title = slice.name;
      for (const [text, share] of slice.cells) element("td", "", row, text).style.setProperty("--share", `${100 * share}%`);
      if (slice.component === pick) this.row = row;
    }
    element("caption", "", this.table, rest);
    this.terms.style.visibility = weighed ? "" : "hidden";
    this.root.classList.toggle("no-wheel", spins === false);
  }

  // The pointer goes round, slows down, and stops in the middle of the slice that the ant drew.
  paint(done, { ink, paper, font }) {
    const size = Math.min(this.canvas.clientWidth, this.canvas.clientHeight);
    this.row?.classList.toggle("picked", done === 1);
    if (size < 20 || this.turned === [done, size, ink].join()) return;
    this.turned = [done, size, ink].join();
    const pen = sized(this.canvas, this.canvas.clientWidth, this.canvas.clientHeight);
    const radius = size / 2 - 6;
    pen.translate(this.canvas.clientWidth / 2, this.canvas.clientHeight / 2);
    Object.assign(pen, { font: `700 ${Math.max(12, radius / 5)}px ${font}`, textAlign: "center", textBaseline: "middle" });
    let [angle, target] = [-Math.PI / 2, 0];
    for (const { component, chance, colour, percent } of this.slices) {
      const [end, middle, picked] = [angle + 2 * Math.PI * chance, angle + Math.PI * chance, component === this.pick];
      Object.assign(pen, { fillStyle: colour, strokeStyle: PICKED, lineWidth: 6 });
      pen.beginPath();
      pen.arc(0, 0, radius, angle, end);
      if (picked && done === 1) pen.stroke();
      pen.lineTo(0, 0);
      pen.fill();
      pen.fillStyle = "white";
      if (chance > 0.085 && component !== null) pen.fillText(percent, 0.75 * radius * Math.cos(middle), 0.75 * radius * Math.sin(middle));
      if (picked) target = middle;
      angle = end;
    }
    pen.rotate(target - 3 * Math.PI * (1 - done) ** 2);
    pen.scale(radius / 100, radius / 100);
    const pointer = new Path2D("M0-9L50 0L0 9A9 9 0 0 1 0-9");
    Object.assign(pen, { fillStyle: ink, strokeStyle: paper, lineWidth: 4 });
    pen.stroke(pointer);
    pen.fill(pointer);
  }
}
