// Watch one cycle: its stages in turn, with the line of pseudo-code that is running lit beside them.

import { element, strengths, write } from "./common.js";
import { Player } from "./player.js";

const MOVES_UNTIL = 0.75; // the rest of a stage's time is for looking at its outcome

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

  async update({ frame, config, problem }) {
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
    stage.explain(cycle.keys, `${cycle.note} ${problem.note}`.trim());
    this.player.start(cycle.stages.length);
    stage.view.repaint();
  }

  tick(seconds, calm) {
    const { player, cycle, stage: { picture } } = this;
    if (!cycle) return false;
    const done = Math.min(1, player.advance(seconds / cycle.stages[player.part].seconds, calm) / MOVES_UNTIL);
    const now = cycle.stages[player.part];
    const then = cycle.stages[player.part - 1] ?? cycle.start;
    this.lines.forEach((line, k) => line.setAttribute("aria-current", k === player.part));
    write(this.story, now.sentence);

    const mix = (from, to) => to.map((value, k) => from[k] + done * (value - from[k]));
    const changing = now.changesTrails;
    const solution = now.first && done < 0.5 ? now.first : now.solution;
    const drawn = [player.part, changing && done, solution === now.solution].join();
    if (drawn !== this.drawn) {
      const [from, to] = [strengths(then.trails), strengths(now.trails)];
      const trails = { ...to, glow: mix(from.glow, to.glow), strength: mix(from.strength, to.strength) };
      Object.assign(this, { drawn, still: { trails, ...solution } });
      mix(then.levels, now.levels).forEach((level, k) => this.bars[k].style.setProperty("--share", `${100 * level}%`));
      this.bars.forEach((bar, k) => write(bar, `τ = ${[...new Set([then.readings[k], now.readings[k]])].join(" → ")}`));
    }
    const routes = now.walks.map((picks) => picture.ground.route(picks));
    const at = done * Math.max(...routes.map((route) => route.length));
    // They set out one after another, or those on one route would hide each other.
    const followed = routes.length === 1;
    const track = followed || done < 1 ? now.track : 0;
    const ants = routes.map((route, k) => ({ route, at: Math.max(0, at - k / routes.length), followed, track }));
    picture.show(this.still, { ants });
    return player.moving;
  }
}
