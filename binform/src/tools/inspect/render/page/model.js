// The input and its tree, unpacked from the format that pack.rs describes.

const HAS_CHILDREN = 1;
const HAS_INDEX = 2;
const HAS_BITS = 4;
const HAS_VALUE = 8;
const IN_CONTENT = 16;
const FAILED = 32;
const BLANK = 64;
const HAS_CONTENT = 128;
const LSB = 256;
const ROLES = ["field", "item", "prefix", "magic", "padding", "unclaimed", "decoded"];
const TINTS = 6;
const ROOT = 0;
/** Stands for no node, or no offset. */
const NONE = -1;
/** A field of up to this many bytes shows its bits. */
const BYTES_IN_BITS = 4;
/** The target of an offset is looked for among this many of the fields that follow it. */
const MOST_NEIGHBOURS = 256;

const clamp = (number, low, high) => Math.max(low, Math.min(number, high));
const toHex = (number, digits = 1) => number.toString(16).padStart(digits, "0");

function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

class Unpacker {
  static utf8 = new TextDecoder();

  constructor(bytes, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  number() {
    // Multiplies, because shifts stop at 32 bits.
    for (let number = 0, scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++];
      number += (byte & 127) * scale;
      if (!(byte & 128)) return number;
    }
  }

  run() {
    const length = this.number();
    return this.bytes.subarray(this.at, (this.at += length));
  }

  text() {
    return Unpacker.utf8.decode(this.run());
  }

  skipText() {
    const length = this.number();
    this.at += length;
  }
}

/**
 * A node is its number in preorder, so its descendants are the nodes from `node + 1` up to
 * `after[node]`. Its properties lie in typed arrays, and its text is decoded only when shown.
 *
 * A range counts in a space: `NONE` for the input, or the node whose transform decoded the bytes.
 */
class Model {
  constructor(input, packed) {
    const data = new Unpacker(packed);
    this.input = input;
    this.packed = packed;
    this.error = data.number() ? { offset: data.number(), message: data.text() } : null;
    this.count = data.number();
    this.shapes = [];
    this.flags = new Uint16Array(this.count);
    this.shape = new Int32Array(this.count);
    this.parent = new Int32Array(this.count);
    this.after = new Int32Array(this.count);
    this.depth = new Int32Array(this.count);
    this.childCount = new Int32Array(this.count);
    /** How many of its children are not blank. */
    this.storedCount = new Int32Array(this.count);
    this.itemCount = new Int32Array(this.count);
    this.space = new Int32Array(this.count);
    this.spaces = new Map([[NONE, input]]);
    this.start = new Float64Array(this.count);
    this.end = new Float64Array(this.count);
    /** Where a node's index, bits and value begin in `packed`. */
    this.extras = new Uint32Array(this.count);
    for (let node = 0; node < this.count; node++) this.#unpackNode(data, node);
    this.#link();
    this.failure = this.error ? this.#deepestFailure() : NONE;
  }

