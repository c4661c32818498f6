// Answers the buttons of views/download.py, whose key holds the token of their file.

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
  try {
    const response = await fetch(location.pathname.replace(/\/?$/, `/antlab/download/${token}`));
    const name = response.headers.get("Content-Disposition")?.split("''")[1];
    if (name) save(await response.blob(), decodeURIComponent(name));
    else holder.dataset.fault = [404, 409].includes(response.status) ? await response.text() : "The server could not make the file.";
  } catch {
    holder.dataset.fault = "The server cannot be reached. Try again.";
  }
  holder.ariaBusy = null;
}

function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
