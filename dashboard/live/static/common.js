// Small tools that the other modules share.

export const address = (path) => window.antlabBase + path;

let plotly;
export function loadPlotly(version) {
  plotly ??= new Promise((resolve, reject) => {
    const script = element("script", "", document.head);
    script.onload = () => resolve(window.Plotly);
    script.onerror = () => {
      plotly = undefined;
      reject(new Error("Plotly did not load"));
    };
    script.src = address(`script/plotly.js?${version}`);
  });
  return plotly;
}

// Text only ever goes in through textContent, so that users' names stay text.
export function element(tag, className, parent, text = "") {
  const made = parent.appendChild(document.createElement(tag));
  if (className) made.className = className;
  made.textContent = text;
  return made;
}

export function button(parent, text, action) {
  return Object.assign(element("button", "", parent, text), { type: "button", onclick: action });
}

// The text node is kept, since a new node would have the browser test every :has() of the page again.
export function write(target, text) {
  if (target.textContent === text) return;
  const [only, another] = target.childNodes;
  if (only?.nodeType === Node.TEXT_NODE && !another) only.data = text;
  else target.textContent = text;
}

// Sets a data attribute, or with undefined takes it away. One that is right already is left alone.
export function setData(target, name, value) {
  if (value === undefined) delete target.dataset[name];
  else if (target.dataset[name] !== String(value)) target.dataset[name] = value;
}

// How much larger than usual the page's text is. It grows with the window.
export const rootScale = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;

const ruler = new OffscreenCanvas(1, 1).getContext("2d");
export function textWidth(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

export function panel(parent, className, title, meaning) {
  const figure = element("figure", className, parent);
  const head = element("div", "head", figure);
  const heading = element("b", "", head, title);
  const enlarge = enlargeButton(figure, title);
  heading.onclick = () => enlarge.click();
  return { figure, head, heading, meaning: element("figcaption", "", figure, meaning) };
}

// The view hears the event, and gives the whole screen to that panel.
export function enlargeButton(figure, name) {
  const made = button(figure, "", () => figure.dispatchEvent(new Event("enlarge", { bubbles: true })));
  Object.assign(made, { className: "enlarge", title: "Fill the screen, or go back (Esc)" });
  made.setAttribute("aria-label", `Enlarge ${name}`);
  return made;
}

// A blank canvas as sharp as the screen, to draw on in the page's pixels.
export function sized(canvas, width, height) {
  const size = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
  const context = canvas.getContext("2d");
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

const calm = matchMedia("(prefers-reduced-motion: reduce)");
export const reducedMotion = () => calm.matches;

export function unpack(base64, Type) {
  const text = atob(base64 ?? "");
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new Type(bytes.buffer);
}

// Trails come with a byte for each strength, and are drawn with strengths from 0 to 1.
export function strengths({ glow, from, to, strength, wash = 0 }) {
  const shares = (bytes) => Float32Array.from(unpack(bytes, Uint8Array), (byte) => byte / 255);
  return { wash, glow: shares(glow), strength: shares(strength), from: unpack(from, Uint16Array), to: unpack(to, Uint16Array) };
}

// With so many significant digits, for numbers whose size is not known.
export const brief = (value, digits) => (Math.abs(value) >= 10 ** (digits - 1) ? format(value) : String(Number(value.toPrecision(digits))));

const formats = {};
export function format(value, digits = 0) {
  formats[digits] ??= new Intl.NumberFormat("en", { maximumFractionDigits: digits });
  return formats[digits].format(value);
}
