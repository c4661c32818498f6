// Draws a part of the page into an image: its canvases, Plotly's axes and its text, as they stand on the screen.
// The browser does the drawing, from a copy of that part and of the page's styles inside an SVG image.

const SVG = "http://www.w3.org/2000/svg";
const INHERITED = ["color", "color-scheme", "font-family", "font-size", "line-height"];

// A canvas with the image of `root`. Elements that view.css hides under .still are left out.
export async function stillOf(root, scale = devicePixelRatio) {
  const box = root.getBoundingClientRect();
  const copy = copyOf(root);
  copy.classList.add("still");
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(await inSvg(copy, root, box))}`;
  await image.decode();

  const canvas = document.createElement("canvas");
  canvas.width = Math.round(box.width * scale);
  canvas.height = Math.round(box.height * scale);
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  pen.scale(scale, scale);
  if (navigator.vendor.startsWith("Apple")) await loadInnerImages(pen, image);
  pen.fillStyle = getComputedStyle(root).getPropertyValue("--st-background-color") || "white";
  pen.fillRect(0, 0, box.width, box.height);
  pen.drawImage(image, 0, 0);
  return canvas;
}

export async function saveStill(root, name) {
  const canvas = await stillOf(root);
  const blob = await new Promise((resolve) => canvas.toBlob(resolve));
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// Safari begins to load the images within an SVG image only when that is first drawn.
async function loadInnerImages(pen, image) {
  pen.drawImage(image, 0, 0);
  await new Promise((resolve) => setTimeout(resolve, 150));
}

// A copy lacks what was drawn on its canvases, and what was typed or chosen in its controls.
function copyOf(root) {
  const copy = root.cloneNode(true);
  const stateful = "canvas, input, option";
  const copies = copy.querySelectorAll(stateful);
  root.querySelectorAll(stateful).forEach((original, k) => {
    if (original.matches("input")) copies[k].setAttribute("value", original.value);
    else if (original.matches("option")) copies[k].toggleAttribute("selected", original.selected);
    else if (original.offsetWidth && original.width && original.height) copyDrawing(original, copies[k]);
  });
  return copy;
}

function copyDrawing(canvas, copy) {
  const { width, height, display } = getComputedStyle(canvas);
  Object.assign(copy.style, {
    width,
    height,
    display: display === "inline" ? "inline-block" : display,
    backgroundImage: `url(${canvas.toDataURL()})`,
    backgroundSize: "100% 100%",
  });
}

// The image is at least as large as the window, since the styles ask for the window's size.
async function inSvg(copy, root, box) {
  const rules = styleRules();
  const css = rules.filter((rule) => !(rule instanceof CSSFontFaceRule)).map((rule) => rule.cssText).join("\n");
  const around = getComputedStyle(root.parentElement);
  const variables = new Set(css.match(/(?<=var\()--[\w-]+/g));

  const holder = document.createElement("div");
  for (const name of [...INHERITED, ...variables]) holder.style.setProperty(name, around.getPropertyValue(name));
  holder.style.width = `${box.width}px`;
  const style = document.createElement("style");
  style.textContent = (await fontsOf(root, rules)) + css;
  holder.append(style, copy);

  const svg = document.createElementNS(SVG, "svg");
  const foreign = svg.appendChild(document.createElementNS(SVG, "foreignObject"));
  for (const node of [svg, foreign]) {
    node.setAttribute("width", innerWidth);
    node.setAttribute("height", Math.max(innerHeight, Math.ceil(box.height)));
  }
  svg.style.fontSize = getComputedStyle(document.documentElement).fontSize;
  foreign.append(holder);
  return withoutControlCharacters(new XMLSerializer().serializeToString(svg));
}

// A user's name may hold characters that XML does not allow.
function withoutControlCharacters(text) {
  return text.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ");
}

function styleRules() {
  return [...document.styleSheets, ...document.adoptedStyleSheets].flatMap((sheet) => {
    try {
      return [...sheet.cssRules];
    } catch {
      return []; // a sheet from another origin, such as a browser extension's, cannot be read
    }
  });
}

// An image cannot fetch a font, so the files of the view's own font go inside it.
async function fontsOf(root, rules) {
  const { fontFamily } = getComputedStyle(root);
  const isUsed = (rule) => fontFamily.includes(rule.style.getPropertyValue("font-family").replaceAll('"', ""));
  const faces = rules.filter((rule) => rule instanceof CSSFontFaceRule && isUsed(rule));
  return (await Promise.all(faces.map(withFileInside))).join("\n");
}

async function withFileInside({ cssText, parentStyleSheet }) {
  const address = cssText.match(/url\("([^"]+)"\)/)?.[1];
  if (!address || address.startsWith("data:")) return cssText;
  try {
    const response = await fetch(new URL(address, parentStyleSheet.href ?? document.baseURI));
    const reader = new FileReader();
    reader.readAsDataURL(await response.blob());
    await new Promise((resolve) => (reader.onloadend = resolve));
    return cssText.replace(address, reader.result);
  } catch {
    return ""; // without the network, the image has the system's font
  }
}
