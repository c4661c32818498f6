// The names at the ends of a chart's curves, which take the place of a legend.

import { element, write } from "./common.js";

export class CurveNames {
  constructor(parent) {
    this.root = element("div", "curve-names", parent);
  }

  // Each of `ends` has a text, a colour, an opacity, the x and y of its curve's end in pixels, and a weight for ties.
  paint(ends, { top, bottom, size, width }) {
    while (this.root.children.length < ends.length) element("span", "", this.root);
    while (this.root.children.length > ends.length) this.root.lastChild.remove();
    const sorted = ends.toSorted((a, b) => a.y - b.y || b.weight - a.weight);
    const heights = spread(sorted.map((end) => end.y), size, top + size / 2, bottom - size / 2);
    sorted.forEach(({ text, colour, opacity, x }, k) => {
      const name = this.root.children[k];
      write(name, text);
      const look = `color: ${colour}; opacity: ${Math.max(opacity, 0.65)}; font-size: ${size}px; max-width: ${width}px`;
      const style = `${look}; translate: ${Math.round(x + 4)}px ${Math.round(heights[k] - size / 2)}px`;
      if (name.getAttribute("style") !== style) name.setAttribute("style", style);
    });
  }
}

// Moves rising heights apart until they are `gap` from each other, and keeps them between the limits.
function spread(heights, gap, least, most) {
  const placed = [];
  for (const height of heights) placed.push(Math.max(height, placed.length ? placed.at(-1) + gap : least));
  let limit = most;
  for (let k = placed.length - 1; k >= 0; k--) {
    placed[k] = Math.min(placed[k], limit);
    limit = placed[k] - gap;
  }
  return placed;
}
