// Chooses the view's layout and the panels on show. layouts.css places them.

import { setData } from "./common.js";

// A close-up shows only the picture, and a lesson only its `chosen` panels. The search cloud comes on request.
export function arrange(root, panels, { closeUp, colonies, chosen }) {
  const figures = [...panels.querySelectorAll(":scope > [data-panel]")];
  const wanted = closeUp ? ["picture"] : chosen;
  for (const figure of figures) {
    const name = figure.dataset.panel;
    const place = wanted.indexOf(name);
    figure.classList.toggle("away", wanted.length ? place < 0 : name === "cloud");
    setData(figure, "place", place < 0 ? undefined : place + 1);
  }
  const ordinary = colonies > 1 ? "race" : "solo";
  const curves = figures.filter((figure) => figure.matches(".chart:not([data-panel=best])")).length;
  setData(root, "layout", closeUp ? "close-up" : chosen.length ? "lesson" : ordinary);
  setData(root, "colonies", colonies);
  setData(root, "chosen", wanted.length);
  root.style.setProperty("--colonies", colonies);
  root.style.setProperty("--curves", curves);
  root.style.setProperty("--curve-rows", Math.ceil((curves + 1) / 2));
  root.style.setProperty("--others", Math.max(1, wanted.length - 1));
}

// Lets the tiles in a box stand in as many columns as makes them largest, for tiles of that width over height.
export function tile(box, count, aspect) {
  const side = (across) => Math.min(box.clientWidth / across / aspect, box.clientHeight / Math.ceil(count / across));
  const options = Array.from({ length: count }, (_, k) => k + 1);
  box.style.setProperty("--across", options.reduce((best, across) => (side(across) > side(best) ? across : best)));
}
