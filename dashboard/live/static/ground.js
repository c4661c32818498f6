// Draws the problem on a canvas: its items or cities, the trails on them, and solutions.

import { sized, unpack } from "./common.js";

export const PICKED = "#e5383b"; // whatever belongs to the ant that is followed
export const FRESH = "#f5b700"; // pheromone that is being laid

export class Ground {
  // Fits the problem to the canvas. `unit` is the radius of a dot, and all other sizes follow it.
  constructor(canvas, problem, look, colour) {
    const width = canvas.clientWidth;
    const height = canvas.clientHeight;
    Object.assign(this, { canvas, problem, colour, width, height }, look);
    this.walked = problem.shape !== "set"; // whether a solution is drawn as a line
    this.unit = Math.max(1.1, Math.min(11, Math.sqrt((width * height) / problem.x.length) / 11));
    this.textSize = Math.max(12 * look.scale, Math.min(22 * look.scale, Math.sqrt(width * height) / 31));
    this.roomy = width > 330 * look.scale && height > 170 * look.scale;
    this.axes = this.roomy && problem.axes;
    const edge = (problem.names.length && this.roomy ? 14 : 6) + 2.2 * this.unit;
    const axis = this.axes ? this.textSize + 8 : 0;
    let across = width - 2 * edge - axis;
    let up = height - 2 * edge - axis;
    if (problem.grid) {
      // The outer cells of a maze reach half a cell beyond their points.
      across *= 1 - 1 / problem.grid[0];
      up *= 1 - 1 / problem.grid[1];
    }
    if (problem.aspect) {
      across = Math.min(across, up * problem.aspect);
      up = across / problem.aspect;
    }
    const left = (width + axis - across) / 2;
    const bottom = (height - axis + up) / 2;
    this.points = Array.from(problem.x, (x, k) => [left + x * across, bottom - problem.y[k] * up]);
    // Where an ant waits for its first pick: a place that is seldom taken.
    this.nest = problem.axes || problem.shape === "loop" ? [width - 60, height - axis - 26] : [width / 2, height / 2];
  }

  // The places that an ant passes. A complete loop ends where it began.
  route(picks, complete = true) {
    return [...picks, ...(this.problem.shape === "loop" && complete ? picks.slice(0, 1) : [])].map((stop) => this.points[stop]);
  }

  nearest(x, y) {
    const away = this.points.map((point) => Math.hypot(point[0] - x, point[1] - y));
    const least = Math.min(...away);
    return least < Math.max(24, 3 * this.unit) ? away.indexOf(least) : null;
  }

  paint({ trails, best = [], picks = [], complete, unordered, blocked: bits, dropped = [] }) {
    const pen = (this.pen = sized(this.canvas, this.width, this.height));
    const { unit, points, problem, ink } = this;
    const bytes = unpack(bits, Uint8Array);
    const blocked = (this.blocked = (k) => bytes[k >> 3] & (128 >> k % 8));
    if (this.axes) this.paintAxes();
    if (problem.roads) this.paintRoads();
    if (problem.grid) this.paintWalls();
    if (trails) this.paintTrails(trails, picks.length ? 0.55 : 1);
    if (this.walked) {
      line(pen, this.route(best), ink, Math.max(1, problem.grid ? unit : unit / 3.5), picks.length ? 0.3 : 1);
      if (problem.oneWay) this.paintArrows(this.route(picks.length ? picks : best, complete || !picks.length), picks.length ? PICKED : ink);
      for (const edge of dropped.filter(Array.isArray)) line(pen, edge.map((city) => points[city]), ink, Math.max(1.5, unit / 3), 1, [4, 4]);
      this.paintWalk(picks, complete);
      if (problem.shape === "loop" && best.length && !picks.length) this.paintStart(points[0]);
    } else if (!unordered && picks.length <= 40) line(pen, this.route(picks), PICKED, Math.max(1, unit / 5), 0.45);
    const radius = this.walked ? Math.max(1.2, 0.7 * unit) : 0.8 * unit;
    if (!problem.grid) points.forEach((point, k) => disc(pen, point, blocked(k) ? 0.7 * radius : radius, ink, blocked(k) ? 0.15 : this.walked ? 0.85 : 0.5));
    for (const k of picks) disc(pen, points[k], 1.25 * radius + 0.5, PICKED);
    if (!this.walked) {
      for (const k of best) ring(pen, points[k], 1.45 * unit + 1, ink, Math.max(0.8, unit / 3.5), blocked(k) ? 0.35 : 1);
    }
    for (const k of dropped.filter(Number.isInteger)) this.text(pen, "✕", ...points[k], { size: 3.2 * unit + 6, colour: ink });
  }

