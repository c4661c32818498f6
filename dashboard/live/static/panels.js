// The parts of the live view that are plain elements: the scoreboard, the knapsack and the rewind bar.

import { element, format, panel, write } from "./common.js";

export class Scoreboard {
  constructor(parent) {
    this.root = element("div", "scores", parent);
  }

  paint({ frame, config }) {
    const letters = Object.keys(config.colonies);
    if (letters.join() !== this.letters) {
      this.letters = letters.join();
      this.root.replaceChildren();
      this.root.dataset.count = letters.length;
      this.cards = letters.map((letter) => {
        const card = element("div", "score", this.root);
        card.style.setProperty("--colour", config.colonies[letter].colour);
        return Object.fromEntries(["label", "profit", "gap", "story"].map((name) => [name, element("span", name, card)]));
      });
    }
    letters.forEach((letter, k) => {
      const [card, { best, cycle, phases, open, resets }] = [this.cards[k], frame.colonies[letter]];
      const alone = letters.length === 1;
      write(card.label, `${alone ? "" : `${letter}: `}${config.colonies[letter].label}`);
      card.label.title = card.label.textContent;
      card.label.style.setProperty("--letters", card.label.title.length);
      write(card.profit, best?.profit ?? "–");
      const gap = best && `${best.gap} the ${best.reference ?? config.reference}`;
      write(card.gap, !best ? "" : letters.length < 3 ? gap : best.gap.replace("equal to", "no gap"));
      card.gap.title = gap ?? "";
      const restarts = resets.filter((reset) => reset <= cycle).length;
      const phase = phases.findLast(([first]) => first <= cycle)?.[1];
      const story = [
        best && `found in cycle ${format(best.cycle)}`,
        open < config.items ? `core of ${open}` : phase && `now in ${phase}`,
        restarts && `${restarts} restart${restarts > 1 ? "s" : ""}`,
      ];
      write(card.story, story.filter(Boolean).join(" · "));
    });
  }
}

export class Knapsack {
  constructor(parent) {
    this.panel = panel(parent, "knapsack", "", "");
    this.bars = element("div", "bars", this.panel.figure);
  }

  paint({ frame: { knapsack }, config }) {
    const several = Object.keys(config.colonies).length > 1;
    const owner = several && knapsack.count ? ` (${knapsack.letter})` : "";
    write(this.panel.heading, `Best knapsack${owner}${knapsack.count ? `: ${format(knapsack.count)} of ${format(config.items)} items` : ""}`);
    write(this.panel.meaning, knapsack.names || "Its items, and how full each resource is.");
    this.panel.meaning.title = knapsack.names;
    this.bars.style.setProperty("--colour", config.colonies[knapsack.letter].colour);
    this.bars.classList.toggle("many", config.resources.length > 6);
    if (this.bars.children.length !== config.resources.length) {
      this.bars.replaceChildren();
      this.fills = config.resources.map(() => {
        const bar = element("div", "bar", this.bars);
        const gauge = element("div", "gauge", bar);
        return { bar, level: element("i", "", gauge), share: element("b", "", gauge), name: element("span", "", bar) };
      });
    }
    this.fills.forEach(({ bar, level, share, name }, i) => {
      const [used, capacity] = [knapsack.used[i], config.capacities[i]];
      const percent = capacity ? (100 * used) / capacity : 0;
      level.style.height = `${percent}%`;
      write(share, `${format(Math.floor(percent * 10 + 1e-6) / 10, 1)}%`);
      write(name, config.resources[i]);
      bar.title = `${config.resources[i]}: ${format(used, 6)} of ${format(capacity, 6)}`;
    });
  }
}

export class Rewind {
  constructor(parent, look, released) {
    const row = element("div", "rewind", parent);
    const label = element("label", "", row);
    label.title = "Drag back to any cycle. Run or Step goes on from there, and the old curves stay as ghosts.";
    element("b", "", label, "Rewind");
    this.slider = Object.assign(element("input", "", label), { type: "range", min: 0, value: 0 });
    this.place = element("b", "place", row);
    this.status = element("span", "status", row);
    this.status.setAttribute("role", "status");
    this.pending = 0;
    this.slider.onpointerdown = () => (this.pressed = true);
    this.slider.onpointerup = this.slider.onpointercancel = this.slider.onblur = () => {
      this.pressed = false;
      released();
    };
    // One request at a time, and always the latest position last.
    this.slider.oninput = async () => {
      this.slider.value = Math.min(this.slider.valueAsNumber, this.head);
      this.touched = performance.now();
      if (this.pending++) return;
      for (let sent; sent !== this.slider.value; ) await look((sent = this.slider.value));
      this.pending = 0;
    };
  }

  get held() {
    return this.pressed || this.pending > 0 || performance.now() - this.touched < 300;
  }

  paint({ frame, config }) {
    this.head = frame.head;
    Object.assign(this.slider, { max: config.end, step: config.end % config.stride ? 1 : config.stride, disabled: !frame.head });
    if (!this.held && !(frame.status === "running" && frame.shown < frame.head)) this.slider.value = frame.shown;
    write(this.place, `${config.unit} ${format(frame.shown)} of ${format(config.end)}`);
    const words = {
      ready: frame.compiling ? "Press Run. Compiling the kernels meanwhile…" : "Ready: press Run.",
      starting: frame.compiling ? "Compiling the kernels: some seconds, once." : "Working on the first cycle…",
      paused: frame.shown < frame.head ? "Rewound: Run goes on from here." : "Paused: hover for values, drag to zoom.",
      finished: "Finished: hover for values, drag to zoom.",
      failed: "Stopped by an error.",
    };
    write(this.status, words[frame.status] ?? "");
  }
}
