// Answers the buttons of scripts.py, whose key holds the token of their file.

export default function () {
  if (window.antlabDownloads) return;
  window.antlabDownloads = true;
  document.addEventListener("click", clicked, { capture: true });
}

async function clicked(event) {
  const holder = event.target.closest?.("button")?.closest("[class*=st-key-download-]");
  const token = holder?.className.match(/st-key-download-(\w+)/)[1];
  if (!token) return;
  event.stopPropagation(); // the page need not be redrawn
  if (holder.ariaBusy) return;
  holder.ariaBusy = "true";
  delete holder.dataset.fault;
  const slow = setTimeout(() => (holder.dataset.progress ??= "Making the file…"), 1500);
  try {
    window.antlabBase ??= location.origin + location.pathname.replace(/\/?$/, "/antlab/");
    const response = await fetch(`${window.antlabBase}download/${token}`);
    const name = response.headers.get("Content-Disposition")?.split("''")[1];
    if (/\.(png|svg)$/.test(name)) await draw(await response.json(), decodeURIComponent(name));
    else if (name?.endsWith(".gif")) await film(await response.text(), decodeURIComponent(name), holder);
    else if (name) save(await response.blob(), decodeURIComponent(name));
    else holder.dataset.fault = [404, 409].includes(response.status) ? await response.text() : "The server could not make the file.";
  } catch {
    holder.dataset.fault = "The server cannot be reached. Try again.";
  }
  clearTimeout(slow);
  delete holder.dataset.progress;
  holder.ariaBusy = null;
}

// An image arrives as a Plotly figure and is drawn here, so that the server needs no browser of its own.
async function draw({ figure, plotly, width }, name) {
  const { loadPlotly } = await import(`${window.antlabBase}script/common.js`);
  const format = name.slice(-3);
  const size = { width, height: figure.layout.height, scale: format === "png" ? 2 : 1 };
  await (await loadPlotly(plotly)).downloadImage(figure, { format, filename: name.slice(0, -4), ...size });
}

// A GIF arrives as a page that draws it, which runs unseen at the size of a slide. See export/film.py.
async function film(page, name, holder) {
  const frame = Object.assign(document.createElement("iframe"), { width: 1280, height: 720, inert: true, srcdoc: page });
  frame.style.cssText = "position: fixed; top: 0; left: 0; max-width: none; border: 0; opacity: 0; pointer-events: none";
  frame.style.colorScheme = getComputedStyle(holder).colorScheme;
  const listening = new AbortController();
  const { file, fault } = await new Promise((resolve) => {
    const hear = ({ source, data }) => {
      if (source !== frame.contentWindow) return;
      if (data.progress) holder.dataset.progress = data.progress;
      else resolve(data);
    };
    addEventListener("message", hear, { signal: listening.signal });
    document.body.append(frame);
  });
  listening.abort();
  if (file) save(file, name);
  else holder.dataset.fault = fault;
  frame.remove();
}

function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
