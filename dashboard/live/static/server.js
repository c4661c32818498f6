// The live view's source of frames: a race on the server, reached through its token.

import { address } from "./common.js";

const PATIENCE = 10000; // milliseconds

export class Server {
  constructor(token) {
    this.token = token;
  }

  // What has changed since the frame `last`, or null if nothing has.
  async frameAfter(last) {
    // Without a version the server always answers, which is how the end of compiling gets noticed.
    const had = last ? `?epoch=${last.epoch}&since=${last.head}&version=${last.compiling ? "" : last.version}` : "";
    try {
      const response = await fetch(address(`frame/${this.token}${had}`), { signal: AbortSignal.timeout(PATIENCE) });
      return response.status === 200 ? await response.json() : null;
    } catch {
      return null; // The network is away. The next frame makes up for all that this one missed.
    }
  }

  // Gives { answer, refusal }, or neither without the network.
  async ask(name, question) {
    try {
      const response = await fetch(address(`ask/${this.token}/${name}`), { method: "POST", body: JSON.stringify(question) });
      if (response.ok) return { answer: await response.json(), refusal: "" };
      return { refusal: response.status === 400 ? await response.text() : "" };
    } catch {
      return {};
    }
  }

  async look(position) {
    await fetch(address(`frame/${this.token}?position=${position}`), { method: "POST" }).catch(() => {});
  }
}
