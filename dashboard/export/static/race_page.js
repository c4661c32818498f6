// A lesson of the site that plays a race.

import { lessonOnPage } from "./lesson.js";
import { openPlayback } from "./playback.js";

export async function start(data) {
  const playback = await openPlayback(data, () => {
    const { recording } = playback;
    // A close-up of the last cycle is no run to the end.
    if (recording.status === "finished" && !recording.isCloseUp()) lesson.answer();
  });
  const lesson = lessonOnPage((stage) => {
    if (stage === "answer") return;
    playback.order((recording) => recording.reset());
    playback.open(stage === "instruction" ? data.opens : "");
    if (stage === "instruction" && !data.opens) playback.order((recording) => recording.run());
  });
}
