// An Editor draws a textarea's text in colour, with line numbers and marks.
//
// The server sends one style letter for each UTF-16 unit. The text is cut into
// chunks, and only those in view are coloured, so a large program stays quick.

import { $, element } from "./dom.js";

const chunkSize = 1000;
const unstyled = "?";

export class Editor {
  #scroller;
  #lines;
  #area;
  #text = "";
  #styles = "";
  #marks = []; // {kind, start, end}
  #current = null; // {start, end}
  #showSpaces = false;
  #chunks = []; // {node, start, end, painted}

  constructor(root) {
    this.#scroller = root;
    this.#lines = $(".lines", root);
    this.#area = $("textarea", root);
    this.#area.addEventListener("input", () => this.#edited());
    // The textarea may scroll to a new line before the sheet has grown for it.
    this.#area.addEventListener("scroll", () => this.#area.scrollTo(0, 0));
    root.addEventListener("scroll", () => this.#paint());
    new ResizeObserver(() => this.#paint()).observe(root);
    this.#layOut();
  }

  get text() {
    return this.#text;
  }

  set placeholder(text) {
    this.#area.placeholder = text;
  }

  set showSpaces(show) {
    this.#showSpaces = show;
    this.#repaint();
  }

  setText(text, styles = "") {
    this.#area.value = text;
    this.#text = this.#area.value;
    this.#styles = styles.padEnd(this.#text.length, unstyled);
    this.#layOut();
  }

  setStyles(styles) {
    this.#styles = styles.padEnd(this.#text.length, unstyled);
    this.#repaint();
  }

  // Underlines the messages that have a place; the first on a line colours it.
  setMarks(messages) {
    this.#marks = messages.filter((message) => message.line);
    for (const line of this.#lines.querySelectorAll(":scope > [class]")) line.removeAttribute("class");
    for (const { line, kind } of this.#marks.toReversed()) this.#lines.children[line - 1]?.setAttribute("class", kind);
    this.#repaint();
  }

  // Highlights the command that runs next, or none.
  setCurrent(range) {
    for (const chunk of [...this.#covering(this.#current), ...this.#covering(range)]) chunk.painted = false;
    this.#current = range;
    if (range) this.#reveal(range.start);
    this.#paint();
  }

  select({ start, end }) {
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(start, end);
    this.#reveal(start);
  }

  // Keeps the colours on both sides of an edit, until the server sends new ones.
  #edited() {
    const [before, after] = [this.#text, this.#area.value];
    const shorter = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shorter && before[head] === after[head]) head++;
    while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    this.#styles = this.#styles.slice(0, head).padEnd(after.length - tail, unstyled) + this.#styles.slice(before.length - tail);
    this.#text = after;
    this.#layOut();
    this.#reveal(this.#area.selectionEnd);
  }

  #layOut() {
    this.#marks = [];
    this.#current = null;
    this.#chunks = [];
    const lines = this.#text.split("\n");
    const fragment = document.createDocumentFragment();
    let start = 0;
    for (const [index, line] of lines.entries()) {
      const row = fragment.appendChild(element("div"));
      row.dataset.number = index + 1;
      const lineEnd = start + line.length;
      do {
        let end = Math.min(start + chunkSize, lineEnd);
        if (this.#text.codePointAt(end - 1) > 0xffff) end++;
        const node = row.appendChild(element("span", "", this.#text.slice(start, end)));
        this.#chunks.push({ node, start, end, painted: false });
        start = end;
      } while (start < lineEnd);
      start++;
    }
    this.#scroller.style.setProperty("--digits", Math.max(2, String(lines.length).length));
    this.#lines.replaceChildren(fragment);
    this.#paint();
  }

  #repaint() {
    for (const chunk of this.#chunks) chunk.painted = false;
    this.#paint();
  }

  #paint() {
    const { top, bottom, height } = this.#scroller.getBoundingClientRect();
    const first = this.#search((chunk) => chunk.node.getBoundingClientRect().bottom >= top - height);
    const last = this.#search((chunk) => chunk.node.getBoundingClientRect().top > bottom + height);
    for (const chunk of this.#chunks.slice(first, last + 1)) this.#paintChunk(chunk);
  }

  #paintChunk(chunk) {
    if (chunk.painted) return;
    chunk.painted = true;
    const runs = [];
    for (let i = chunk.start; i < chunk.end; i++) {
      const classes = this.#classesAt(i);
      if (classes === runs.at(-1)?.classes) runs.at(-1).text += this.#text[i];
      else runs.push({ classes, text: this.#text[i] });
    }
    chunk.node.replaceChildren(...runs.map(({ classes, text }) => element("span", classes, text)));
  }

  #classesAt(i) {
    const holds = (range) => range && range.start <= i && i < range.end;
    const mark = this.#marks.find(holds);
    let classes = `style-${this.#styles[i]}`;
    if (this.#showSpaces && this.#text[i] === " ") classes += " space";
    if (mark) classes += ` marked ${mark.kind}`;
    if (holds(this.#current)) classes += " current";
    return classes;
  }

  // Scrolls the editor, but never the page, until an offset is in view.
  #reveal(offset) {
    const chunk = this.#chunks[this.#search(({ end }) => end >= offset)];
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

  #covering(range) {
    if (!range) return [];
    return this.#chunks.slice(this.#search(({ end }) => end > range.start), this.#search(({ end }) => end >= range.end) + 1);
  }

  // Returns the index of the first chunk that passes the test, else of the last.
  #search(test) {
    let [low, high] = [0, this.#chunks.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (test(this.#chunks[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
