// The picture at the run's pace: the trails and the best so far. Ants are far too fast to see at that pace,
// so a few of them retrace their first picks slowly. After some seconds, each gives way to an ant of the newest cycle.

import { stopsAfter, tracks } from "./ants.js";
import { strengths } from "./common.js";

const LIFE = 5; // seconds that an ant stays
const FADE = 0.4; // seconds that it takes to come and to go
const SPEED = 0.16; // widths of the picture a second

export class WholeRun {
  constructor(stage) {
    Object.assign(this, { stage, clock: 0 });
  }

  update({ frame, config }) {
    this.running = frame.status === "running";
    this.colonies = Object.values(frame.colonies);
    this.stills = this.colonies.map(({ trails, best, outsideCore }) => ({
      trails: strengths(trails),
      best: best?.picks,
      gauges: best?.gauges,
      blocked: outsideCore,
    }));
    const source = [config.token, frame.epoch, this.running || frame.shown].join();
    if (source !== this.source) Object.assign(this, { source, walkers: this.colonies.map(() => []) });
    this.stage.explain(frame.caption);
  }

  tick(seconds, calm) {
    if (this.running) this.clock += seconds;
    this.stage.pictures.forEach((picture, k) => {
      const { ground } = picture;
      const walks = (calm && this.running ? [] : this.colonies[k].walks).slice(0, ground.roomy ? Infinity : 3);
      const ants = walks.map((newest, nth) => {
        const time = this.clock + (LIFE * (nth + 0.5)) / walks.length;
        const life = Math.floor(time / LIFE);
        const age = time % LIFE;
        if (this.walkers[k][nth]?.life !== life) this.walkers[k][nth] = { life, picks: newest };
        const route = ground.route(this.walkers[k][nth].picks, false);
        const at = stopsAfter(route, age * SPEED * Math.min(ground.width, 1.5 * ground.height));
        const opacity = this.running ? Math.min(1, age / FADE, (LIFE - age) / FADE) : 1;
        return { route, at, opacity, track: !ground.walked && ground.roomy && tracks.passing(ground, Infinity) };
      });
      picture.show(this.stills[k], { ants });
    });
    return this.running;
  }
}
