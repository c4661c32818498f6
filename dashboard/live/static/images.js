// Buttons that download the race's figure as an image.

import { address, element, loadPlotly } from "./common.js";

export function mount({ parentElement, data }) {
  parentElement.antlabToken = data.token;
  if (parentElement.querySelector(".antlab-images")) return; // a button made anew would lose a click under way
  const row = element("div", "antlab-images", parentElement);
  for (const format of ["png", "svg"]) {
    const button = element("button", "", row, `Charts as ${format.toUpperCase()}`);
    button.onclick = async () => {
      const asked = fetch(address(`figure/${parentElement.antlabToken}`));
      const [Plotly, response] = await Promise.all([loadPlotly(data.plotly), asked]);
      const figure = await response.json();
      const size = { width: 1300, height: figure.layout.height, scale: format === "png" ? 2 : 1 };
      await Plotly.downloadImage(figure, { format, filename: "antlab-charts", ...size });
    };
  }
}
