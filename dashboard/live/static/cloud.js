// The search cloud: a dot for each ant, by its distance from the best so far and its value. Earlier cycles fade.

import { brief, element, format, panel, sized, write } from "./common.js";
import { disc, line, ring } from "./ground.js";

export class Cloud {
  constructor(parent) {
    this.panel = panel(parent, "cloud", "Search cloud", "");
    this.panel.figure.dataset.panel = "cloud";
    this.canvas = element("canvas", "", element("div", "plot", this.panel.figure));
    this.canvas.setAttribute("role", "img");
  }

  paint({ frame, config, tracks, look: { ink, font, scale } }) {
    const width = this.canvas.clientWidth;
    const height = this.canvas.clientHeight;
    if (!width) return;
    write(this.panel.meaning, config.cloud.meaning);
    this.panel.figure.title = config.cloud.meaning;
    this.canvas.setAttribute("aria-label", config.cloud.meaning);
    const pen = sized(this.canvas, width, height);
    const clouds = Object.entries(frame.colonies).map(([letter, { cycle, cloud }]) => ({
      colour: config.colonies[letter].colour,
      now: cloud,
      earlier: tracks[letter].clouds.filter((earlier) => earlier.cycle < cycle),
    }));
    let far = 1;
    let low = Infinity;
    let high = -Infinity;
    for (const { distances, values, best } of clouds.flatMap(({ now, earlier }) => (now ? [...earlier, now] : []))) {
      far = Math.max(far, ...distances);
      low = Math.min(low, best, ...values);
      high = Math.max(high, best, ...values);
    }
    const size = Math.round(scale * (height > 220 * scale ? 15 : 13));
    Object.assign(pen, { font: `${size}px ${font}`, textBaseline: "middle" });
    const labels = low > high ? [] : [high, low].map((value) => (high < 100 ? brief(value, 4) : format(value)));
    const left = 8 + Math.max(...[config.cloud.up, ...labels].map((text) => pen.measureText(text).width));
    const right = width - 10;
    const top = 8;
    const bottom = height - size - 8;
    line(pen, [[left, top - 4], [left, bottom], [right, bottom]], ink, 1, 0.25);
    Object.assign(pen, { fillStyle: ink, globalAlpha: 1, textAlign: "right" });
    labels.forEach((text, k) => pen.fillText(text, left - 4, k ? bottom - 6 : top));
    if (bottom - top > 3 * size) pen.fillText(config.cloud.up, left - 4, (top + bottom) / 2 - 3);
    const below = bottom + size / 2 + 5;
    if (labels.length) pen.fillText(format(far), right + 4, below);
    pen.textAlign = "center";
    pen.fillText("0", left + 5, below);
    pen.fillText(config.cloud.across.find((text) => pen.measureText(text).width < right - left - 46) ?? "", (left + right) / 2, below);

    const radius = Math.max(2, Math.min(8, Math.sqrt(width * height) / 70));
    const x = (distance) => left + 5 + (distance / far) * (right - left - 5);
    const y = (value) => bottom - 6 - (high > low ? (value - low) / (high - low) : 0.5) * (bottom - 6 - top);
    for (const { colour, earlier } of clouds) {
      pen.fillStyle = colour;
      earlier.forEach(({ distances, values }, nth) => {
        pen.globalAlpha = 0.07 + (0.2 * nth) / earlier.length;
        if (radius > 4) values.forEach((value, k) => disc(pen, [x(distances[k]), y(value)], 0.7 * radius, colour, pen.globalAlpha));
        else values.forEach((value, k) => pen.fillRect(Math.round(x(distances[k])) - 1, Math.round(y(value)) - 1, 3, 3));
      });
    }
    for (const { colour, now } of clouds.filter((cloud) => cloud.now)) {
      now.values.forEach((value, k) => disc(pen, [x(now.distances[k]), y(value)], radius, colour, 0.9));
      ring(pen, [x(0), y(now.best)], radius + 2.5, clouds.length > 1 ? colour : ink, 1.5);
    }
  }
}
