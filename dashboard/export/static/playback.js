// Plays a recording in the live view, with the buttons that Streamlit gives it on the live page.

import { button, element, reducedMotion } from "../../live/static/common.js";
import { View } from "../../live/static/view.js";
import { inflate } from "./packing.js";
import { openRecording } from "./recording.js";

const FRAME_MILLISECONDS = 40;
const RECORDED_CLOSE_UPS = ["one-ant", "one-cycle"];
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

// A page that holds only a race plays it at once. Plotly takes longer to start than all the rest, so it comes last.
export async function start(data) {
  const playback = await openPlayback({ ...data, running: !reducedMotion() });
  await playback.addAxes();
}

// `panels` are the only ones to show, and with `running` the first frame already moves.
// `settled` hears when the race comes to rest.
export async function openPlayback({ recording, paces, pace, panels = [], running = false }, settled = () => {}) {
  const [source] = await Promise.all([openRecording(recording), document.fonts.load('1em "Source Sans"')]);
  source.seconds = pace;
  if (running) source.run();
  return new Playback(source, paces, panels, settled);
}

// A site's pages share one file of Plotly, and a page that stands alone holds its own.
export async function unpackPlotly() {
  const packed = document.getElementById("plotly");
  if (packed) element("script", "", document.head, await inflate(packed.textContent).text());
}

class Playback {
  constructor(recording, paces, panels, settled) {
    this.recording = recording;
    this.settled = settled;
    this.starts = 0; // the view enters a mode anew whenever this changes
    this.root = document.querySelector(".playback");
    this.config = {
      ...recording.config,
      token: "recording",
      version: 0,
      interval: FRAME_MILLISECONDS,
      opens: ["", ""],
      panels,
      actions: {},
    };
    this.makeButtons(paces);
    this.Plotly = window.Plotly ?? {};
    this.view = new View(this.root, this.Plotly, this.config);
    recording.isCloseUp = () => RECORDED_CLOSE_UPS.includes(this.view.stage.name);
    this.open("");
    this.adaptRewind(this.view.rewind.slider);
  }

  // Until then the curves are drawn without their axes.
  async addAxes() {
    while (!this.view.root.dataset.status) await new Promise(requestAnimationFrame);
    await unpackPlotly();
    Object.assign(this.Plotly, window.Plotly);
    this.view.repaint();
  }

  // Enters a way of watching, as a lesson does.
  open(mode) {
    this.starts++;
    this.view.configure({ ...this.config, opens: [mode, this.starts] }, this.recording, this.settled);
  }

  order(give) {
    give(this.recording);
    this.view.hurry();
  }

  makeButtons(paces) {
    const row = element("div", "buttons", this.root.querySelector(".transport"));
    row.parentElement.prepend(row);
    const orders = {
      Run: (recording) => recording.run(),
      Pause: (recording) => recording.pause(),
      Step: (recording) => recording.step(1),
      Reset: (recording) => recording.reset(),
    };
    for (const [label, give] of Object.entries(orders)) button(row, label, () => this.order(give)).className = label.toLowerCase();
    const list = element("select", "", row);
    list.ariaLabel = "Pace";
    list.title = "How long the whole run takes";
    for (const [seconds, label] of paces) list.add(new Option(`Pace: ${label}`, seconds));
    list.value = this.recording.seconds;
    list.onchange = () => (this.recording.seconds = Number(list.value));
  }

  // An arrow key would move the slider by one cycle, from where it would snap back to the same frame.
  adaptRewind(slider) {
    slider.parentElement.title = "Drag to any recorded cycle.";
    slider.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.order((recording) => recording.step(ARROWS[event.key]));
    };
  }
}
