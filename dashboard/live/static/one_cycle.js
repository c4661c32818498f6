// Watch one cycle: its stages in turn, with the line of pseudo-code that is running lit beside them.

import { tracks } from "./ants.js";
import { element, strengths, write } from "./common.js";
import { Player } from "./player.js";

const MOVES_UNTIL = 0.75; // the rest of a stage's time is for looking at its outcome

const mix = (from, to, share) => from + share * (to - from);

export class OneCycle {
  static order = "watch";

  constructor(stage) {
    this.stage = stage;
    const head = element("div", "lead", stage.guide);
    stage.colonyChooser(head);
    this.place = element("b", "", head);
    const middle = element("div", "working", stage.guide);
    this.code = element("ol", "code", middle);
    this.samples = element("div", "samples", middle);
    this.story = element("p", "telling", stage.guide);
    this.story.setAttribute("aria-live", "polite");
    this.player = new Player(stage.guide, "line", () => stage.animate());
  }

  close() {
    this.subject = null;
  }

  async update({ frame, config }) {
    const { stage } = this;
    const colony = stage.picture.letter;
    const subject = [config.token, frame.epoch, colony, frame.colonies[colony].cycle].join();
    if (subject === this.subject || !frame.shown || frame.asStored) return;
    Object.assign(this, { subject, cycle: null, drawn: null });
    const cycle = await stage.view.ask("one-cycle", { colony });
    if (subject !== this.subject) return;
    if (!cycle) return this.close();
    this.cycle = cycle;
    write(this.place, cycle.title);
    for (const part of [this.code, this.samples]) part.replaceChildren();
    this.lines = cycle.stages.map(({ code }) => element("li", "", this.code, code));
    this.bars = cycle.samples.map((name) => {
      element("span", "", this.samples, name).title = name;
      return element("b", "", this.samples);
    });
    this.player.start(cycle.stages.length);
    stage.view.repaint();
  }

  tick(seconds, calm) {
    const { player, cycle } = this;
    if (!cycle) return false;
    const played = player.advance(seconds / cycle.stages[player.part].seconds, calm);
    const done = Math.min(1, played / MOVES_UNTIL);
    const now = cycle.stages[player.part];
    const then = cycle.stages[player.part - 1] ?? cycle.start;
    for (const [k, line] of this.lines.entries()) line.setAttribute("aria-current", k === player.part);
    write(this.story, now.sentence);

    const { picture } = this.stage;
    const routes = now.walks.map((picks) => picture.ground.route(picks));
    const at = done * Math.max(...routes.map((route) => route.length));
    const solution = now.first && done < 0.5 ? now.first : now.solution;
    const drawn = [player.part, now.changesTrails && done, solution === now.solution].join();
    if (drawn !== this.drawn) {
      this.drawn = drawn;
      this.still = { trails: this.trails(then, now, done, at), ...solution };
      this.fillBars(then, now, done);
      this.stage.explain({ keys: now.keys, notes: cycle.notes });
    }
    picture.show(this.still, { ants: this.ants(now, routes, done, at), rims: this.rims(now, at) });
    return player.moving;
  }

  fillBars(then, now, done) {
    for (const [k, bar] of this.bars.entries()) {
      const before = then.readings[k];
      const after = now.readings[k];
      bar.style.setProperty("--share", `${100 * mix(then.levels[k], now.levels[k], done)}%`);
      write(bar, before === after ? `τ = ${after}` : `τ = ${before} → ${after}`);
    }
  }

  // The ants of this stage. They set out one after another, or those on one route would hide each other.
  ants(now, routes, done, at) {
    const { ground } = this.stage.picture;
    let track = null;
    if (now.lays === "way") track = tracks.laying(ground, routes.length);
    else if (!now.lays && done < 1) track = tracks.passing(ground, Math.floor(at) - 1);
    const large = routes.length === 1;
    return routes.map((route, k) => ({ route, at: Math.max(0, at - k / routes.length), large, track }));
  }

  // The fresh pheromone round each component that a depositing ant has passed.
  rims(now, at) {
    if (now.lays !== "picks") return [];
    const passed = new Set(now.walks.flatMap((picks) => picks.slice(0, Math.floor(at) + 1)));
    return [...passed].map((component) => ({
      component,
      before: this.before.glow[component],
      now: this.still.trails.glow[component],
    }));
  }

  // The trails on their way from one stage's to the next. Where one ant lays alone, each grows as the ant comes by.
  trails(then, now, done, at) {
    const before = strengths(then.trails);
    const after = strengths(now.trails);
    this.before = before;
    const laysAlone = now.lays && now.walks.length === 1;
    const stops = new Map(laysAlone ? now.walks[0].map((pick, stop) => [pick, stop]) : []);
    const grown = (...ends) => {
      if (!ends.every((end) => stops.has(end))) return done;
      const reached = Math.max(...ends.map((end) => stops.get(end)));
      return Math.max(0, Math.min(1, at - reached));
    };
    const glow = after.glow.map((value, k) => mix(before.glow[k], value, grown(k)));
    const strength = after.strength.map((value, k) => mix(before.strength[k], value, grown(after.from[k], after.to[k])));
    return { ...after, glow, strength };
  }
}
