// The pane that shows the input, or what a transform decoded, as hex and as ASCII.

const COLUMNS = matchMedia("(max-width: 680px)").matches ? 8 : 16;

const lineOf = (offset) => Math.floor(offset / COLUMNS);
const toAscii = (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·");

class HexPane {
  /** The byte that the arrow keys move from. */
  #cursor = 0;
  /** The owners of the bytes in view, kept until the view moves. */
  #shown = { from: 0, owners: [] };

  constructor(element, ruler, page) {
    this.element = element;
    this.page = page;
    this.model = page.model;
    this.ruler = ruler;
    this.scroller = new Scroller(element, this);
    this.buildRow(ruler);
    this.show(NONE);
    ruler.children[1].childNodes.forEach((cell, i) => (cell.textContent = toHex(i, 2)));
    ruler.children[2].textContent = "ASCII";

    const offsetOf = (event) => Number(event.target.dataset.offset ?? NONE);
    element.addEventListener("mousemove", (event) => {
      page.hover(this.#shown.owners[offsetOf(event) - this.#shown.from] ?? NONE, this);
    });
    element.addEventListener("mouseleave", () => page.hover(NONE, this));
    element.addEventListener("click", (event) => {
      if (offsetOf(event) !== NONE) this.pick(offsetOf(event));
    });
    element.addEventListener("keydown", (event) => this.#key(event));
  }

  /** Turns to the bytes of a space. */
  show(space) {
    if (space === this.space) return;
    const { error } = this.model;
    this.space = space;
    this.bytes = this.model.bytesOf(space);
    /** A failure at or past the end is marked in one more cell, after the last byte. */
    this.errorOffset = error && space === NONE ? Math.min(error.offset, this.bytes.length) : NONE;
    this.cellCount = Math.max(this.bytes.length, this.errorOffset + 1);
    this.#shown = { from: 0, owners: [] };
    this.scroller.setCount(Math.ceil(this.cellCount / COLUMNS));
    this.ruler.classList.toggle("decoded", space !== NONE);
    this.ruler.children[0].textContent = space === NONE ? "Offset" : "Decoded";
  }

  /** Selects the field that holds a byte. */
  pick(offset) {
    offset = clamp(offset, 0, this.cellCount - 1);
    const [owner] = this.model.owners(offset, offset + 1, this.space);
    const isMissing = offset === this.errorOffset && offset === this.bytes.length;
    const node = isMissing ? this.model.failure : Math.max(ROOT, this.space, owner);
    this.page.select(node, offset, this.space);
  }

  /** Moves the cursor to a byte and scrolls to it. */
  reveal(offset) {
    this.#cursor = clamp(offset, 0, this.cellCount - 1);
    this.scroller.reveal(lineOf(this.#cursor));
  }

  /** Scrolls to a node unless some of it is already in view. */
  peek(node) {
    const [start, end] = this.model.span(node, this.space);
    if (!this.scroller.shows(lineOf(start), lineOf(Math.max(start, end - 1)))) {
      this.scroller.reveal(lineOf(start));
    }
  }

  #key(event) {
    const move = (bytes) => () => this.pick(this.#cursor + bytes);
    const pageBytes = this.scroller.pageRows * COLUMNS;
    handleKey(event, {
      ArrowLeft: move(-1),
      ArrowRight: move(1),
      ArrowUp: move(-COLUMNS),
      ArrowDown: move(COLUMNS),
      PageUp: move(-pageBytes),
      PageDown: move(pageBytes),
      Home: move(-Infinity),
      End: move(Infinity),
    });
  }

  buildRow(row) {
    row.classList.add("line");
    addElement(row, "span", "offset");
    for (const part of ["pairs", "ascii"]) {
      const group = addElement(row, "span", part);
      for (let i = 0; i < COLUMNS; i++) addElement(group, "span");
    }
  }

  drawRows(rows, first) {
    const from = first * COLUMNS;
    const length = rows.length * COLUMNS;
    if (this.#shown.from !== from || this.#shown.owners.length !== length) {
      this.#shown = { from, owners: this.model.owners(from, from + length, this.space) };
    }
    const classesAt = this.#classifier();
    rows.forEach((row, line) => {
      const [label, pairs, ascii] = row.children;
      const start = from + line * COLUMNS;
      label.textContent = toHex(start, 8);
      for (let i = 0; i < COLUMNS; i++) {
        const byte = this.bytes[start + i];
        const isByte = byte !== undefined;
        const classes = classesAt(start + i);
        this.#drawCell(pairs.children[i], start + i, classes, isByte ? toHex(byte, 2) : "");
        this.#drawCell(ascii.children[i], start + i, classes, isByte ? toAscii(byte) : "");
      }
    });
  }

  #drawCell(cell, offset, classes, text) {
    cell.dataset.offset = offset < this.cellCount ? offset : NONE;
    if (cell.className !== classes) cell.className = classes;
    if (cell.textContent !== text) cell.textContent = text;
  }

  /** A function from the offset of a cell in view to its classes. */
  #classifier() {
    const { model, page, space, bytes } = this;
    const { from, owners } = this.#shown;
    const marks = Object.entries({
      selected: model.span(page.selected, space),
      hovered: model.span(page.hovered, space),
      failure: [this.errorOffset, this.errorOffset + 1],
      cursor: [this.#cursor, this.#cursor + 1],
    });
    const failed = model.within(model.failure, space);
    const byOwner = new Map([[NONE, "unclaimed"]]);
    for (const owner of owners) {
      if (!byOwner.has(owner)) {
        byOwner.set(owner, model.describe(owner).classes + (owner === failed ? " failed" : ""));
      }
    }
    return (offset) => {
      if (offset >= bytes.length) return offset === this.errorOffset ? "failure missing" : "";
      const i = offset - from;
      let classes = `byte ${byOwner.get(owners[i])}`;
      if (owners[i - 1] !== owners[i]) classes += " first";
      if (owners[i + 1] !== owners[i] || offset + 1 === bytes.length) classes += " last";
      if (bytes[offset] === 0) classes += " zero";
      for (const [mark, [start, end]] of marks) {
        if (start <= offset && offset < end) classes += ` ${mark}`;
      }
      return classes;
    };
  }
}
