// Unpacks what packing.py has packed.

import { unpack } from "../../live/static/common.js";

// Gives a Response, to be read as text, JSON or bytes.
export function inflate(text) {
  const packed = new Blob([unpack(text, Uint8Array)]).stream();
  return new Response(packed.pipeThrough(new DecompressionStream("gzip")));
}

// Bytes as the server sends them, and as the view expects them.
export function base64(bytes) {
  const STRETCH = 8192; // a call takes only so many arguments
  let text = "";
  for (let first = 0; first < bytes.length; first += STRETCH) {
    text += String.fromCharCode.apply(null, bytes.subarray(first, first + STRETCH));
  }
  return btoa(text);
}
