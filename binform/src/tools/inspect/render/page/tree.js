// The pane that lists the fields.

/** Nodes start open, shallowest first, while the tree stays within this many rows. */
const OPENING_ROWS = 48;
/** A list counts as at most this many of them, so that a long one starts open too. */
const OPENING_ITEMS = 16;
const INDENT = 16;

class TreePane {
  /** Nodes that are open only to show what the pointer rests on in the other pane. */
  #peeked = [];
  #showsBlank = false;

  constructor(element, page) {
    this.element = element;
    this.page = page;
    this.model = page.model;
    this.isOpen = new Uint8Array(this.model.count);
    /** The nodes whose ancestors are all open, in order: a view of the start of `rowStore`. */
    this.rows = this.rowStore = new Int32Array(this.model.count);
    this.scroller = new Scroller(element, this);
    this.#openFirstLevels();
    this.#listRows();

    const nodeOf = (event) => Number(event.target.closest(".row")?.dataset.node ?? NONE);
    element.addEventListener("mousemove", (event) => page.hover(nodeOf(event), this));
    element.addEventListener("mouseleave", () => page.hover(NONE, this));
    element.addEventListener("click", (event) => {
      const node = nodeOf(event);
      if (node === NONE) return;
      if (event.target.matches(".link")) return page.select(this.model.target(node));
      page.select(node);
      if (event.target.matches(".twist") || event.detail === 2) this.#toggle(node);
    });
    element.addEventListener("keydown", (event) => this.#key(event));
  }

  /** Opens the way to a node and scrolls to it. */
  reveal(node) {
    this.#peeked = [];
    if (this.#openAncestors(node).length) this.#listRows();
    this.scroller.reveal(this.rows.indexOf(node));
  }

  /** Like `reveal`, but the next peek closes what this one opens. */
  peek(node) {
    for (const opened of this.#peeked) this.isOpen[opened] = 0;
    this.#peeked = this.#openAncestors(node);
    this.#listRows();
    this.scroller.reveal(this.rows.indexOf(node));
  }

  /** Shows or hides the fields that take no bytes, and says whether they are shown. */
  toggleBlank() {
    this.#showsBlank = !this.#showsBlank;
    this.#listRows();
    return this.#showsBlank;
  }

  #isHidden(node) {
    return !this.#showsBlank && node !== ROOT && this.model.is(node, BLANK);
  }

  #isBranch(node) {
    return (this.#showsBlank ? this.model.childCount : this.model.storedCount)[node] > 0;
  }

  #openAncestors(node) {
    const opened = [];
    while ((node = this.model.parent[node]) !== NONE) {
      if (!this.isOpen[node]) opened.push(node);
      this.isOpen[node] = 1;
    }
    return opened;
  }

  #openFirstLevels() {
    const { model } = this;
    const queue = [ROOT];
    let rows = 1;
    for (const node of queue) {
      const items = model.itemCount[node];
      const more = model.storedCount[node] - Math.max(0, items - OPENING_ITEMS);
      if (rows + more > OPENING_ROWS) continue;
      rows += more;
      this.isOpen[node] = 1;
      // The items of a longer list stay closed, with a line each.
      if (items > GIST_ITEMS) continue;
      for (const child of model.children(node)) if (!this.#isHidden(child)) queue.push(child);
    }
    this.isOpen[ROOT] = 1;
  }

  #listRows() {
    const { count, after } = this.model;
    let length = 0;
    for (let node = ROOT; node < count; ) {
      const isHidden = this.#isHidden(node);
      if (!isHidden) this.rowStore[length++] = node;
      node = this.isOpen[node] && !isHidden ? node + 1 : after[node];
    }
    this.rows = this.rowStore.subarray(0, length);
    this.scroller.setCount(length);
  }

