// Be the ant: the user picks by clicking on the picture or in a list. Python says what may follow, and what it is worth.

import { button, element, write } from "./common.js";

// The user's best complete solution of each problem, for the best-so-far curve. It outlives a reset.
export const yourBest = new Map();

export class BeTheAnt {
  static order = "pause";

  constructor(stage) {
    this.stage = stage;
    this.place = element("b", "", element("div", "lead", stage.guide));
    this.list = element("div", "candidates", stage.guide);
    this.story = element("p", "telling", stage.guide);
    this.story.setAttribute("aria-live", "polite");
    const buttons = element("div", "player", stage.guide);
    button(buttons, "Undo", () => this.change((picks) => picks.slice(0, -1)));
    button(buttons, "Start again", () => this.change(() => []));
    this.queue = Promise.resolve();
  }

  close() {
    this.closed = true;
    for (const { box } of this.stage.pictures) box.onclick = null;
  }

  update({ problem }) {
    const { picture } = this.stage;
    picture.box.onclick = (event) => this.pick(picture.under(event));
    if (problem.id === this.problem?.id) return;
    Object.assign(this, { problem, attempt: null });
    this.change(() => []);
  }

  pick(component) {
    if (component !== null) this.change((picks) => [...picks, component]);
  }

  // One after another, so that quick clicks all count.
  change(edit) {
    this.queue = this.queue.then(async () => {
      const { problem } = this;
      const attempt = await this.stage.view.ask("be-the-ant", { picks: edit(this.attempt?.picks ?? []) });
      if (attempt && !this.closed && problem === this.problem) this.take(attempt);
    });
  }

  take(attempt) {
    const { problem, stage, list } = this;
    Object.assign(this, { attempt, pointed: null });
    write(this.place, attempt.place);
    write(this.story, attempt.sentence);
    const focused = list.contains(document.activeElement);
    list.replaceChildren();
    for (const [component, name, facts] of attempt.candidates) {
      const made = button(list, "", () => this.pick(component));
      element("b", "", made, name);
      element("span", "", made, facts);
      made.title = facts;
      made.onfocus = made.onpointerenter = made.onpointerleave = () => {
        this.pointed = made.matches(":hover, :focus-visible") ? component : null;
        stage.animate();
      };
    }
    if (focused) (list.firstChild ?? stage.guide.querySelector(".player button")).focus();
    const old = yourBest.get(problem.id);
    const isBetter = !old || (problem.minimize ? attempt.value < old.value : attempt.value > old.value);
    if (attempt.complete && attempt.value !== null && isBetter) yourBest.set(problem.id, attempt);
    stage.explain(attempt);
    stage.view.repaint();
  }

  tick() {
    const { attempt, pointed } = this;
    const { picture } = this.stage;
    if (!attempt) return false;
    const route = [picture.ground.nest, ...picture.ground.route(attempt.picks, attempt.complete)];
    picture.show(attempt, { pointed, ants: [{ route, at: route.length - 1, large: true }] });
    return false;
  }
}
