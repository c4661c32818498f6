// The map on which cities are added, moved and removed. A place is [which first city or null, x, y].
// After each edit the server is told all places, so a message that is overtaken loses nothing.

const MARGIN = 34, REACH = 14, STRIDE = 12, MOST_NAMED = 40; // pixels, but for the last

export default function ({ parentElement, data, setStateValue }) {
  const map = (parentElement.antlabMap ??= new CityMap(parentElement, data.keys));
  map.tell = () => setStateValue("drawn", { version: map.data.version, places: map.places });
  if (map.data?.version !== data.version) Object.assign(map, { places: data.places, before: [], chosen: -1 });
  map.data = data;
  map.svg.classList.toggle("small", data.small);
  map.paint();
}

class CityMap {
  constructor(parent, keys) {
    const root = parent.appendChild(Object.assign(document.createElement("div"), { className: "antlab-map" }));
    root.innerHTML = `<svg tabindex="0" role="application" aria-label="Map of the cities"></svg>
      <button>Undo</button><p class="keys"></p><p class="said" role="status"></p>`;
    [this.svg, this.undoButton, this.keys, this.said] = root.children;
    this.keys.textContent = this.svg.ariaDescription = keys;
    this.undoButton.onclick = () => this.undo();
    this.svg.onpointerdown = (event) => this.press(event);
    this.svg.onkeydown = (event) => this.key(event) && event.preventDefault();
    new ResizeObserver(() => this.paint()).observe(this.svg);
  }

  // From the cities' coordinates to pixels and back, with the same scale on both axes and north up.
  fit() {
    const [left, bottom, right, top] = this.data.extent, { width, height } = this.svg.getBoundingClientRect();
    const span = Math.max((right - left) / (width - 2 * MARGIN), (top - bottom) / (height - 2 * MARGIN));
    const unit = span > 0 ? span : 1, middle = [(left + right) / 2, (bottom + top) / 2];
    const round = (value) => +value.toFixed(Math.min(100, Math.max(0, -Math.floor(Math.log10(unit)))));
    const within = (value, size) => Math.max(6, Math.min(size - 6, value));
    this.inside = ([x, y]) => [within(x, width), within(y, height)];
    this.pixel = ([, x, y]) => [width / 2 + (x - middle[0]) / unit, height / 2 - (y - middle[1]) / unit];
    this.point = ([x, y]) => [round(middle[0] + (x - width / 2) * unit), round(middle[1] - (y - height / 2) * unit)];
    if (width) this.cross = this.inside(this.cross ?? [width / 2, height / 2]);
  }

  name(k) {
    return this.data.names.length ? (this.data.names[this.places[k][0]] ?? "new city") : `${k}`;
  }

  paint() {
    this.fit();
    if (!this.cross) return;
    const pixels = this.places.map(this.pixel), n = pixels.length;
    const drawn = new Map(this.places.map(([origin], k) => [origin, pixels[k]]));
    const roads = this.data.roads.filter((ends) => ends.every((city) => drawn.has(city)));
    const path = roads.map(([start, end]) => `M${drawn.get(start)}L${drawn.get(end)}`).join("");
    const shapes = [shape("path", { class: "roads", d: path }), shape("polygon", { points: this.data.tour.map((k) => pixels[k]).join(" ") })];
    pixels.forEach(([cx, cy], k) => {
      shapes.push(shape("circle", { cx, cy, r: n > 300 ? 3 : n > 60 ? 5 : 8, class: k === this.chosen ? "chosen" : "" }));
      if (n <= MOST_NAMED || k === this.chosen) shapes.push(shape("text", { x: cx, y: cy - 13 }, this.name(k)));
    });
    if (this.chosen < 0) shapes.push(shape("path", { class: "cross", d: `M${this.cross}m-12 0h24m-12 -12v24` }));
    this.svg.replaceChildren(...shapes);
    this.undoButton.disabled = !this.before.length;
  }

  // `earlier` is what Undo goes back to.
  edit(places, said, earlier = this.places) {
    if (earlier) this.before.push(earlier);
    this.places = places;
    this.data.tour = [];
    this.said.textContent = `${said} There are now ${places.length}.`;
    this.paint();
    this.tell();
  }

  add(pixel) {
    if (this.data.movable) this.edit([...this.places, [null, ...this.point(pixel)]], "A city was added.");
  }

  moved(k, pixel) {
    return this.places.with(k, [this.places[k][0], ...this.point(this.inside(pixel))]);
  }

  remove(k) {
    this.chosen = -1;
    this.edit(this.places.toSpliced(k, 1), `City ${this.name(k)} was removed.`);
  }

  undo() {
    this.chosen = -1;
    if (this.before.length) this.edit(this.before.pop(), "The last edit was undone.", null);
  }

  press(down) {
    if (down.button) return;
    const { svg, places } = this, box = svg.getBoundingClientRect();
    const at = (event) => [event.clientX - box.left, event.clientY - box.top];
    const away = (pixel) => Math.hypot(pixel[0] - at(down)[0], pixel[1] - at(down)[1]);
    const distances = places.map(this.pixel).map(away), k = distances.indexOf(Math.min(REACH, ...distances));
    let dragged = false;
    svg.setPointerCapture(down.pointerId);
    svg.onpointermove = (event) => {
      dragged ||= away(at(event)) > 4;
      if (!dragged || k < 0 || !this.data.movable) return;
      this.places = this.moved(k, at(event));
      this.paint();
    };
    svg.onpointerup = svg.onpointercancel = (event) => {
      svg.onpointermove = svg.onpointerup = svg.onpointercancel = null;
      if (this.places !== places) this.edit(this.places, `City ${this.name(k)} was moved.`, places);
      else if (!dragged && event.type === "pointerup") k < 0 ? this.add(at(down)) : this.remove(k);
    };
  }

  // True if the key was one of the map's.
  key(event) {
    const k = this.chosen, n = this.places.length, key = event.key.toLowerCase(), stride = STRIDE * (event.shiftKey ? 5 : 1);
    const arrow = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] }[key];
    const shifted = (pixel) => pixel.map((value, axis) => value + stride * arrow[axis]);
    if (event.ctrlKey || event.metaKey || event.altKey) {
      if (key !== "z") return false;
      this.undo();
    } else if (arrow && k < 0) this.cross = shifted(this.cross);
    else if (arrow && this.data.movable) this.edit(this.moved(k, shifted(this.pixel(this.places[k]))), "It was moved.");
    else if (key === "enter" && k < 0) this.add(this.cross);
    else if ((key === "delete" || key === "backspace") && k >= 0) this.remove(k);
    else if (key === "escape" || key === "enter") this.chosen = -1;
    else if ((key === "n" || key === "p") && n) {
      this.chosen = key === "n" ? (k + 1) % n : (Math.max(k, 0) + n - 1) % n;
      this.said.textContent = `City ${this.name(this.chosen)} is chosen.`;
    } else return false;
    this.paint();
    return true;
  }
}

// Text only goes in through textContent, so that users' names stay text.
function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}