  #toggle(node) {
    this.isOpen[node] ^= 1;
    this.#listRows();
  }

  /** The node, or the closed ancestor whose row stands for it. */
  #shownAs(node) {
    let shown = node;
    while (node !== NONE && (node = this.model.parent[node]) !== NONE) {
      if (!this.isOpen[node]) shown = node;
    }
    return shown;
  }

  #key(event) {
    const node = Math.max(ROOT, this.#shownAs(this.page.selected));
    const isBranch = this.#isBranch(node);
    const isOpen = isBranch && this.isOpen[node];
    const move = (rows) => {
      const row = clamp(this.rows.indexOf(node) + rows, 0, this.rows.length - 1);
      this.page.select(this.rows[row]);
    };
    const toggle = () => {
      this.page.select(node);
      this.#toggle(node);
    };
    const toParent = () => this.page.select(Math.max(ROOT, this.model.parent[node]));
    handleKey(event, {
      ArrowUp: () => move(-1),
      ArrowDown: () => move(1),
      ArrowLeft: isOpen ? toggle : toParent,
      ArrowRight: isOpen ? () => move(1) : toggle,
      PageUp: () => move(-this.scroller.pageRows),
      PageDown: () => move(this.scroller.pageRows),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      Enter: toggle,
      " ": toggle,
    });
  }

  buildRow(row) {
    row.setAttribute("role", "treeitem");
    const what = addElement(row, "span", "what");
    for (const part of ["twist", "swatch", "name", "type", "value", "gist", "link", "note"]) {
      addElement(what, "span", part);
    }
    addElement(row, "span", "at");
    addElement(row, "span", "size");
  }

  drawRows(rows, first) {
    const nodes = Array.from(this.rows.subarray(first, first + rows.length));
    // Deep trees stay in view: the indent starts near the shallowest row and narrows if need be.
    const depths = nodes.map((node) => this.model.depth[node]);
    const base = Math.max(0, Math.min(...depths) - 8);
    const step = Math.min(INDENT, this.element.clientWidth / 3 / (Math.max(...depths) - base));
    const selected = this.#shownAs(this.page.selected);
    const hovered = this.#shownAs(this.page.hovered);
    rows.forEach((row, i) => {
      this.#drawRow(row, nodes[i]);
      row.style.setProperty("--indent", `${(depths[i] - base) * step}px`);
      row.classList.toggle("selected", nodes[i] === selected);
      row.classList.toggle("hovered", nodes[i] === hovered);
      row.ariaSelected = nodes[i] === selected;
    });
    const active = rows[nodes.indexOf(selected)];
    this.element.setAttribute("aria-activedescendant", active?.id ?? "");
  }

  #drawRow(row, node) {
    const { model } = this;
    const { name, type, bits, pattern, at, value, classes } = model.describe(node);
    const isBranch = this.#isBranch(node);
    const isTransformed = model.space[node] !== NONE;
    row.id = `node-${node}`;
    row.dataset.node = node;
    row.className = `row ${classes}`;
    row.classList.toggle("failed", model.is(node, FAILED));
    row.classList.toggle("failure", node === model.failure);
    row.classList.toggle("transformed", isTransformed);
    row.classList.toggle("blank", model.is(node, BLANK));
    row.ariaLevel = model.depth[node] + 1;
    row.ariaExpanded = isBranch ? Boolean(this.isOpen[node]) : null;

    const [what, offset, size] = row.children;
    const [, , nameCell, typeCell, valueCell, gistCell, link, note] = what.children;
    const isClosed = isBranch && !this.isOpen[node];
    nameCell.textContent = name;
    typeCell.textContent = type;
    valueCell.textContent = value;
    gistCell.textContent = isClosed ? gist(model, node) : "";
    const target = model.target(node);
    link.textContent = target === NONE ? "" : `→ ${model.describe(target).name}`;
    note.textContent = at || (isBranch ? "" : pattern || bits);
    note.classList.toggle("bits", !at);
    offset.textContent = (isTransformed ? "~" : "") + toHex(model.start[node], 4);
    size.textContent = (model.end[node] - model.start[node]).toLocaleString("en");
  }
}
