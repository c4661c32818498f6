// Watch one ant: before each pick the wheel turns, then the ant walks to what it drew.

import { tracks } from "./ants.js";
import { button, element, strengths, write } from "./common.js";
import { Player } from "./player.js";
import { Wheel } from "./wheel.js";

// The moments of a pick, as shares of its time.
const WHEEL_STOPS = 0.35;
const ANT_LEAVES = 0.45;
const ANT_ARRIVES = 0.8;

const SLOWEST_PICK_SECONDS = 3;
const SINGLE_PICK_SECONDS = 1.2; // after Next pick
const WALK_SECONDS = 20; // about what a long walk takes once it has sped up
const STEPS_AHEAD = [0, 1, 2, 3, 4, 5]; // that should have come from the server

export class OneAnt {
  static order = "watch";

  constructor(stage) {
    this.stage = stage;
    const head = element("div", "lead", stage.guide);
    stage.colonyChooser(head);
    const label = element("label", "", head, "Ant ");
    this.number = Object.assign(element("input", "", label), { type: "number", min: 1, value: 1 });
    this.number.onchange = () => stage.view.repaint();
    this.place = element("b", "", head);
    const bestAnt = button(head, "Best ant", () => {
      this.number.value = (this.walk?.winner ?? 0) + 1;
      stage.view.repaint();
    });
    bestAnt.title = "Follow the ant that did best in this cycle.";
    this.wheel = new Wheel(stage.guide);
    this.story = element("p", "telling", stage.guide);
    this.situation = element("span", "", this.story);
    this.outcome = element("b", "", this.story);
    this.player = new Player(stage.guide, "pick", () => stage.animate());
  }

  close() {
    for (const { root } of this.stage.pictures) {
      delete root.dataset.ant;
      delete root.dataset.picks;
    }
    this.subject = null;
  }

  update({ frame, config, problem, look }) {
    const { letter } = this.stage.picture;
    const { ants } = config.colonies[letter];
    const typed = Math.round(this.number.valueAsNumber) || 1;
    const ant = this.onOffer(Math.max(1, Math.min(ants, typed)) - 1, frame.colonies[letter].recordedAnts);
    if (ant + 1 !== typed && frame.colonies[letter].recordedAnts) this.number.value = ant + 1;
    const subject = [config.token, frame.epoch, letter, frame.colonies[letter].cycle, ant].join();
    Object.assign(this, { look, problem });
    if (subject === this.subject || !frame.shown || frame.asStored) return;
    this.close();
    Object.assign(this.number, { max: ants, value: ant + 1 });
    Object.assign(this, { subject, ant, walk: null, steps: [], asking: null, step: null });
    this.ask(0);
  }

  // A recording holds only some ants. In place of another comes the next of those, in the direction that the number moved.
  onOffer(wanted, recorded) {
    if (!recorded || recorded.includes(wanted)) return wanted;
    const lower = recorded.findLast((ant) => ant < wanted);
    const higher = recorded.find((ant) => ant > wanted);
    return wanted > this.ant ? (higher ?? lower) : (lower ?? higher);
  }

  // Fetches the walk's steps from `first` on. A long walk comes a stretch at a time.
  async ask(first) {
    const { subject, ant, stage } = this;
    if (this.asking === subject) return;
    this.asking = subject;
    const answer = await stage.view.ask("one-ant", { colony: stage.picture.letter, ant, first });
    if (subject !== this.subject) return;
    this.asking = null;
    if (!answer) {
      if (!this.walk) this.subject = null; // so that the next frame asks again
      return;
    }
    for (const [k, step] of answer.steps.entries()) this.steps[first + k] = step;
    if (!this.walk) this.begin(answer);
    stage.animate();
  }

  begin(walk) {
    const { stage } = this;
    this.walk = { ...walk, trails: strengths(walk.trails) };
    this.player.start(walk.picks.length + 1);
    // A lesson on one ant speaks of the first wheel, so there the ant waits after its first pick.
    if (stage.view.config.opens[0] === "one-ant") this.player.playTo(1);
    this.wheel.explain(walk.terms);
    stage.explain({ keys: walk.keys, notes: walk.trails.notes });
    stage.view.repaint();
  }

  tick(seconds, calm) {
    const { player, walk, steps } = this;
    if (!walk) return false;
    const done = player.advance(steps[player.part] ? seconds / this.pickSeconds : 0, calm);
    const k = player.part;
    const missing = STEPS_AHEAD.find((ahead) => k + ahead < player.count && !steps[k + ahead]);
    if (missing !== undefined) this.ask(k + missing);
    if (steps[k]) this.draw(k, steps[k], done);
    return player.moving || !steps[k];
  }

  // The first picks are slow enough to read. A long walk then speeds up, to end in about half a minute.
  get pickSeconds() {
    const { onward, count, part } = this.player;
    if (!onward) return SINGLE_PICK_SECONDS;
    const speedingUp = SLOWEST_PICK_SECONDS * 0.7 ** (part - 1);
    return Math.min(SLOWEST_PICK_SECONDS, Math.max(WALK_SECONDS / count, speedingUp));
  }

  // Draws step k, of which the share `done` has passed.
  draw(k, step, done) {
    const arrived = done >= ANT_ARRIVES;
    const last = k === this.walk.picks.length;
    if (step !== this.step) {
      this.wheel.load(step);
      this.wheel.root.classList.toggle("over", last);
      write(this.situation, step.situation);
      write(this.outcome, step.outcome);
    }
    if (step !== this.step || arrived !== this.arrived) this.setStill(k, step, arrived);
    Object.assign(this, { step, arrived });
    this.story.setAttribute("aria-live", this.player.onward ? "off" : "polite");
    this.outcome.style.visibility = last || done >= WHEEL_STOPS ? "" : "hidden";
    if (!last) this.wheel.paint(Math.min(1, done / WHEEL_STOPS), this.look);
    this.drawAnt(k, step, done);
  }

  // Sets what stands still in the picture while the ant walks: the trails, and the picks so far.
  setStill(k, step, arrived) {
    const { walk } = this;
    const picks = walk.picks.slice(0, arrived ? k + 1 : k);
    this.still = {
      trails: step.trails ? strengths(step.trails) : walk.trails,
      picks,
      complete: arrived && k === walk.picks.length,
      ...(arrived ? step.after : step.before),
    };
    write(this.place, this.still.place);
    Object.assign(this.stage.picture.root.dataset, { ant: this.ant, picks: picks.join() });
  }

  drawAnt(k, step, done) {
    const { picture } = this.stage;
    const { ground } = picture;
    const route = [ground.nest, ...ground.route(this.walk.picks)];
    const part = Math.max(0, Math.min(1, (done - ANT_LEAVES) / (ANT_ARRIVES - ANT_LEAVES)));
    const walked = part * part * (3 - 2 * part); // it sets off and stops gently
    const track = k > 0 && !this.arrived ? tracks.followed(ground, k) : null;
    const ant = { route, at: k + walked, large: true, track };
    const odds = { from: k > 0 ? route[k] : null, slices: step.slices, fade: walked };
    picture.show(this.still, { ants: [ant], odds });
  }
}
