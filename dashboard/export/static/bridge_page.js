// The double bridge on the site, with a lesson or without. Its lists choose among the recorded experiments.

import { mount } from "../../live/static/bridge.js";
import { lessonOnPage } from "./lesson.js";
import { inflate } from "./packing.js";

export async function start({ scenes }) {
  const settings = document.querySelector(".settings");
  const lists = [...settings.querySelectorAll("select")];
  const asSet = lists.map((list) => list.selectedIndex);
  let trial = 0;
  let latest;

  async function show() {
    const trials = scenes[lists.map((list) => list.selectedIndex).join()];
    const turn = inflate(trials[trial % trials.length]).json();
    latest = turn;
    const scene = await turn;
    if (turn !== latest) return;
    const secret = Boolean(lesson) && lesson.stage !== "answer";
    settings.disabled = secret; // the lesson's answer is about its own settings
    mount({
      parentElement: document.querySelector(".bridge"),
      data: { ...scene, waiting: lesson?.stage === "question", secret },
      setTriggerValue: () => lesson?.answer(),
    });
  }

  const lesson = lessonOnPage((stage) => {
    if (stage === "question") {
      trial = 0;
      lists.forEach((list, k) => (list.selectedIndex = asSet[k]));
    }
    show();
  });
  settings.onchange = show;
  settings.querySelector("button").onclick = () => {
    trial++;
    show();
  };
  await show();
}
