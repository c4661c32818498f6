// The report's picture: the live view with one frame, of which it shows the scoreboard and the ants and trails.

import { View } from "../../live/static/view.js";

export function start({ config, frame }) {
  const whole = { ...config, token: "report", version: Infinity, opens: ["", ""], modes: {}, charts: [], panels: ["picture"], actions: {} };
  const source = { frameAfter: async (last) => (last ? null : frame) };
  new View(document.getElementById("picture"), null, whole).configure(whole, source, () => {});
}
