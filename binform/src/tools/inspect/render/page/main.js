// Ties the two panes together, and fills the header and the footer.

/** Milliseconds that the pointer rests on something before the other pane scrolls to it. */
const PEEK_DELAY = 250;

const byId = (id) => document.getElementById(id);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Runs the action for a key, if there is one and the key is not part of a browser shortcut. */
function handleKey(event, actions) {
  if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
  event.preventDefault();
  actions[event.key]();
}

class Page {
  selected = NONE;
  hovered = NONE;
  #peekTimer;

  constructor(model) {
    this.model = model;
    this.#fillHeader();
    this.tree = new TreePane(byId("tree"), this);
    this.hex = new HexPane(byId("hex"), byId("ruler"), this);
    this.#listen();
    this.#showFailure();
    this.tree.element.focus();
  }

  /** Selects a node and shows it in both panes, at `offset` in `space` if those are given. */
  select(node, offset = this.model.start[node], space = this.model.space[node]) {
    clearTimeout(this.#peekTimer);
    this.selected = node;
    this.#fillFooter(node);
    this.tree.reveal(node);
    this.hex.show(space);
    this.hex.reveal(offset);
  }

  /** Highlights the node that the pointer is on in `pane`. */
  hover(node, pane) {
    if (node === this.hovered) return;
    this.hovered = node;
    this.tree.scroller.redraw();
    this.hex.scroller.redraw();
    clearTimeout(this.#peekTimer);
    if (node === NONE) return;
    const other = pane === this.tree ? this.hex : this.tree;
    this.#peekTimer = setTimeout(() => other.peek(node), PEEK_DELAY);
  }

  #showFailure() {
    if (this.model.error) this.select(this.model.failure, this.model.error.offset, NONE);
  }

  #fillHeader() {
    const { input, count, error } = this.model;
    const { name, type } = this.model.describe(ROOT);
    document.title = `${type || name} · binform`;
    byId("title").textContent = type || name;
    byId("summary").textContent = `${counted(input.length, "byte")} · ${counted(count, "node")}`;
    byId("blank").hidden = !this.model.flags.some((flags, node) => node !== ROOT && flags & BLANK);
    byId("message").textContent = error?.message ?? "";
    byId("error").hidden = byId("error-key").hidden = !error;
  }

  #fillFooter(node) {
    const { name, type, bits, pattern, at, value } = this.model.describe(node);
    const start = this.model.start[node];
    const end = this.model.end[node];
    const place = this.model.space[node] === NONE ? "" : " of the decoded content";
    const range = [`0x${toHex(start)}..0x${toHex(end)}${place}`, counted(end - start, "byte")];
    byId("path").textContent = this.model.path(node);
    // The path of an unnamed node already ends with its type.
    byId("type").textContent = name && type;
    byId("range").textContent = [...range, at, bits, pattern].filter(Boolean).join(" · ");
    byId("value").textContent = value;
  }

  #listen() {
    const goto = byId("goto");
    goto.addEventListener("input", () => goto.setCustomValidity(""));
    goto.addEventListener("keydown", (event) => {
      event.stopPropagation();
      handleKey(event, { Enter: () => this.#goTo(goto), Escape: () => this.tree.element.focus() });
    });
    document.addEventListener("keydown", (event) => {
      const startGoTo = () => {
        goto.focus();
        goto.select();
      };
      handleKey(event, { g: startGoTo, e: () => this.#showFailure() });
    });
    byId("error").addEventListener("click", () => {
      this.#showFailure();
      this.tree.element.focus();
    });
    byId("blank").addEventListener("click", ({ currentTarget }) => {
      currentTarget.ariaPressed = this.tree.toggleBlank();
    });
    byId("theme").addEventListener("click", () => {
      const { style } = document.documentElement;
      const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
      style.colorScheme = (style.colorScheme || preferred) === "dark" ? "light" : "dark";
    });
  }

  #goTo(field) {
    const text = field.value.trim();
    const { length } = this.model.input;
    if (/^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= length) {
      this.hex.show(NONE);
      this.hex.pick(Number(text));
      this.hex.element.focus();
    } else {
      field.setCustomValidity(`Give an offset from 0 to ${length}, or 0x0 to 0x${toHex(length)}.`);
      field.reportValidity();
    }
  }
}

function takeData(id) {
  const element = byId(id);
  element.remove();
  return fromBase64(element.textContent);
}

new Page(new Model(takeData("input-data"), takeData("tree-data")));
requestAnimationFrame(() => performance.mark("drawn"));