  #unpackNode(data, node) {
    const flags = (this.flags[node] = data.number());
    this.shape[node] = data.number();
    if (this.shape[node] === this.shapes.length) {
      const role = ROLES[data.number()];
      this.shapes.push({ role, label: data.text(), type: data.text(), pointer: data.text() });
    }
    const step = data.number();
    this.start[node] = (node ? this.start[node - 1] : 0) + (step % 2 ? -(step + 1) : step) / 2;
    this.end[node] = this.start[node] + data.number();
    if (flags & HAS_CHILDREN) this.childCount[node] = data.number();
    this.extras[node] = data.at;
    if (flags & HAS_INDEX) data.number();
    if (flags & HAS_BITS) {
      data.number();
      data.number();
    }
    if (flags & HAS_VALUE) data.skipText();
    if (flags & HAS_CONTENT) this.spaces.set(node, data.run());
  }

  /** Derives `after`, `parent`, `depth` and `space` from the child counts. */
  #link() {
    for (let node = this.count - 1; node >= 0; node--) {
      let next = node + 1;
      for (let left = this.childCount[node]; left > 0; left--) {
        this.parent[next] = node;
        if (!this.is(next, BLANK)) this.storedCount[node]++;
        if (this.is(next, HAS_INDEX)) this.itemCount[node]++;
        next = this.after[next];
      }
      this.after[node] = next;
    }
    this.parent[ROOT] = this.space[ROOT] = NONE;
    for (let node = 1; node < this.count; node++) {
      const parent = this.parent[node];
      this.depth[node] = this.depth[parent] + 1;
      this.space[node] = this.is(node, IN_CONTENT) ? parent : this.space[parent];
    }
  }

  #deepestFailure() {
    return Math.max(ROOT, this.flags.findLastIndex((flags) => flags & FAILED));
  }

  is(node, flag) {
    return (this.flags[node] & flag) !== 0;
  }

  /** The bytes of a space. Of decoded content the page may have only the start. */
  bytesOf(space) {
    return this.spaces.get(space) ?? new Uint8Array();
  }

  shapeOf(node) {
    return this.shapes[this.shape[node]];
  }

  *children(node) {
    for (let child = node + 1; child < this.after[node]; child = this.after[child]) yield child;
  }

  /** The node that this one holds the offset of, or `NONE`. */
  target(node) {
    const { role, label } = this.shapeOf(node);
    const parent = this.parent[node];
    if (!label || parent === NONE || !this.is(node, HAS_VALUE)) return NONE;
    const isTarget = (other) => this.shapeOf(other).pointer.match(/[\p{L}\p{N}_]+/u)?.[0] === label;
    if (role === "prefix") return isTarget(parent) ? parent : NONE;
    let other = this.after[node];
    for (let left = MOST_NEIGHBOURS; left > 0 && other < this.after[parent]; left--) {
      if (isTarget(other)) return other;
      other = this.after[other];
    }
    return NONE;
  }

  /** A node's bytes in binary, with a dot for each bit outside `from..to`. */
  #pattern(node, from, to) {
    const bytes = this.bytesOf(this.space[node]).subarray(this.start[node], this.end[node]);
    if (bytes.length > BYTES_IN_BITS) return "";
    const cell = (byte, i) =>
      Array.from({ length: 8 }, (_, column) => {
        const bit = i * 8 + (this.is(node, LSB) ? 7 - column : column);
        return from <= bit && bit < to ? (byte >> (7 - column)) & 1 : "·";
      }).join("");
    return Array.from(bytes, cell).join(" ");
  }

  /** Everything about a node that is shown as text or as colour. */
  describe(node) {
    const { role, label, type, pointer } = this.shapeOf(node);
    const data = new Unpacker(this.packed, this.extras[node]);
    const index = this.is(node, HAS_INDEX) ? data.number() : null;
    const range = this.is(node, HAS_BITS) ? [data.number(), data.number()] : null;
    const bits = range ? `bits ${range.join("..")}` : "";
    const pattern = range ? this.#pattern(node, ...range) : "";
    const at = pointer && `at ${pointer}`;
    const value = this.is(node, HAS_VALUE) ? data.text() : "";
    const name = index === null ? label : `${label}[${index}]`;
    // A field has one tint in every record, while neighbouring items differ.
    const tint = `tint${(this.shape[node] + (index ?? 0)) % TINTS}`;
    return { role, name, type, bits, pattern, at, value, classes: `${role} ${tint}` };
  }

  /** The way to a node, as in `Smf.tracks[2].events`, without the middle of a very long one. */
  path(node) {
    const steps = [];
    for (; node !== NONE; node = this.parent[node]) {
      const { name, type } = this.describe(node);
      const step = name || type || "_";
      steps.push(node === ROOT || step.startsWith("[") ? step : `.${step}`);
    }
    if (steps.length > 12) steps.splice(8, steps.length - 11, " … ");
    return steps.reverse().join("");
  }

  /** The node itself or its nearest ancestor whose range counts in `space`, or `NONE`. */
  within(node, space) {
    while (node !== NONE && this.space[node] !== space) node = this.parent[node];
    return node;
  }

  /** The bytes of `space` to highlight for a node, as `[start, end]`. */
  span(node, space) {
    const holder = this.within(node, space);
    return holder === NONE ? [0, 0] : [this.start[holder], this.end[holder]];
  }

  /**
   * The node that each byte of `from..to` belongs to: the smallest that covers it, then the
   * deepest, then the first. Looks at every node, since a child may lie outside its parent.
   */
  owners(from, to, space) {
    const { start, end, depth } = this;
    const owners = new Int32Array(to - from).fill(NONE);
    for (let node = 0; node < this.count; node++) {
      if (start[node] >= to || end[node] <= from || this.space[node] !== space) continue;
      const size = end[node] - start[node];
      const last = Math.min(end[node], to) - from;
      for (let i = Math.max(start[node] - from, 0); i < last; i++) {
        const rival = owners[i];
        const rivalSize = rival === NONE ? Infinity : end[rival] - start[rival];
        if (size < rivalSize || (size === rivalSize && depth[node] > depth[rival])) {
          owners[i] = node;
        }
      }
    }
    return owners;
  }
}
