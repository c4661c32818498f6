// Films a recording as a GIF. The page that holds this lies unseen in the live page, to which it posts its progress
// and then the file.

import { stillOf } from "../../live/static/still.js";
import { View } from "../../live/static/view.js";
import { Gif } from "./gif.js";
import { unpackPlotly } from "./playback.js";
import { openRecording } from "./recording.js";

const MOST_FRAMES = 50;
const SECONDS = 9; // for the whole run
const LONGEST_FRAME = 1;
const LAST_FRAME = 4; // long enough to read the outcome, before it begins again

// A view that paints only when it is told to.
class FilmedView extends View {
  loop() {}
}

export async function start(data) {
  try {
    parent.postMessage({ file: await film(data) }, "*");
  } catch (error) {
    parent.postMessage({ fault: "This browser could not draw the GIF." }, "*");
    throw error;
  }
}

async function film(data) {
  const [recording] = await Promise.all([openRecording(data), unpackPlotly(), document.fonts.load('1em "Source Sans"')]);
  const config = { ...recording.config, token: "film", opens: ["", ""], modes: {}, panels: ["picture", "best"], actions: {} };
  const view = new FilmedView(document.querySelector("main"), window.Plotly, config);
  view.root.classList.add("still");
  view.configure(config, recording, () => {});
  await view.stage.enter("");

  const stops = evenStops(recording.frames);
  const seconds = Math.min(LONGEST_FRAME, SECONDS / stops.length);
  let gif;
  for (const [k, stop] of stops.entries()) {
    const isLast = stop === stops.at(-1);
    recording.show(stop);
    view.take({ ...(await recording.frameAfter(view.frame)), status: isLast ? "finished" : "running" });
    view.stage.mode.clock = k * seconds; // the ants walk by the film's time
    view.stage.ticked = 0;
    await view.paint();
    if (!gif) await view.paint(); // the first painting settles the layout
    const canvas = await stillOf(view.root.parentElement, 1);
    gif ??= new Gif(canvas.width, canvas.height);
    gif.add(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height), isLast ? LAST_FRAME : seconds);
    parent.postMessage({ progress: `Drawing frame ${k + 1} of ${stops.length}. Keep this tab in view.` }, "*");
  }
  return gif.blob();
}

// The frames to film: the first cycle's, and then some that are evenly spaced, so that the film's pace is steady.
function evenStops(frames) {
  const end = frames.at(-1).head;
  const longestStep = Math.max(...frames.slice(1).map((frame, k) => frame.head - frames[k].head));
  const step = longestStep * Math.ceil(end / longestStep / MOST_FRAMES);
  const stops = new Set([1]);
  for (let position = step; position < end; position += step) stops.add(frames.findIndex((frame) => frame.head >= position));
  return [...stops.add(frames.length - 1)];
}
