// The plots beside the trade-off map: the gap against a measure, and single settings' curves.

import { element, write } from "./common.js";
import { listen, paint, place } from "./trade_off_grid.js";

const SVG = "http://www.w3.org/2000/svg";

// An area with ticks and lines. All in it is placed in per cent, so it follows any change of size by itself.
class Axes {
  constructor(parent) {
    this.box = element("div", "axes", parent);
    this.area = element("div", "area", this.box);
    this.ticks = element("div", "ticks", this.area);
    this.lines = this.area.appendChild(document.createElementNS(SVG, "svg"));
    this.lines.setAttribute("viewBox", "0 0 1 1");
    this.lines.setAttribute("preserveAspectRatio", "none");
  }

  clear(xTicks, yTicks) {
    this.ticks.replaceChildren();
    this.lines.replaceChildren();
    for (const [x, text] of xTicks) place(element("span", "x-tick", this.ticks, text), x, 0);
    for (const [y, text] of yTicks) {
      place(element("span", "y-tick", this.ticks, text), 0, y);
      this.line("rule", [[0, y], [1, y]]);
    }
  }

  line(className, points) {
    const line = this.lines.appendChild(document.createElementNS(SVG, "polyline"));
    const known = points.filter(([x, y]) => x !== null && y !== null);
    line.setAttribute("class", className);
    line.setAttribute("points", known.map(([x, y]) => `${x},${1 - y}`).join(" "));
  }
}

export class GapPlot {
  constructor(figure, data, pointer) {
    this.axes = new Axes(figure);
    element("div", "y-title", this.axes.box, "Gap in % (log scale), lower is better");
    this.dots = data.cells.map((_, index) => {
      const dot = element("div", "dot", this.axes.area);
      listen(dot, index, pointer);
      return dot;
    });
    const ends = element("div", "ends", figure);
    element("b", "diverse", ends, "← diversification");
    this.trendKey = element("span", "trend-key", ends, "trend");
    element("b", "intense", ends, "intensification →");
    this.title = element("div", "meaning", figure);
  }

  draw(data, frame, measure) {
    const shown = data.measures[measure];
    if (!shown) return;
    const { places, trend, texts } = frame.measures[measure];
    this.axes.clear(shown.ticks, data.gap.ticks);
    this.axes.line("trend", trend);
    this.trendKey.hidden = !trend.length;
    write(this.title, `${shown.title}: ${shown.meaning}`);
    this.dots.forEach((dot, index) => {
      dot.hidden = places[index] === null || frame.heights[index] === null;
      dot.title = `${data.cells[index]}: gap ${frame.gaps[index]}%, ${shown.label.toLowerCase()} ${texts[index]}`;
      dot.classList.toggle("star", index === frame.examples.best);
      paint(dot, frame.regions[index], frame.depths[index]);
      place(dot, places[index], frame.heights[index]);
    });
  }

  light(pointed) {
    this.dots.forEach((dot, index) => dot.classList.toggle("lit", index === pointed));
  }
}

export class Curves {
  constructor(figure) {
    this.title = element("figcaption", "", figure);
    this.axes = new Axes(figure);
  }

  // Each curve is strong up to the chosen budget, and faint beyond it.
  draw(title, { curveTicks, curves }, time, stop, lines) {
    write(this.title, title);
    this.axes.clear(time.ticks, curveTicks);
    this.axes.line("now", [[time.places[stop], 0], [time.places[stop], 1]]);
    for (const { cell, region } of lines) {
      const points = curves[cell].map((y, index) => [time.places[index], y]);
      this.axes.line(`curve later ${region}`, points.slice(stop));
      this.axes.line(`curve ${region}`, points.slice(0, stop + 1));
    }
  }
}
