// The trade-off map on the site. In a lesson it stays hidden until the prediction is made.

import { TradeOffMap } from "../../live/static/trade_off.js";
import { lessonOnPage } from "./lesson.js";

export function start({ map }) {
  const parent = document.querySelector("main.map");
  let view;

  function follow(stage) {
    if (stage === "question") {
      parent.replaceChildren();
      view = null;
      return;
    }
    view ??= new TradeOffMap(parent);
    view.show(map);
  }

  if (!lessonOnPage(follow)) follow("answer");
}
