// Leads through a lesson of the site: predict, watch, and read the answer. banner.py has written all its words.

const NO_PREDICTION = -1;

// Gives null on a page that has no lesson. `changed` hears each new stage: question, instruction or answer.
export function lessonOnPage(changed) {
  const root = document.querySelector(".lesson");
  return root && new Lesson(root, changed);
}

class Lesson {
  constructor(root, changed) {
    this.root = root;
    this.changed = changed;
    this.choice = NO_PREDICTION;
    root.querySelectorAll(".choices button").forEach((button, place) => (button.onclick = () => this.predict(place)));
    for (const button of root.querySelectorAll(".reveal")) button.onclick = () => this.answer();
    root.querySelector(".again").onclick = () => this.startOver();
    root.dataset.ready = "";
  }

  get stage() {
    return this.root.dataset.stage;
  }

  predict(choice) {
    this.choice = choice;
    this.enter("instruction");
  }

  answer() {
    if (this.stage !== "answer") this.enter("answer");
  }

  startOver() {
    this.choice = NO_PREDICTION;
    this.enter("question");
  }

  enter(stage) {
    this.root.dataset.stage = stage;
    for (const part of this.root.querySelectorAll("[data-shown]")) part.hidden = part.dataset.shown !== `${stage} ${this.choice}`;
    this.root.scrollIntoView({ block: "nearest" }); // on a phone, the answer may have come far above
    this.changed(stage);
  }
}
