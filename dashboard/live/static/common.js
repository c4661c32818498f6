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

export function write(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

export function panel(parent, className, title, meaning) {
  const figure = element("figure", className, parent);
  const head = element("div", "head", figure);
  const heading = element("b", "", head, title);
  return { figure, head, heading, meaning: element("figcaption", "", figure, meaning) };
}

export function unpack(base64, Type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new Type(bytes.buffer);
}

const formats = {};
export function format(value, digits = 0) {
  formats[digits] ??= new Intl.NumberFormat("en", { maximumFractionDigits: digits });
  return formats[digits].format(value);
}
