// Draws the double bridge at one moment. Returns the ants that are on its branches.

import { drawAnt } from "./ants.js";
import { sized } from "./common.js";

const HOMES = [[-0.86, -0.12], [0.86, -0.12]]; // the nest and the food, in the units of the server's ground plan
const [SAND, SOIL, LEAF] = ["rgba(170, 140, 90, 0.27)", "#a9793f", "#3fa35c"];

export function paintBridge(canvas, data, second, { ink, paper, font }) {
  const { clientWidth: width, clientHeight: height } = canvas.parentElement, pen = sized(canvas, width, height);
  const now = Math.floor(second), ys = data.paths.flat().map(([, y]) => y);
  const [top, bottom] = [Math.min(...ys) - 0.17, Math.max(...ys) + 0.09];
  const scale = Math.min(width / 2.04, height / (bottom - top)), road = 0.115 * scale;
  if (scale <= 0) return [];
  const onScreen = ([x, y]) => [width / 2 + x * scale, height / 2 + (y - (top + bottom) / 2) * scale];
  const paths = data.paths.map((path) => path.map(onScreen)), homes = HOMES.map(onScreen);
  const stems = [[homes[0], paths[0][0]], [paths[0].at(-1), homes[1]]];
  const size = Math.max(13, Math.min(34, 0.058 * scale));
  Object.assign(pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });

  function trace(lines, strokeStyle, lineWidth) {
    pen.beginPath();
    for (const points of lines) points.forEach((point, k) => (k ? pen.lineTo(...point) : pen.moveTo(...point)));
    Object.assign(pen, { strokeStyle, lineWidth }).stroke();
  }
  function discs(centres, radius, fillStyle) {
    pen.beginPath();
    for (const [x, y] of centres) pen.moveTo(x, y), pen.arc(x, y, radius, 0, 7);
    Object.assign(pen, { fillStyle }).fill();
  }
  function text(words, [x, y], fillStyle) {
    Object.assign(pen, { font: `700 ${size}px ${font}`, fillStyle }).fillText(words, x, y);
  }

  const open = now >= data.opens;
  trace([...stems, ...paths.slice(open ? 0 : 1)], SAND, road);
  pen.setLineDash([4, 10]);
  if (!open) trace([paths[0]], "#8a8f98", 3);
  pen.setLineDash([]);

  // A dot for each mark, strewn next to its fork. The stretch is as long on both branches, so equal marks look equal.
  data.marks[now].forEach((counts, fork) => counts.forEach((count, branch) => {
    const dots = Array.from({ length: count }, (_, k) => {
      const part = ((0.06 + 0.44 * scatter(k + 1) ** 1.3) * data.crossings[0]) / data.crossings[branch];
      return along(paths[branch], fork ? 1 - part : part, (scatter(k + 0.5) - 0.5) * 0.82 * road).point;
    });
    pen.globalAlpha = 0.85;
    discs(dots, Math.max(1.3, road / 17), data.colours[branch]);
    pen.globalAlpha = 1;
    text(`${count} mark${count === 1 ? "" : "s"}`, onScreen([fork ? 0.2 : -0.2, branch ? 0.06 : -0.035]), data.colours[branch]);
  }));
  const closed = open ? "" : `, opens at ${data.opens} s`;
  text(`${data.names[0]} branch, ${data.crossings[0]} s${closed}`, onScreen([0, top + 0.06]), data.colours[0]);
  const low = bottom - 0.09 > 0.4 ? bottom - 0.23 : bottom + 0.03;
  text(`${data.names[1]} branch, ${data.crossings[1]} s`, onScreen([0, low]), data.colours[1]);

  // The model has only the branches. Ants are drawn on the stems too, for the moments before and after.
  const crossing = [], speed = lengthOf(paths[0]) / data.crossings[0], stem = lengthOf(stems[0]) / speed;
  for (let ant = Math.max(0, Math.ceil(second - data.crossings[1] - stem)); ant < second + stem && !data.waiting; ant++) {
    const branch = data.branches[ant], homeward = ant % 2, age = second - ant, time = data.crossings[branch];
    if (branch === undefined || age > time + stem) continue;
    const [path, part] = age < 0 ? [stems[homeward], 1 + age / stem] : age < time ? [paths[branch], age / time] : [stems[1 - homeward], (age - time) / stem];
    const { point, angle } = along(path, homeward ? 1 - part : part, (homeward ? -0.23 : 0.23) * road);
    const heading = angle + homeward * Math.PI, length = road / 52;
    drawAnt(pen, point, heading, length, age * speed, ink, paper);
    if (homeward) discs([[point[0] + 17 * length * Math.cos(heading), point[1] + 17 * length * Math.sin(heading)]], 4 * length, LEAF);
    if (age >= 0 && age < time) crossing.push(`${ant}:${branch}`);
  }

  homes.forEach((home, k) => {
    discs([home], 0.135 * scale, k ? LEAF : SOIL);
    text(k ? "Food" : "Nest", home, "white");
  });
  return crossing;
}

// The point that lies so far along evenly spaced points and so many pixels to the right, and the way's angle there.
function along(points, part, aside) {
  const at = part * (points.length - 1), k = Math.max(0, Math.min(points.length - 2, Math.floor(at)));
  const [[x0, y0], [x1, y1]] = [points[k], points[k + 1]], angle = Math.atan2(y1 - y0, x1 - x0);
  const [x, y] = [x0 + (at - k) * (x1 - x0), y0 + (at - k) * (y1 - y0)];
  return { point: [x - aside * Math.sin(angle), y + aside * Math.cos(angle)], angle };
}

// Looks like chance between 0 and 1, but is the same in every frame.
function scatter(k) {
  return Math.abs(Math.sin(k * 12.9898) * 43758.5453) % 1;
}

function lengthOf(points) {
  return (points.length - 1) * Math.hypot(points[1][0] - points[0][0], points[1][1] - points[0][1]);
}
