// Keeps the keys of this tab's visits through a reload, and tells them to a server that asks. See session/arrival.py.

const MOST_KEYS = 20;
const INTERVAL = 3000; // milliseconds

export default function ({ data, setTriggerValue }) {
  const tab = (window.antlabTab ??= new Tab(data.pages));
  clearInterval(tab.timer);
  if (data.refused) return;
  const answer = () => setTriggerValue("told", tab.tell());
  if (data.key) tab.keep(data.key, data.acrossTabs);
  else answer();
  // A dropped connection may swallow the answer. And Streamlit reconnects without a redraw, even to a server that
  // has forgotten the page, which would then go on showing work that is gone.
  tab.timer = setInterval(async () => (!data.key || (await isForgotten(data.key))) && answer(), INTERVAL);
}

async function isForgotten(key) {
  const request = { method: "POST", headers: { "Antlab-Key": key }, signal: AbortSignal.timeout(10000) };
  const response = await fetch(location.pathname.replace(/\/?$/, "/antlab/seated"), request).catch(() => null);
  return (await response?.text().catch(() => "")) === "false";
}

class Tab {
  constructor(pages) {
    // Two servers behind one proxy share the browser's storage, so the name holds the prefix.
    this.name = `antlab ${location.pathname.replace(new RegExp(`(/(${pages.join("|")}))?/?$`), "")}`;
    this.memory = { keys: [], ...this.load("sessionStorage") };
    addEventListener("pagehide", () => this.hasVisit && this.note({ left: true }));
    addEventListener("pageshow", (event) => event.persisted && location.reload());
  }

  tell() {
    const { keys, left, search } = this.memory;
    const sameAddress = this.hasVisit || search === location.search;
    return { keys, left, sameAddress, browserKeys: this.load("localStorage")?.keys };
  }

  keep(key, acrossTabs) {
    const first = (keys) => [...new Set([key, ...(keys ?? [])])].slice(0, MOST_KEYS);
    this.hasVisit = true;
    this.note({ keys: first(this.memory.keys), left: false });
    if (acrossTabs) this.save("localStorage", { keys: first(this.load("localStorage")?.keys) });
  }

  note(changes) {
    this.save("sessionStorage", Object.assign(this.memory, changes, { search: location.search }));
  }

  // A browser may forbid storage. The page then works, but a reload starts afresh.
  load(storage) {
    try {
      return JSON.parse(window[storage].getItem(this.name));
    } catch {
      return null;
    }
  }

  save(storage, value) {
    try {
      window[storage].setItem(this.name, JSON.stringify(value));
    } catch {
      // Storage is forbidden or full.
    }
  }
}