  // Where some roads are closed, the open ones are drawn.
  paintRoads() {
    const { pen, points, problem } = this;
    this.roads ??= [unpack(problem.roads.from, Uint16Array), unpack(problem.roads.to, Uint16Array)];
    const [from, to] = this.roads;
    Object.assign(pen, { strokeStyle: this.ink, lineWidth: 1, globalAlpha: from.length > 300 ? 0.15 : 0.4 });
    pen.setLineDash([2, 3]);
    pen.beginPath();
    from.forEach((start, k) => {
      pen.moveTo(...points[start]);
      pen.lineTo(...points[to[k]]);
    });
    pen.stroke();
    pen.setLineDash([]);
  }

  // The followed ant's line. Where it has no road to take, there is a cross on a thin, broken line.
  paintWalk(picks, complete) {
    const { pen, unit } = this;
    const route = this.route(picks, complete);
    const width = Math.max(2, unit / 1.8);
    if (!this.roads?.[0].length) {
      line(pen, route, PICKED, width);
      return;
    }
    const [from, to] = this.roads;
    this.open ??= new Set(Array.from(from, (start, k) => `${start},${to[k]}`));
    route.slice(1).forEach((end, k) => {
      const cities = [picks[k], picks[(k + 1) % picks.length]].sort((a, b) => a - b);
      const isOpen = this.open.has(cities.join());
      line(pen, [route[k], end], PICKED, isOpen ? width : 1, 1, isOpen ? [] : [3, 6]);
      if (!isOpen) this.text(pen, "✕", (route[k][0] + end[0]) / 2, (route[k][1] + end[1]) / 2, { colour: PICKED });
    });
  }

  paintStart([x, y]) {
    const half = 1.2 * this.unit + 2;
    Object.assign(this.pen, { strokeStyle: this.ink, lineWidth: Math.max(1, this.unit / 5), globalAlpha: 1 });
    this.pen.strokeRect(x - half, y - half, 2 * half, 2 * half);
  }

  paintNames(pen) {
    if (!this.roomy) return;
    this.places ??= this.placeNames();
    this.places.forEach(([x, y], k) => this.text(pen, this.problem.names[k], x, y, { opacity: this.blocked(k) ? 0.35 : 1, halo: this.paper }));
  }

  // Strengths run from 0 to 1. A glow's area, or a line's width, is in proportion.
  // The wash stands for the weakest trail, where there are too many trails to draw each.
  paintTrails({ wash, glow, from, to, strength }, emphasis) {
    const { pen, unit, points, colour } = this;
    if (wash > 0.01) this.paintWash(0.3 * wash * emphasis);
    const crowd = this.walked ? 1 : Math.min(1, 2.5 / Math.sqrt(strength.length || 1));
    strength.forEach((value, k) => {
      const width = value * crowd * (this.walked ? 1.5 * unit + 2 : 0.8 * unit);
      const opacity = emphasis * Math.min(1, width) * (0.2 * Math.sqrt(crowd) + 0.6 * value ** 2 * crowd);
      if (value > 0.01) line(pen, [points[from[k]], points[to[k]]], colour, Math.max(1, width), opacity);
    });
    glow.forEach((value, k) => value > 0.01 && disc(pen, points[k], this.glowRadius(value), colour, 0.16 + 0.3 * value));
  }

  // A maze is a slab of wall, from which each open cell is cut.
  paintWalls() {
    const { pen, points } = this;
    const xs = points.map(([x]) => x);
    const ys = points.map(([, y]) => y);
    const left = Math.min(...xs);
    const top = Math.min(...ys);
    const [columns, rows] = this.problem.grid;
    const cell = (Math.max(...xs) - left) / (columns - 1);
    Object.assign(pen, { fillStyle: this.ink, globalAlpha: 0.4 });
    pen.fillRect(left - 0.7 * cell, top - 0.7 * cell, (columns + 0.4) * cell, (rows + 0.4) * cell);
    for (const [x, y] of points) pen.clearRect(x - cell / 2 - 0.4, y - cell / 2 - 0.4, cell + 0.8, cell + 0.8);
  }

