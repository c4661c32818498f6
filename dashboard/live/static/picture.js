// One colony's picture, with its gauges.

import { paintAnt, paintOdds, paintRims } from "./ants.js";
import { element, format, sized, write } from "./common.js";
import { Ground, PICKED, ring } from "./ground.js";

export class Picture {
  constructor(parent, letter, colour, resized) {
    Object.assign(this, { letter, colour, root: element("div", "picture", parent) });
    this.root.style.setProperty("--colour", colour);
    this.tag = element("b", "tag", this.root);
    this.box = element("div", "ground", this.root);
    this.box.setAttribute("role", "img");
    // Two layers, so that an ant can move without the trails being drawn again.
    this.below = element("canvas", "", this.box);
    this.above = element("canvas", "", this.box);
    this.evenness = element("p", "evenness", this.box);
    this.bars = element("div", "bars", this.root);
    new ResizeObserver(resized).observe(this.box);
    this.box.onpointermove = (event) => (this.box.title = this.ground?.problem.labels[this.under(event)] ?? "");
  }

  under(event) {
    const { left, top } = this.box.getBoundingClientRect();
    return this.ground.nearest(event.clientX - left, event.clientY - top);
  }

  update({ frame, config, problem, look }) {
    write(this.tag, `${this.letter} ${config.colonies[this.letter].name}`);
    const { evenness, cycle } = frame.colonies[this.letter];
    write(this.evenness, cycle || !problem.names.length ? evenness : ""); // before a run it would only cover names
    this.box.setAttribute("aria-label", `Picture of colony ${this.letter}`);
    if (problem !== this.ground?.problem) this.makeGauges(problem.gauges);
    const { ground, below } = this;
    if (problem !== ground?.problem || look.ink !== ground.ink || look.scale !== ground.scale || below.clientWidth !== ground.width || below.clientHeight !== ground.height) {
      this.ground = new Ground(below, problem, look, this.colour);
      this.drawn = null;
    }
  }

  // `still` is drawn again only when it is another object. See Ground.paint for what it may hold.
  show(still, { ants = [], odds, rims, pointed } = {}) {
    const { ground } = this;
    if (!ground.width) return;
    if (still !== this.drawn) {
      ground.paint((this.drawn = still));
      this.fillGauges(still.gauges, still.picks);
    }
    const pen = sized(this.above, ground.width, ground.height);
    if (odds) paintOdds(pen, ground, odds);
    if (rims) paintRims(pen, ground, rims);
    ground.paintNames(pen);
    if (pointed != null) ring(pen, ground.points[pointed], 1.6 * ground.unit + 5, PICKED, 3);
    for (const ant of ants) paintAnt(pen, ground, ant);
  }

  makeGauges(names) {
    this.bars.replaceChildren();
    if (names.length) element("span", "heading", this.bars, "Limits used");
    this.bars.classList.toggle("many", names.length > 6);
    this.gauges = names.map((name, k) => {
      const bar = element("div", "bar", this.bars);
      const level = element("i", "", bar);
      const label = element("span", "", bar, name);
      label.hidden = names.length > 3 && name === `resource ${k}`; // no room for a name that says nothing
      return { bar, level, name: label, share: element("b", names.length < 4 ? "" : "percent", bar) };
    });
  }

  fillGauges(used, followed) {
    this.bars.style.setProperty("--fill", followed ? PICKED : this.colour);
    this.gauges.forEach(({ bar, level, name, share }, k) => {
      const amount = used?.[k] ?? 0;
      const limit = this.ground.problem.limits[k];
      const percent = limit ? (100 * amount) / limit : 0;
      level.style.setProperty("--level", `${percent}%`);
      bar.title = `${name.textContent}: ${format(amount, 6)} of ${format(limit, 6)}`;
      write(share, this.gauges.length < 4 ? `${format(amount, 2)} of ${format(limit, 2)}` : `${Math.floor(percent + 1e-7)}%`);
    });
  }
}
