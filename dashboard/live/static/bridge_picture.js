// Draws the double bridge at one moment. Returns the ants that are on its branches.

import { drawAnt } from "./ants.js";
import { sized } from "./common.js";

// The nest and the food, in the units of the server's ground plan.
const HOMES = [
  [-0.86, -0.12],
  [0.86, -0.12],
];
const SAND = "rgba(170, 140, 90, 0.27)";
const SOIL = "#a9793f";
const LEAF = "#3fa35c";
const CLOSED = "#8a8f98";

export const marksInWords = (count) => (count === 1 ? "1 mark" : `${count} marks`);

export function paintBridge(canvas, data, second, look) {
  const picture = new BridgePicture(canvas, data, look);
  if (picture.scale <= 0) return [];
  const now = Math.floor(second);
  const open = now >= data.opens;
  picture.roads(open);
  picture.marks(data.marks[now]);
  picture.names(open);
  const crossing = data.waiting ? [] : picture.ants(second);
  picture.nestAndFood();
  return crossing;
}

class BridgePicture {
  constructor(canvas, data, look) {
    const { clientWidth: width, clientHeight: height } = canvas.parentElement;
    Object.assign(this, { data, look, width, height });
    const ys = data.paths.flat().map(([, y]) => y);
    this.top = Math.min(...ys) - 0.17;
    this.bottom = Math.max(...ys) + 0.09;
    this.scale = Math.min(width / 2.04, height / (this.bottom - this.top));
    this.roadWidth = 0.115 * this.scale;
    this.paths = data.paths.map((path) => path.map((point) => this.onScreen(point)));
    this.homes = HOMES.map((home) => this.onScreen(home));
    // From the nest to the first fork, and from the second fork to the food.
    this.stems = [
      [this.homes[0], this.paths[0][0]],
      [this.paths[0].at(-1), this.homes[1]],
    ];
    this.pen = sized(canvas, width, height);
    this.pen.font = `700 ${Math.max(13, Math.min(34, 0.058 * this.scale))}px ${look.font}`;
    Object.assign(this.pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
  }

  onScreen([x, y]) {
    const middle = (this.top + this.bottom) / 2;
    return [this.width / 2 + x * this.scale, this.height / 2 + (y - middle) * this.scale];
  }

  roads(open) {
    const [short, long] = this.paths;
    const branches = open ? [short, long] : [long];
    this.lines([...this.stems, ...branches], SAND, this.roadWidth);
    if (open) return;
    this.pen.setLineDash([4, 10]);
    this.lines([short], CLOSED, 3);
    this.pen.setLineDash([]);
  }

  // A dot for each mark, and their number, at both forks of both branches.
  marks(counts) {
    for (const fork of [0, 1]) {
      for (const branch of [0, 1]) {
        const count = counts[fork][branch];
        const colour = this.data.colours[branch];
        const dots = Array.from({ length: count }, (_, k) => this.placeOfMark(fork, branch, k));
        this.pen.globalAlpha = 0.85;
        this.discs(dots, Math.max(1.3, this.roadWidth / 17), colour);
        this.pen.globalAlpha = 1;
        this.text(marksInWords(count), [fork ? 0.2 : -0.2, branch ? 0.06 : -0.035], colour);
      }
    }
  }

  // Marks are strewn next to their fork. The stretch is as long on both branches, so equal marks look equal.
  placeOfMark(fork, branch, k) {
    const { crossings } = this.data;
    const part = ((0.06 + 0.44 * scatter(k + 1) ** 1.3) * crossings[0]) / crossings[branch];
    const aside = (scatter(k + 0.5) - 0.5) * 0.82 * this.roadWidth;
    return along(this.paths[branch], fork ? 1 - part : part, aside).point;
  }

  names(open) {
    const { names, crossings, colours, opens } = this.data;
    const closed = open ? "" : `, opens at ${opens} s`;
    this.text(`${names[0]} branch, ${crossings[0]} s${closed}`, [0, this.top + 0.06], colours[0]);
    const hasRoomInside = this.bottom > 0.49;
    const low = hasRoomInside ? this.bottom - 0.23 : this.bottom + 0.03;
    this.text(`${names[1]} branch, ${crossings[1]} s`, [0, low], colours[1]);
  }

  // Draws the ants that are under way, and returns those on the branches as "ant:branch".
  // The model has only the branches. Ants are drawn on the stems too, for the moments before and after.
  ants(second) {
    const { branches, crossings } = this.data;
    const speed = lengthOf(this.paths[0]) / crossings[0];
    const stemSeconds = lengthOf(this.stems[0]) / speed;
    const first = Math.max(0, Math.ceil(second - crossings[1] - stemSeconds));
    const end = Math.min(branches.length, second + stemSeconds);
    const crossing = [];
    for (let ant = first; ant < end; ant++) {
      const branch = branches[ant];
      const fork = ant % 2;
      const age = second - ant;
      const afterCrossing = age - crossings[branch];
      if (age < 0) {
        this.ant(this.stems[fork], 1 + age / stemSeconds, fork, age * speed);
      } else if (afterCrossing < 0) {
        this.ant(this.paths[branch], age / crossings[branch], fork, age * speed);
        crossing.push(`${ant}:${branch}`);
      } else if (afterCrossing <= stemSeconds) {
        this.ant(this.stems[1 - fork], afterCrossing / stemSeconds, fork, age * speed);
      }
    }
    return crossing;
  }

  // One ant that has walked that part of a path. An ant that set out from the food carries a leaf.
  ant(path, part, fork, pixelsWalked) {
    const homeward = fork === 1;
    const aside = (homeward ? -0.23 : 0.23) * this.roadWidth;
    const { point, angle } = along(path, homeward ? 1 - part : part, aside);
    const heading = homeward ? angle + Math.PI : angle;
    const size = this.roadWidth / 52;
    drawAnt(this.pen, point, heading, size, pixelsWalked, this.look.ink, this.look.paper);
    if (!homeward) return;
    const jaws = [point[0] + 17 * size * Math.cos(heading), point[1] + 17 * size * Math.sin(heading)];
    this.discs([jaws], 4 * size, LEAF);
  }

  nestAndFood() {
    this.discs([this.homes[0]], 0.135 * this.scale, SOIL);
    this.discs([this.homes[1]], 0.135 * this.scale, LEAF);
    this.text("Nest", HOMES[0], "white");
    this.text("Food", HOMES[1], "white");
  }

  lines(lines, colour, width) {
    const { pen } = this;
    pen.beginPath();
    for (const [first, ...others] of lines) {
      pen.moveTo(...first);
      for (const point of others) pen.lineTo(...point);
    }
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }

  discs(centres, radius, colour) {
    const { pen } = this;
    pen.beginPath();
    for (const [x, y] of centres) {
      pen.moveTo(x, y);
      pen.arc(x, y, radius, 0, 2 * Math.PI);
    }
    pen.fillStyle = colour;
    pen.fill();
  }

  // Writes at a point of the ground plan.
  text(words, point, colour) {
    this.pen.fillStyle = colour;
    this.pen.fillText(words, ...this.onScreen(point));
  }
}

// The point that lies so far along evenly spaced points and so many pixels to the right, and the way's angle there.
function along(points, part, aside) {
  const at = part * (points.length - 1);
  const k = Math.max(0, Math.min(points.length - 2, Math.floor(at)));
  const [x0, y0] = points[k];
  const [x1, y1] = points[k + 1];
  const angle = Math.atan2(y1 - y0, x1 - x0);
  const x = x0 + (at - k) * (x1 - x0);
  const y = y0 + (at - k) * (y1 - y0);
  return { point: [x - aside * Math.sin(angle), y + aside * Math.cos(angle)], angle };
}

// Looks like chance between 0 and 1, but is the same in every frame.
function scatter(k) {
  return Math.abs(Math.sin(k * 12.9898) * 43758.5453) % 1;
}

function lengthOf(points) {
  return (points.length - 1) * Math.hypot(points[1][0] - points[0][0], points[1][1] - points[0][1]);
}
