// The live view's source of frames in a page that has no server: what recording.py has recorded.

import { format, unpack } from "../../live/static/common.js";
import { base64, inflate } from "./packing.js";

export async function openRecording({ race, frames, shades, closeUps, attempts }) {
  const unpacked = await Promise.all([inflate(race).json(), inflate(frames).json(), inflate(shades).arrayBuffer()]);
  return new Recording(...unpacked, closeUps, attempts && (await inflate(attempts).json()));
}

// `shown` and `head` are places in the list of frames: the one on show, and the furthest that the curves reach.
class Recording {
  constructor({ config, problem, curves }, frames, shades, closeUps, attempts) {
    this.config = config;
    this.problem = problem;
    this.curves = curves;
    this.frames = frames;
    this.closeUps = closeUps;
    this.attempts = attempts;
    this.last = frames.length - 1;
    restoreShades(frames, new Uint8Array(shades));
    for (const curve of Object.values(curves)) curve.numbers = unpack(curve.rows, Float64Array);

    this.seconds = 20; // for the whole run
    this.isCloseUp = () => false;
    this.shown = 0;
    this.head = 0;
    this.running = false;
    this.version = 0;
    this.epoch = 0;
    this.lastRun = 0;
  }

  get status() {
    if (this.running) return "running";
    if (this.shown === this.last) return "finished";
    return this.head ? "paused" : "ready";
  }

  // The orders of the buttons

  run() {
    if (this.running) return;
    this.cutAt(this.shown === this.last ? 0 : this.shown);
    this.position = this.frames[this.shown].head;
    this.clock = performance.now();
    this.running = true;
    this.lastRun = this.version;
  }

  pause() {
    this.running = false;
    this.version++;
  }

  reset() {
    this.running = false;
    this.cutAt(0);
  }

  // To the next frame that can be shown, forwards with 1 and backwards with -1.
  step(direction) {
    const stops = this.stops().filter((stop) => direction * (stop - this.shown) > 0);
    this.show(stops.at(direction > 0 ? 0 : -1) ?? this.shown);
  }

  // What the view asks of its source

  async look(position) {
    const distance = (stop) => Math.abs(this.frames[stop].head - position);
    this.show(this.stops().reduce((best, stop) => (distance(stop) < distance(best) ? stop : best)));
  }

  async frameAfter(last) {
    if (this.running) this.advance();
    else if (last?.version === this.version) return null;
    const recorded = this.frames[this.shown];
    const colonies = Object.keys(recorded.colonies).map((letter) => [letter, this.colony(letter, last)]);
    return {
      ...recorded,
      version: this.version,
      epoch: this.epoch,
      status: this.status,
      lastRun: this.lastRun,
      head: this.frames[this.head].head,
      reach: this.frames[this.last].head,
      problem: this.problem,
      colonies: Object.fromEntries(colonies),
    };
  }

  async ask(name, { colony, ant, first, picks }) {
    if (name === "be-the-ant") return { answer: this.attempt(picks), refusal: "" };
    if (name === "pause") {
      this.pause();
      return { answer: { version: this.version }, refusal: "" };
    }
    if (name === "watch") {
      const stops = this.stops(true);
      this.show(stops.findLast((stop) => stop <= this.shown) ?? stops[0]);
      return { answer: { version: this.version }, refusal: "" };
    }
    const closeUp = this.closeUpAt(this.shown)?.[colony];
    if (!closeUp) return {};
    if (name === "one-cycle") return { answer: await inflate(closeUp.cycle).json(), refusal: "" };
    return stepsFrom(closeUp.walks[ant], first);
  }

  // Its own workings

  // The user's solution after those picks. One that is no candidate is left out.
  attempt(wanted) {
    const keyOf = (picks) => picks.toSorted((a, b) => a - b).join();
    const picks = [];
    for (const pick of wanted) {
      if (keyOf([...picks, pick]) in this.attempts) picks.push(pick);
    }
    return { ...this.attempts[keyOf(picks)], picks };
  }

  closeUpAt(stop) {
    return this.closeUps[this.frames[stop].head];
  }

  // The frames that can be shown. A close-up has only a few.
  stops(closeUp = this.isCloseUp()) {
    const all = [...this.frames.keys()].slice(1);
    return closeUp ? all.filter((stop) => this.closeUpAt(stop)) : all;
  }

  show(stop) {
    this.pause();
    this.shown = stop;
    this.head = Math.max(this.head, stop);
  }

  cutAt(stop) {
    if (stop < this.head) this.epoch++;
    this.shown = stop;
    this.head = stop;
    this.version++;
  }

  // Time in which the tab was hidden is not made up in a rush.
  advance() {
    const now = performance.now();
    const passed = Math.min(0.5, (now - this.clock) / 1000);
    this.clock = now;
    this.position += (passed / this.seconds) * this.frames[this.last].head;
    this.shown = Math.max(1, this.frames.findLastIndex((frame) => frame.head <= this.position));
    this.head = this.shown;
    this.running = this.shown < this.last;
    this.version++;
  }

  // A colony's part of a frame, with the rows and the clouds that the frame `last` had not brought yet.
  colony(letter, last) {
    const shown = this.frames[this.shown].colonies[letter];
    const atHead = this.frames[this.head].colonies[letter];
    const sent = last?.epoch === this.epoch ? last.colonies[letter].sent : 0;
    const { numbers, clouds } = this.curves[letter];
    const rows = rowsBetween(numbers, this.config.columns, sent, atHead.cycle);
    const walks = this.closeUpAt(this.shown)?.[letter].walks;
    return {
      ...shown,
      sent: atHead.cycle,
      rows: base64(new Uint8Array(rows.buffer)),
      last: atHead.last,
      restarts: atHead.restarts,
      clouds: clouds.filter(({ cycle }) => cycle > sent && cycle <= atHead.cycle),
      heat: { ...shown.heat, shades: base64(shown.heat.bytes) },
      recordedAnts: walks && Object.keys(walks).map(Number),
    };
  }
}

// The rows after the cycle `from`, up to the cycle `to`. A row begins with its cycle.
function rowsBetween(numbers, width, from, to) {
  const after = (cycle) => {
    let place = 0;
    while (place < numbers.length && numbers[place] <= cycle) place += width;
    return place;
  };
  return numbers.slice(after(from), after(to));
}

// Each heatmap was recorded as its difference from the colony's one before.
function restoreShades(frames, differences) {
  const before = {};
  let offset = 0;
  for (const frame of frames) {
    for (const [letter, { heat }] of Object.entries(frame.colonies)) {
      const [rows, columns] = heat.shape;
      heat.bytes = differences.subarray(offset, offset + rows * columns);
      offset += rows * columns;
      if (before[letter]) addShades(heat, before[letter]);
      before[letter] = heat;
    }
  }
}

function addShades({ bytes, shape }, { bytes: oldBytes, shape: oldShape }) {
  const rows = Math.min(shape[0], oldShape[0]);
  const columns = Math.min(shape[1], oldShape[1]);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) bytes[row * shape[1] + column] += oldBytes[row * oldShape[1] + column];
  }
}

// An ant's walk with its steps from `first` to the end of that stretch.
async function stepsFrom(stretches, first) {
  if (!stretches) return {};
  const start = Math.max(...Object.keys(stretches).filter((step) => step <= first));
  const walk = await inflate(stretches[start]).json();
  const steps = walk.steps.slice(first - start);
  if (steps.length) return { answer: { ...walk, steps }, refusal: "" };
  return { refusal: `The recording holds only the first ${format(start + walk.steps.length)} picks of this long walk.` };
}
