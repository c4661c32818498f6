// Writes an animated GIF, the one kind of moving image that PowerPoint, Keynote and Google Slides all play.
// A frame holds only the pixels that have changed, and has its own palette of up to 255 colours.

const UNCHANGED = 255; // the transparent entry of a palette
const EXACT_COLOURS = 48; // the commonest are kept as they are, so that flat areas do not flicker
const CLEAR = 256; // LZW's codes, after those of the 256 entries
const END = 257;
const MOST_CODES = 4096;

const text = (letters) => [...letters].map((letter) => letter.charCodeAt(0));
const word = (number) => [number & 255, number >> 8];
const channel = (colour, k) => (colour >> (8 * k)) & 255; // red, green or blue

export class Gif {
  constructor(width, height) {
    this.size = [...word(width), ...word(height)];
    const loopForEver = [0x21, 0xff, 11, ...text("NETSCAPE2.0"), 3, 1, 0, 0, 0];
    this.parts = [Uint8Array.from([...text("GIF89a"), ...this.size, 0x70, 0, 0, ...loopForEver])];
    this.before = null;
  }

  // `image` is an opaque ImageData, which stays on show for so many seconds.
  add(image, seconds) {
    const pixels = new Int32Array(image.data.buffer);
    const { before } = this;
    const counts = new Map();
    for (let k = 0; k < pixels.length; k++) {
      if (!before || pixels[k] !== before[k]) counts.set(pixels[k], (counts.get(pixels[k]) ?? 0) + 1);
    }
    const { palette, entries } = paletteOf(counts);
    const indices = new Uint8Array(pixels.length).fill(UNCHANGED);
    for (let k = 0; k < pixels.length; k++) {
      if (!before || pixels[k] !== before[k]) indices[k] = entries.get(pixels[k]);
    }
    const drawOverLastFrame = [0x21, 0xf9, 4, before ? 0x05 : 0x04, ...word(Math.round(100 * seconds)), UNCHANGED, 0];
    const withOwnPalette = [0x2c, 0, 0, 0, 0, ...this.size, 0x87];
    this.parts.push(Uint8Array.from([...drawOverLastFrame, ...withOwnPalette, ...palette, 8]), ...inBlocks(compressed(indices)));
    this.before = pixels;
  }

  blob() {
    return new Blob([...this.parts, Uint8Array.of(0x3b)], { type: "image/gif" });
  }
}

// The palette's bytes, and each colour's entry in it. `counts` says how often each colour occurs.
function paletteOf(counts) {
  const colours = [...counts.keys()].sort((first, second) => counts.get(second) - counts.get(first));
  const exact = colours.slice(0, EXACT_COLOURS).map((colour) => [colour]);
  const groups = [...exact, ...alikeGroups(colours.slice(EXACT_COLOURS), UNCHANGED - EXACT_COLOURS)];
  const palette = new Uint8Array(3 * 256);
  const entries = new Map();
  groups.forEach((group, entry) => {
    const total = (value) => group.reduce((sum, colour) => sum + counts.get(colour) * value(colour), 0);
    for (const k of [0, 1, 2]) palette[3 * entry + k] = Math.round(total((colour) => channel(colour, k)) / total(() => 1));
    for (const colour of group) entries.set(colour, entry);
  });
  return { palette, entries };
}

// The group whose colours differ most in one channel is cut in the middle of it, until there are enough groups.
function alikeGroups(colours, most) {
  const boxes = colours.length ? [boxOf(colours)] : [];
  while (boxes.length && boxes.length < most) {
    boxes.sort((first, second) => first.span - second.span);
    if (!boxes.at(-1).span) break;
    const { members, k, low, span } = boxes.pop();
    const isLow = (colour) => channel(colour, k) <= low + span / 2;
    boxes.push(boxOf(members.filter(isLow)), boxOf(members.filter((colour) => !isLow(colour))));
  }
  return boxes.map((box) => box.members);
}

function boxOf(members) {
  const sides = [0, 1, 2].map((k) => {
    const low = members.reduce((least, colour) => Math.min(least, channel(colour, k)), 255);
    const high = members.reduce((most, colour) => Math.max(most, channel(colour, k)), 0);
    return { members, k, low, span: high - low };
  });
  return sides.reduce((widest, side) => (side.span > widest.span ? side : widest));
}

// LZW: a code stands for a run of indices that has been seen before, and each new run gets the next code.
function compressed(indices) {
  const bytes = [];
  const codes = new Uint16Array(MOST_CODES * 256); // by a run's code and the index that follows it
  let nextCode = END + 1;
  let pending = 0;
  let pendingBits = 0;
  const write = (code) => {
    pending |= code << pendingBits;
    pendingBits += 32 - Math.clz32(nextCode - 1);
    for (; pendingBits >= 8; pendingBits -= 8) {
      bytes.push(pending & 255);
      pending >>= 8;
    }
  };

  write(CLEAR);
  let run = indices[0];
  for (let k = 1; k < indices.length; k++) {
    const longer = (run << 8) | indices[k];
    if (codes[longer]) {
      run = codes[longer];
      continue;
    }
    write(run);
    run = indices[k];
    if (nextCode < MOST_CODES) {
      codes[longer] = nextCode++;
    } else {
      write(CLEAR);
      codes.fill(0);
      nextCode = END + 1;
    }
  }
  write(run);
  nextCode = Math.min(nextCode + 1, MOST_CODES); // a reader counts a code for the last run too
  write(END);
  if (pendingBits) bytes.push(pending);
  return bytes;
}

// GIF stores data in blocks of up to 255 bytes, each after its length. An empty block ends them.
function inBlocks(bytes) {
  const blocks = [];
  for (let start = 0; start < bytes.length; start += 255) {
    const block = bytes.slice(start, start + 255);
    blocks.push(Uint8Array.from([block.length, ...block]));
  }
  return [...blocks, Uint8Array.of(0)];
}
