// Beside the double bridge: how the trial on show is going, and how all trials ended.

import { element, format, write } from "./common.js";

export class Results {
  constructor(parent) {
    this.parent = parent;
    const one = element("figure", "one", parent);
    const all = element("figure", "all", parent);
    this.titles = [element("b", "", one), element("b", "", all)];
    const chart = element("div", "curve", one);
    chart.innerHTML = `<div><span>100%</span><span>50%</span><span>0%</span></div>
      <svg preserveAspectRatio="none" aria-hidden="true"><path /><polyline /></svg>`;
    [this.svg, this.middle, this.curve] = chart.querySelectorAll("svg, svg *");
    this.span = element("figcaption", "", one);
    const bars = element("div", "bars", all);
    this.bars = [0, 20, 40, 60, 80].map((from) => {
      const column = element("div", "", bars);
      const winner = element("span", "", column);
      const value = element("b", "", column);
      const bar = element("i", "", column);
      element("span", "", column, `${from}–${from + 20}%`);
      return { column, winner, value, bar };
    });
    this.caption = element("figcaption", "", all);
  }

  paint(data, now, ended) {
    const seconds = data.chances.length;
    write(this.titles[0], `${data.trial}: chance of taking the ${data.names[0]} branch`);
    write(this.titles[1], `How ${data.trials} ended`);
    write(this.span, `At the nest, from second 0 to ${seconds - 1}`);
    write(this.caption, data.secret ? "The bars appear when this trial is over." : data.counted);
    this.svg.setAttribute("viewBox", `0 0 ${seconds} 100`);
    this.middle.setAttribute("d", `M0 50H${seconds}`);
    this.curve.setAttribute("points", data.chances.slice(0, now + 1).map((chance, t) => `${t},${100 - chance}`).join(" "));
    this.parent.style.cssText = `--short: ${data.colours[0]}; --long: ${data.colours[1]}`;
    this.bars.forEach(({ column, winner, value, bar }, k) => {
      write(winner, { 0: `${data.names[1]} wins`, 4: `${data.names[0]} wins` }[k] ?? "");
      write(value, data.secret ? "?" : format(data.histogram[k]));
      bar.style.setProperty("--share", data.secret ? 0.5 : data.histogram[k] / Math.max(...data.histogram));
      column.classList.toggle("secret", data.secret);
      column.classList.toggle("this-trial", ended && !data.secret && k === data.bin);
    });
  }
}