  paintWash(opacity) {
    const { pen, points, unit } = this;
    const xs = points.map(([x]) => x);
    const ys = points.map(([, y]) => y);
    const left = Math.min(...xs) - 2 * unit;
    const top = Math.min(...ys) - 2 * unit;
    Object.assign(pen, { fillStyle: this.colour, globalAlpha: opacity });
    pen.beginPath();
    pen.roundRect(left, top, Math.max(...xs) + 2 * unit - left, Math.max(...ys) + 2 * unit - top, 3 * unit);
    pen.fill();
  }

  glowRadius(strength) {
    return this.unit * Math.sqrt(0.64 + 8 * strength);
  }

  paintArrows(route, colour) {
    const size = Math.max(3, 1.1 * this.unit);
    route.slice(1).forEach(([x1, y1], k) => {
      const [x0, y0] = route[k];
      const x = (x0 + x1) / 2;
      const y = (y0 + y1) / 2;
      const angle = Math.atan2(y1 - y0, x1 - x0);
      const barb = (turn) => [x - size * Math.cos(angle + turn), y - size * Math.sin(angle + turn)];
      line(this.pen, [barb(0.6), [x, y], barb(-0.6)], colour, size / 3);
    });
  }

  paintAxes() {
    const { pen, width, height, textSize, axes, ink } = this;
    const left = textSize + 6;
    const bottom = height - textSize - 6;
    const faint = { opacity: 0.7, weight: 400 };
    line(pen, [[left, 4], [left, bottom], [width - 4, bottom]], ink, 1, 0.35);
    this.text(pen, `${axes.x} →`, (left + width) / 2, height - textSize / 2 - 2, faint);
    const corner = { ...faint, opacity: 0.55, align: "left" };
    const end = left + 16 + pen.measureText(axes.corner).width;
    if (!this.points.some(([x, y]) => x < end + 40 && y < 3 * textSize)) this.text(pen, axes.corner, left + 8, textSize, corner);
    pen.save();
    pen.rotate(-Math.PI / 2);
    this.text(pen, `${axes.y} →`, -bottom / 2, textSize / 2 + 1, faint);
    pen.restore();
  }

  // Each name goes to the side of its dot where it covers least.
  placeNames() {
    const { pen, points, unit, textSize, width, height } = this;
    const taken = points.map(([x, y]) => [x, y, 1.4 * unit, 1.4 * unit]);
    pen.font = `600 ${textSize}px ${this.font}`;
    return this.problem.names.map((name, k) => {
      const [x, y] = points[k];
      const wide = pen.measureText(name).width / 2;
      const high = textSize / 2;
      const gap = 1.6 * unit + 3;
      const sides = [[x, y + gap + high], [x, y - gap - high], [x + gap + wide, y], [x - gap - wide, y]];
      const covers = ([x, y]) =>
        taken.filter(([u, v, w, h]) => Math.abs(x - u) < wide + w && Math.abs(y - v) < high + h).length +
        9 * (x < wide + (this.axes ? textSize + 8 : 0) || x > width - wide || y < high || y > height - high - (this.axes ? textSize + 6 : 0));
      const side = sides.reduce((best, other) => (covers(other) < covers(best) ? other : best));
      taken.push([...side, wide, high]);
      return side;
    });
  }

  text(pen, text, x, y, { size = this.textSize, colour = this.ink, opacity = 1, weight = 600, align = "center", halo } = {}) {
    Object.assign(pen, { font: `${weight} ${size}px ${this.font}`, textAlign: align, textBaseline: "middle" });
    Object.assign(pen, { globalAlpha: opacity, fillStyle: colour, strokeStyle: halo, lineWidth: 3 });
    if (halo) pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}

export function line(pen, points, colour, width, opacity = 1, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineJoin: "round" });
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
  pen.setLineDash([]);
}

export function disc(pen, [x, y], radius, colour, opacity = 1) {
  Object.assign(pen, { fillStyle: colour, globalAlpha: opacity });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

export function ring(pen, [x, y], radius, colour, width, opacity = 1) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.stroke();
}
