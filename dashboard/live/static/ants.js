// Draws what moves above the ground: ants on their routes, and the odds that one of them faces.

import { FRESH, line, PICKED, ring } from "./ground.js";

// An ant 32 units long that faces right: gaster, waist, thorax and head. Its legs and feelers have two positions.
const oval = (x, long, wide) => `M${x - long} 0a${long} ${wide} 0 1 0 ${2 * long} 0a${long} ${wide} 0 1 0 ${-2 * long} 0`;
const BODY = new Path2D(oval(-11, 6, 4) + oval(-4, 1.8, 1.2) + oval(1.5, 4.6, 2.1) + oval(9, 3.4, 3));
const LEGS = [1.8, -1.8].map((stride) => {
  const side = (y, d) =>
    `M3 0l2 ${4.5 * y}l${3 + d} ${3.5 * y}M1.5 0l${-0.5 - d / 2} ${5 * y}l${-1.5 - d} ${4.5 * y}M0 0l-4.5 ${4.5 * y}l${d - 6} ${4 * y}` +
    `M11 ${y}l1.5 ${3 * y}l5 ${(d / 3 - 0.5) * y}`;
  return new Path2D(side(1, stride) + side(-1, -stride));
});

// `at` counts stops along the route, so 2.5 is halfway from the third to the fourth.
// A `track` is a line that the ant leaves behind, back to the stop `from`.
export function paintAnt(pen, ground, { route, at, large, track, opacity = 1 }) {
  if (!route.length) return;
  const leg = Math.max(0, Math.min(Math.ceil(at) - 1, route.length - 2));
  const [[x0, y0], [x1, y1] = route[0]] = route.slice(leg, leg + 2);
  const part = Math.min(1, at - leg);
  const x = x0 + part * (x1 - x0);
  const y = y0 + part * (y1 - y0);
  if (track) line(pen, [...route.slice(Math.max(0, Math.min(leg, track.from)), leg + 1), [x, y]], track.colour, track.width, track.opacity * opacity);
  const size = Math.max(0.42, Math.min(1.2, Math.sqrt(ground.width * ground.height) / 600)) * (large ? 2 : 1);
  const angle = x0 === x1 && y0 === y1 ? Math.PI : Math.atan2(y1 - y0, x1 - x0);
  const back = large ? 15 * size : 0; // a large ant stops with its head at a pick, and so does not hide it
  const place = [x - back * Math.cos(angle), y - back * Math.sin(angle)];
  drawAnt(pen, place, angle, size, part * Math.hypot(x1 - x0, y1 - y0), ground.ink, ground.paper, opacity);
}

// The tracks that ants leave, by what they stand for.
export const tracks = {
  passing: (ground, from) => ({ from, colour: ground.ink, width: 1, opacity: 0.25 }),
  followed: (ground, from) => ({ from, colour: PICKED, width: Math.max(2, ground.unit / (ground.walked ? 1.8 : 4)), opacity: 1 }),
  laying: (ground, ants) => ({ from: 0, colour: FRESH, width: Math.max(2, ground.unit / (ants > 1 ? 2 : 1.3)), opacity: Math.max(0.12, 1 / ants) }),
};

// Fresh pheromone on components: a rim round each glow, as wide as its gain.
export function paintRims(pen, ground, rims) {
  for (const { component, before, now } of rims) {
    const outer = ground.glowRadius(now);
    const width = Math.max(2.5, outer - ground.glowRadius(before));
    ring(pen, ground.points[component], Math.max(1, outer - width / 2), FRESH, width);
  }
}

// Its legs move with the pixels that it has walked.
export function drawAnt(pen, place, angle, size, walked, colour, paper, opacity = 1) {
  pen.save();
  pen.translate(...place);
  pen.rotate(angle);
  pen.scale(size, size);
  Object.assign(pen, { globalAlpha: opacity, strokeStyle: paper, lineWidth: 1.6 });
  pen.stroke(BODY);
  Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: Math.max(0.8, 1 / size), lineJoin: "round" });
  pen.stroke(LEGS[Math.floor(Math.abs(walked) / (9 * size)) % 2]);
  pen.fill(BODY);
  pen.restore();
}

// A ray to each candidate on the wheel, in its slice's colour and as wide as its chance. The rays `fade` once the ant walks.
export function paintOdds(pen, ground, { from, slices, fade }) {
  const { points, unit, textSize } = ground;
  for (const { component, chance, colour, listed } of slices) {
    if (component === null) continue;
    if (from && (listed || chance > 0.01)) line(pen, [from, points[component]], colour, 1 + 22 * chance ** 0.8, (listed ? 0.8 : 0.3) * (1 - 0.65 * fade));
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
