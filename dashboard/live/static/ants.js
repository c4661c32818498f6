// Draws what moves above the ground: ants on their routes, and the odds that one of them faces.

import { line, PICKED, ring } from "./ground.js";

// An ant 32 units long that faces right, with its legs in two positions.
const BODY = new Path2D("M-2 0a7 5 0 1 0-14 0a7 5 0 1 0 14 0M6 0a4.5 2.6 0 1 0-9 0a4.5 2.6 0 1 0 9 0M13 0a3.8 3.6 0 1 0-7.6 0a3.8 3.6 0 1 0 7.6 0");
const LEGS = [2.5, -2.5].map((s) => {
  const side = (y, d) => `M3 0l3 ${6 * y}l${4 + d} ${3 * y}M1 0l${-d / 2} ${7 * y}l${-1 - d} ${5 * y}M0 0l-5 ${6.5 * y}l${d - 6} ${4 * y}M11 ${y}l3 ${4 * y}l4 ${y / 2}`;
  return new Path2D(side(1, s) + side(-1, -s));
});

// `at` counts stops along the route, so 2.5 is halfway from the third to the fourth.
export function paintAnt(pen, ground, { route, at, followed, track }) {
  if (!route.length) return;
  const leg = Math.max(0, Math.min(Math.ceil(at) - 1, route.length - 2));
  const [[x0, y0], [x1, y1] = route[0]] = route.slice(leg, leg + 2);
  const part = Math.min(1, at - leg);
  const [x, y] = [x0 + part * (x1 - x0), y0 + part * (y1 - y0)];
  const colour = followed ? PICKED : ground.ink;
  if (track) line(pen, [...route.slice(Math.max(0, leg + 1 - track), leg + 1), [x, y]], colour, followed ? Math.max(2, ground.unit / 2) : 1, followed ? 0.8 : 0.3);
  const size = Math.max(0.42, Math.min(1.2, Math.sqrt(ground.width * ground.height) / 640)) * (followed ? 1.75 : 1);
  drawAnt(pen, [x, y], Math.atan2(y1 - y0, x1 - x0), size, part * Math.hypot(x1 - x0, y1 - y0), colour, ground.paper);
}

// Its legs move with the pixels that it has walked.
export function drawAnt(pen, place, angle, size, walked, colour, paper) {
  pen.save();
  pen.translate(...place);
  pen.rotate(angle);
  pen.scale(size, size);
  Object.assign(pen, { globalAlpha: 1, strokeStyle: paper, lineWidth: 2.5 });
  pen.stroke(BODY);
  Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.3 });
  pen.stroke(LEGS[Math.floor(Math.abs(walked) / (9 * size)) % 2]);
  pen.fill(BODY);
  pen.restore();
}

// A ray to each candidate on the wheel, in its slice's colour and as wide as its chance.
export function paintOdds(pen, ground, { from, slices }) {
  const { points, unit, textSize } = ground;
  for (const { component, chance, colour, listed } of slices) {
    if (component === null) continue;
    if (from && (listed || chance > 0.01)) line(pen, [from, points[component]], colour, 1 + 22 * chance ** 0.8, listed ? 0.75 : 0.3);
    if (listed) ring(pen, points[component], 1.3 * unit + 3, colour, Math.max(3, unit / 2));
  }
  const taken = [];
  for (const { component, percent } of slices.filter((slice) => slice.listed)) {
    const [x, y] = points[component];
    const spot = [Math.max(22, Math.min(ground.width - 22, x)), Math.max(textSize / 2, y - 1.3 * unit - 5 - textSize / 2)];
    if (taken.some(([u, v]) => Math.abs(u - spot[0]) < 2.4 * textSize && Math.abs(v - spot[1]) < textSize)) continue;
    taken.push(spot);
    if (!ground.problem.names.length) ground.text(pen, percent, ...spot, { weight: 700, halo: ground.paper });
  }
}

// How many stops along its route an ant is after walking so many pixels.
export function stopsAfter(route, pixels) {
  for (let k = 1; k < route.length; k++) {
    const length = Math.hypot(route[k][0] - route[k - 1][0], route[k][1] - route[k - 1][1]);
    if (pixels < length) return k - 1 + pixels / length;
    pixels -= length;
  }
  return route.length - 1;
}
