// A file's cells as a grid, coloured by what each was taken for. A drag picks a block of them.
// A block is [top, left, bottom, right], with rows counted from 1 and columns from 0.

const COLOURS = ["#1f83d0", "#e06c00", "#009e73", "#cc79a7"];
const FIXED_COLOURS = { names: "#8a8f98", "closed roads": "#d62f2f" };

export default function ({ parentElement, data, setTriggerValue }) {
  const grid = (parentElement.antlabCells ??= new CellGrid(parentElement));
  grid.tell = (block) => setTriggerValue("picked", { block });
  grid.show(data);
}

class CellGrid {
  constructor(parent) {
    const root = parent.appendChild(element("div", "antlab-cells"));
    this.scroller = root.appendChild(element("div", "scroller"));
    this.scroller.tabIndex = 0;
    this.table = this.scroller.appendChild(element("table"));
    this.table.ariaLabel = "The file's cells";
    this.legend = root.appendChild(element("p", "legend"));
    this.table.onpointerdown = (event) => this.press(event);
    this.cells = [];
  }

  show(data) {
    const shown = JSON.stringify([data.letters, data.rows]);
    if (shown !== this.shown) this.build(data);
    this.shown = shown;
    this.colour(data);
    if (!this.dragging) this.outline(data.picked);
  }

  build({ letters, rows }) {
    const head = element("tr");
    head.append(element("th"));
    letters.forEach((letter, column) => {
      const heading = head.appendChild(element("th", "", letter));
      heading.append(element("small", "", `(${column + 1})`));
    });
    this.cells = [];
    const body = rows.map(([number, texts]) => {
      const row = element("tr");
      row.append(element("th", "", number));
      letters.forEach((letter, column) => {
        const cell = row.appendChild(element("td", "", texts[column] ?? ""));
        cell.dataset.cell = `${letter}${number}`;
        cell.spot = [number, column];
        this.cells.push(cell);
      });
      return row;
    });
    this.table.replaceChildren(head, ...body);
  }

  colour({ marks, hint }) {
    const roles = new Map();
    const single = new Map();
    const wide = [];
    let used = 0;
    for (const [role, ...block] of marks) {
      if (!roles.has(role)) roles.set(role, FIXED_COLOURS[role] ?? COLOURS[used++ % COLOURS.length]);
      if (block[0] === block[2] && block[1] === block[3]) single.set(`${block[0]},${block[1]}`, role);
      else wide.push({ role, block });
    }
    for (const cell of this.cells) {
      const role = single.get(`${cell.spot}`) ?? wide.findLast(({ block }) => holds(block, cell.spot))?.role;
      cell.dataset.role = role ?? "";
      cell.title = role ?? "";
      cell.style.setProperty("--role", roles.get(role) ?? "transparent");
    }
    this.table.classList.toggle("read", roles.size > 0);
    const keys = [...roles].map(([role, colour]) => {
      const key = element("span", "key", role);
      key.style.setProperty("--role", colour);
      return key;
    });
    this.legend.replaceChildren(...keys, element("span", "hint", hint));
  }

  outline(block) {
    for (const cell of this.cells) cell.classList.toggle("picked", Boolean(block) && holds(block, cell.spot));
  }

  press(down) {
    const first = down.target.spot;
    if (down.button || !first || down.pointerType === "touch") return; // a finger scrolls the grid
    down.preventDefault();
    let last = first;
    const block = () => [
      Math.min(first[0], last[0]),
      Math.min(first[1], last[1]),
      Math.max(first[0], last[0]),
      Math.max(first[1], last[1]),
    ];
    const before = this.cells.filter((cell) => cell.classList.contains("picked"));
    let pointer = down;
    const follow = () => {
      last = this.spotNear(pointer) ?? last;
      this.outline(block());
    };
    const scrolling = setInterval(() => {
      this.scrollTowards(pointer);
      follow();
    }, 60);
    this.dragging = true;
    this.table.setPointerCapture(down.pointerId);
    this.table.onpointermove = (event) => {
      pointer = event;
      follow();
    };
    this.table.onlostpointercapture = () => {
      clearInterval(scrolling);
      this.table.onpointermove = null;
      this.dragging = false;
      if (last !== first) {
        this.tell(block());
        return;
      }
      this.outline(null); // a click picks nothing
      for (const cell of before) cell.classList.add("picked");
    };
  }

  // The cell under the pointer, or the nearest one if the pointer has left the grid.
  spotNear({ clientX, clientY }) {
    const { left, top } = this.scroller.getBoundingClientRect();
    const x = Math.min(clientX, left + this.scroller.clientWidth - 4);
    const y = Math.min(clientY, top + this.scroller.clientHeight - 4);
    return document.elementFromPoint(x, y)?.spot;
  }

  scrollTowards({ clientX, clientY }) {
    const { left, top, right, bottom } = this.scroller.getBoundingClientRect();
    const beyond = (at, low, high) => Math.max(at - high, 0) + Math.min(at - low, 0);
    this.scroller.scrollBy(beyond(clientX, left, right), beyond(clientY, top, bottom));
  }
}

function holds([top, left, bottom, right], [row, column]) {
  return top <= row && row <= bottom && left <= column && column <= right;
}

// Text only goes in through textContent, so that a file's cells stay text.
function element(tag, className = "", textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}
