// An Editor draws a textarea's text in colour, with line numbers and marks.
//
// The server sends one style letter for each UTF-16 unit. The text is cut into
// chunks, and only those in view are coloured, so a large program stays quick.

import { $, element } from "./dom.js";

const unstyled = "?";
const comment = "c";

// An Editor dispatches "cursor" when the cursor moves or leaves, and
// "breakpoints" when the user sets or clears one.
export class Editor extends EventTarget {
  #scroller;
  #lines;
  #area;
  #text = "";
  #styles = "";
  #marks = []; // {kind, start, end}
  #current = null; // {start, end}
  #linked = []; // {start, end}, in order
  #breakpoints = new Set(); // offsets, each within a command
  #showSpaces = false;
  #rows = []; // {text, node, number, chunks}
  #chunks = []; // {text, node, start, end, painted}

  constructor(root) {
    super();
    this.#scroller = root;
    this.#lines = $(".lines", root);
    this.#area = $("textarea", root);
    this.#area.addEventListener("input", () => this.#edited());
    for (const type of ["selectionchange", "keyup", "click", "blur"]) {
      this.#area.addEventListener(type, () => this.dispatchEvent(new Event("cursor")));
    }
    this.#area.addEventListener("click", ({ altKey }) => altKey && this.#toggleAtCursor());
    this.#area.addEventListener("keydown", ({ key }) => key === "F2" && this.#toggleAtCursor());
    // The textarea covers the lines but not their numbers, so this is a click on a number.
    this.#lines.addEventListener("click", ({ target }) => this.#toggleOnRow(this.#rows[target.dataset.number - 1]));
    // The textarea must not scroll away from its coloured copy. It tries to when a
    // new line is typed, before the copy has grown.
    this.#area.addEventListener("scroll", () => this.#area.scrollTo(0, 0));
    root.addEventListener("scroll", () => this.#paint());
    new ResizeObserver(() => this.#paint()).observe(root);
    this.#layOut();
  }

  get text() {
    return this.#text;
  }

  get breakpoints() {
    return [...this.#breakpoints];
  }

  // The selection, or else the command beside the cursor. Null without the focus.
  get cursor() {
    if (document.activeElement !== this.#area) return null;
    const { selectionStart: start, selectionEnd: end } = this.#area;
    if (start < end) return { start, end };
    const at = [start, start - 1].find((offset) => this.#isCode(offset));
    return at === undefined ? null : { start: at, end: at + 1 };
  }

  set placeholder(text) {
    this.#area.placeholder = text;
  }

  set showSpaces(show) {
    this.#showSpaces = show;
    this.#paint();
  }

  setText(text, styles = "") {
    if (text !== this.#text) {
      this.#area.value = text;
      this.#breakpoints.clear();
    }
    this.#text = this.#area.value;
    this.#styles = styles.padEnd(this.#text.length, unstyled);
    this.#layOut();
  }

  setStyles(styles) {
    this.#styles = styles.padEnd(this.#text.length, unstyled);
    this.#paint();
  }

  // Underlines where the messages point. The first message on a line colours that line.
  setMarks(messages) {
    this.#marks = messages.filter((message) => message.line);
    for (const line of this.#lines.querySelectorAll(":scope > [class]")) line.removeAttribute("class");
    for (const { line, kind } of this.#marks.toReversed()) this.#lines.children[line - 1]?.setAttribute("class", kind);
    this.#paint();
  }

  // Highlights the command that runs next, or none.
  setCurrent(range) {
    this.#current = range;
    if (range) this.#reveal(range.start);
    this.#paint();
  }

  // Marks the code that matches a range in the other pane.
  setLinked(ranges, { reveal = false } = {}) {
    if (ranges.length + this.#linked.length === 0) return;
    this.#linked = ranges;
    if (reveal && ranges.length) this.#reveal(ranges[0].start);
    this.#paint();
  }

  scrollToTop() {
    this.#scroller.scrollTop = 0;
  }

  select({ start, end }) {
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(start, end);
    this.#reveal(start);
  }

  #isCode(offset) {
    return (this.#text[offset] ?? "\n") !== "\n" && this.#styles[offset] !== comment;
  }

  #toggleAtCursor() {
    const { cursor } = this;
    if (cursor) this.#toggle(cursor.start, cursor.end);
  }

  #toggleOnRow(row) {
    if (row) this.#toggle(row.chunks[0].start, row.chunks.at(-1).end);
  }

  // Clears the breakpoints in a range. If it has none, the next command gets one.
  #toggle(start, end) {
    while (start < this.#text.length && !this.#isCode(start)) start++;
    const within = this.breakpoints.filter((offset) => offset === start || (start < offset && offset < end));
    for (const offset of within) this.#breakpoints.delete(offset);
    if (within.length === 0 && start < this.#text.length) this.#breakpoints.add(start);
    this.#markBreakpointRows();
    this.#paint();
    this.dispatchEvent(new Event("breakpoints"));
  }

  #markBreakpointRows() {
    for (const row of this.#lines.querySelectorAll("[data-breakpoint]")) delete row.dataset.breakpoint;
    for (const offset of this.#breakpoints) this.#chunks[this.#findChunk(({ end }) => end > offset)].node.parentNode.dataset.breakpoint = "";
  }

  // Keeps the colours and the breakpoints on both sides of an edit.
  #edited() {
    const [before, after] = [this.#text, this.#area.value];
    const { head, tail } = sharedEnds(before, after);
    this.#styles = this.#styles.slice(0, head).padEnd(after.length - tail, unstyled) + this.#styles.slice(before.length - tail);
    const moved = (offset) => {
      if (offset < head) return [offset];
      if (offset >= before.length - tail) return [offset + after.length - before.length];
      return []; // its command was replaced
    };
    this.#breakpoints = new Set(this.breakpoints.flatMap(moved));
    this.#text = after;
    this.#layOut();
    this.#reveal(this.#area.selectionEnd);
  }

  // Makes a row for each line of the text. It replaces only those that have changed.
  #layOut() {
    const lines = this.#text.split("\n");
    const old = this.#rows;
    const { head, tail } = sharedEnds(old.map(({ text }) => text), lines);
    const fresh = lines.slice(head, lines.length - tail).map(makeRow);
    const fragment = document.createDocumentFragment();
    for (const { node } of fresh) fragment.append(node);
    for (const { node } of old.slice(head, old.length - tail)) node.remove();
    this.#lines.insertBefore(fragment, this.#lines.children[head] ?? null);
    this.#rows = [...old.slice(0, head), ...fresh, ...old.slice(old.length - tail)];

    let offset = 0;
    for (const [index, row] of this.#rows.entries()) {
      if (row.number !== index + 1) {
        row.number = index + 1;
        row.node.dataset.number = row.number;
      }
      for (const chunk of row.chunks) {
        chunk.start = offset;
        offset += chunk.text.length;
        chunk.end = offset;
      }
      offset++; // the line feed
    }
    this.#chunks = this.#rows.flatMap(({ chunks }) => chunks);
    this.#scroller.style.setProperty("--digits", Math.max(2, String(lines.length).length));
    this.#current = null;
    this.#linked = [];
    this.#markBreakpointRows();
    this.setMarks([]);
  }

  // Colours the chunks in view, and those within one height of the view.
  #paint() {
    const { top, bottom, height } = this.#scroller.getBoundingClientRect();
    const first = this.#findChunk((chunk) => chunk.node.getBoundingClientRect().bottom >= top - height);
    const last = this.#findChunk((chunk) => chunk.node.getBoundingClientRect().top > bottom + height);
    for (const chunk of this.#chunks.slice(first, last + 1)) this.#paintChunk(chunk);
  }

  #paintChunk(chunk) {
    const runs = [];
    let offset = chunk.start;
    for (const char of chunk.text) {
      const classes = this.#classesAt(offset);
      if (classes === runs.at(-1)?.classes) runs.at(-1).text += char;
      else runs.push({ classes, text: char });
      offset += char.length;
    }
    const painted = runs.map(({ classes, text }) => classes + text.length).join();
    if (painted === chunk.painted) return;
    chunk.painted = painted;
    chunk.node.replaceChildren(...runs.map(({ classes, text }) => element("span", classes, text)));
  }

  #classesAt(i) {
    const holds = (range) => range && range.start <= i && i < range.end;
    const mark = this.#marks.find(holds);
    let classes = `style-${this.#styles[i]}`;
    if (this.#showSpaces && this.#text[i] === " ") classes += " space";
    if (mark) classes += ` marked ${mark.kind}`;
    if (this.#styles[i] !== comment && holds(this.#linked[search(this.#linked, ({ end }) => end > i)])) classes += " linked";
    if (this.#breakpoints.has(i)) classes += " breakpoint";
    if (holds(this.#current)) classes += " current";
    return classes;
  }

  // Scrolls the editor, but never the page, until an offset is in view.
  #reveal(offset) {
    const chunk = this.#chunks[this.#findChunk(({ end }) => end >= offset)];
    this.#paintChunk(chunk);
    let box = chunk.node.parentNode.getBoundingClientRect();
    let rest = offset - chunk.start;
    for (const { firstChild: text } of chunk.node.children) {
      if (rest <= text.length) {
        const range = new Range();
        range.setStart(text, Math.max(rest - 1, 0));
        range.setEnd(text, Math.max(rest, 1));
        box = range.getBoundingClientRect();
        break;
      }
      rest -= text.length;
    }
    const view = this.#scroller.getBoundingClientRect();
    const margin = 30;
    this.#scroller.scrollTop += Math.min(0, box.top - margin - view.top) + Math.max(0, box.bottom + margin - view.bottom);
  }

  // Returns the index of the first chunk that passes the test.
  #findChunk(test) {
    return search(this.#chunks, test);
  }
}

// A binary search: returns the index of the first item that passes the test, or
// else of the last item.
function search(items, test) {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

// Cuts a line into chunks. They end between characters, never inside a surrogate pair.
function makeRow(text) {
  const chunks = (text.match(/[^]{1,1000}/gu) ?? [""]).map((part) => ({ text: part, node: element("span", "", part) }));
  return { text, chunks, node: element("div", "", ...chunks.map(({ node }) => node)) };
}

// Counts what two strings or arrays have in common at their two ends.
function sharedEnds(a, b) {
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return { head, tail };
}
