// Draws on a chart's canvas, in the units of its axes.

import { sized } from "./common.js";

export class Pen {
  // `size` is that of the text.
  constructor(canvas, width, height, margin, [x0, x1], [y0, y1], { ink, paper, font }, size) {
    const left = margin.l;
    const top = margin.t;
    const right = width - margin.r;
    const bottom = height - margin.b;
    const context = sized(canvas, width, height);
    Object.assign(this, { context, left, top, right, bottom, ink, paper, size: Math.round(size) });
    this.x = (value) => left + ((value - x0) / (x1 - x0)) * (right - left);
    this.y = (value) => bottom - ((value - y0) / (y1 - y0)) * (bottom - top);
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    Object.assign(context, { font: `600 ${this.size}px ${font}`, textBaseline: "middle", lineJoin: "bevel" });
  }

  curve({ x, y, colour, width, opacity }) {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
    context.beginPath();
    x.forEach((value, k) => context.lineTo(this.x(value), this.y(y[k]))); // a NaN is passed over
    context.stroke();
  }

  fill(colour, opacity, ...box) {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: opacity });
    this.context.fillRect(...box);
  }

  text(text, x, y, colour = this.ink) {
    Object.assign(this.context, { fillStyle: colour, globalAlpha: 1 });
    this.context.fillText(text, x, y);
  }

  // Along the bottom, clear of the levels' labels.
  tick(at, colour) {
    this.fill(colour, 1, this.x(at) - 1, this.bottom - 9, 2, 9);
  }

  change(at, text, colour, row) {
    const x = this.x(at);
    const width = this.context.measureText(text).width + 6;
    for (let y = this.top; y < this.bottom; y += 8) this.fill(colour, 1, x - 1, y, 2, 4);
    const from = x + width > this.right ? x - width - 1 : x + 1;
    const middle = (this.top + this.bottom) / 2 + (this.size + 3) * (row - 1);
    this.fill(this.paper, 0.85, from, middle - this.size / 2 - 1, width, this.size + 3);
    this.text(text, from + 3, middle, colour);
  }

  // A named horizontal line, such as the user's own result.
  level(value, text, colour) {
    const y = this.y(value);
    const width = this.context.measureText(text).width + 6;
    const middle = y + 0.8 * (y + 1.5 * this.size > this.bottom ? -this.size : this.size);
    this.fill(colour, 1, this.left, y - 1, this.right - this.left, 2.5);
    this.fill(this.paper, 0.85, this.left + 8, middle - this.size / 2, width, this.size);
    this.text(text, this.left + 11, middle, colour);
  }

  // Dims what lies after the cycle on show.
  veil(at) {
    const x = this.x(at);
    this.fill(this.paper, 0.65, x, this.top, this.right - x, this.bottom - this.top);
    this.fill(this.ink, 0.9, x - 1, this.top, 2, this.bottom - this.top);
  }
}
