// A scrolling list that has elements only for the rows in view.

/** Matches `--row` in the style sheet. */
const ROW_HEIGHT = 24;
/** Browsers cap an element's height. A longer list maps onto a scroll bar of this length. */
const TALLEST = 4_000_000;

function addElement(parent, tag, className = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  return element;
}

class Scroller {
  #rows = [];
  #count = 0;
  /** Pixels from the top of the whole list to the top of the view. */
  #top = 0;
  /** The scroll bar's position when it last agreed with `#top`. */
  #barTop = 0;
  #drawRequested = false;

  /** `view.buildRow(element)` fills a new row, and `view.drawRows(elements, first)` updates all. */
  constructor(element, view) {
    this.element = element;
    this.view = view;
    this.window = addElement(element, "div", "window");
    this.sheet = addElement(this.window, "div");
    this.spacer = addElement(element, "div");
    element.addEventListener("scroll", () => this.#followBar());
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    new ResizeObserver(() => this.setCount(this.#count)).observe(element);
  }

  get pageRows() {
    return Math.max(1, Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1);
  }

  /** How far the list can scroll. */
  get #travel() {
    return Math.max(0, this.#count * ROW_HEIGHT - this.element.clientHeight);
  }

  /** Pixels of list for each pixel of scroll bar. */
  get #scale() {
    return Math.max(1, this.#travel / TALLEST);
  }

  setCount(count) {
    this.#count = count;
    this.window.style.height = `${this.element.clientHeight}px`;
    this.spacer.style.height = `${Math.min(this.#travel, TALLEST)}px`;
    this.#scrollTo(this.#top);
  }

  /** Brings a row into view: by the least movement if it is near, else to the upper middle. */
  reveal(row) {
    const height = this.element.clientHeight;
    const top = row * ROW_HEIGHT;
    const nearest = clamp(this.#top, top + ROW_HEIGHT - height, top);
    const isNear = Math.abs(nearest - this.#top) <= ROW_HEIGHT;
    this.#scrollTo(isNear ? nearest : (row - Math.floor(this.pageRows * 0.4)) * ROW_HEIGHT);
  }

  /** Whether any of the rows from `first` to `last` is wholly in view. */
  shows(first, last) {
    const bottom = this.#top + this.element.clientHeight;
    return last * ROW_HEIGHT >= this.#top && (first + 1) * ROW_HEIGHT <= bottom;
  }

  /** Draws once before the next frame, however often it is asked. */
  redraw() {
    if (this.#drawRequested) return;
    this.#drawRequested = true;
    requestAnimationFrame(() => this.#draw());
  }

  #scrollTo(top) {
    this.#top = clamp(top, 0, this.#travel);
    this.element.scrollTop = this.#top / this.#scale;
    this.#barTop = this.element.scrollTop;
    this.redraw();
  }

  #followBar() {
    if (this.element.scrollTop === this.#barTop) return;
    this.#barTop = this.element.scrollTop;
    this.#top = clamp(Math.round(this.#barTop * this.#scale), 0, this.#travel);
    this.redraw();
  }

  /** Keeps the wheel at its usual pace on a scaled list, where it would skip rows. */
  #wheel(event) {
    if (this.#scale === 1 || event.ctrlKey) return;
    event.preventDefault();
    const unit = [1, ROW_HEIGHT, this.element.clientHeight][event.deltaMode];
    this.#scrollTo(this.#top + Math.round(event.deltaY * unit));
  }

  #draw() {
    this.#drawRequested = false;
    const first = Math.floor(this.#top / ROW_HEIGHT);
    const wanted = Math.min(this.pageRows + 3, this.#count - first);
    while (this.#rows.length > wanted) this.#rows.pop().remove();
    while (this.#rows.length < wanted) {
      this.#rows.push(addElement(this.sheet, "div"));
      this.view.buildRow(this.#rows.at(-1));
    }
    this.sheet.style.marginTop = `${first * ROW_HEIGHT - this.#top}px`;
    this.view.drawRows(this.#rows, first);
  }
}
