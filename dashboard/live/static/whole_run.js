// The picture at the run's pace: the trails and the best so far. Ants are far too fast to see at that pace,
// so a few of them retrace their picks slowly, and every few seconds those of a newer cycle take over.

import { stopsAfter } from "./ants.js";
import { format, strengths } from "./common.js";

const SECONDS = 4; // that the ants of one cycle stay
const SPEED = 0.2; // widths of the picture a second

export class WholeRun {
  constructor(stage) {
    Object.assign(this, { stage, walked: Infinity });
  }

  update({ frame, problem, config }) {
    this.running = frame.status === "running";
    const colonies = Object.values(frame.colonies);
    this.stills = colonies.map(({ trails, best }) => ({ trails: strengths(trails), best: best?.picks, gauges: best?.gauges }));
    const source = [config.token, frame.epoch, this.running || frame.shown].join();
    if (this.walked > SECONDS || source !== this.source) {
      Object.assign(this, { source, walkers: colonies, walked: this.running ? 0 : SECONDS / 3 });
    }
    const [{ walks, cycle }] = this.walkers;
    const ants = colonies.length > 1 ? "some of the ants, slowed down" : `${walks.length === 1 ? "an ant" : `${walks.length} ants`} of cycle ${format(cycle)}, slowed down`;
    const keys = [...problem.keys.ground, ...problem.keys.trail, ...(frame.shown ? problem.keys.best : []), ...(walks.length ? [["ant", ants]] : [])];
    const notes = colonies.map((colony) => colony.trails.note).sort((a, b) => b.length - a.length);
    this.stage.explain(keys, `${notes[0]} ${problem.note}`.trim());
  }

  tick(seconds, calm) {
    if (this.running) this.walked += seconds;
    this.stage.pictures.forEach((picture, k) => {
      const { ground } = picture;
      const ants = (calm && this.running ? [] : this.walkers[k].walks).map((picks, nth) => {
        const route = ground.route(picks, false).slice(ground.problem.tour ? 0 : 1);
        return { route, at: stopsAfter(route, (this.walked + nth / 9) * SPEED * Math.min(ground.width, 1.5 * ground.height)) };
      });
      picture.show(this.stills[k], { ants });
    });
    return this.running;
  }
}
