// Draws a machine's memory. Values are strings, since they may need 64 bits.

import { clamp, count, element } from "./dom.js";

const deepestInset = 4; // scopes further in share their parent's outline

export class MemoryView {
  #root;
  #memory = null;
  #home = 0; // the cell on which the program starts
  #left = 0; // the first cell in view
  #drawn = null; // {low, pitch}: the first cell of the tape as drawn, and the pixels from one to the next

  constructor(root) {
    this.#root = root;
    new ResizeObserver(() => {
      if (this.#memory) this.show(this.#memory);
    }).observe(root);
    root.addEventListener("scroll", () => {
      if (this.#drawn) this.#left = this.#drawn.low + root.scrollLeft / this.#drawn.pitch;
    });
  }

  clear(reason) {
    this.#memory = null;
    this.#drawn = null;
    this.#root.replaceChildren(element("p", "", reason));
  }

  show(memory, { follow = true } = {}) {
    this.#memory = memory;
    if (!memory.stacks) return this.#drawTape(memory, follow);
    this.#drawn = null;
    this.#root.replaceChildren(register(memory.register), scopes(memory.stacks));
    // The stack in use is the one on the right.
    this.#root.scrollLeft = this.#root.scrollWidth;
  }

  showStart(memory) {
    this.#home = memory.pointer;
    this.#left = memory.pointer;
    this.show(memory);
  }

  // The tape stands still and the pointer moves, until it nears an edge.
  #drawTape({ cells, first, pointer }, follow) {
    const digits = Math.max(String(first + cells.length).length, ...cells.map((value) => value.length));
    const width = Math.max(44, 12 + 8 * digits);
    const pitch = width + 4;
    const cellsInView = Math.max(1, Math.floor((this.#root.clientWidth - 20) / pitch));
    const margin = cellsInView > 4 ? 1 : 0;
    if (follow) this.#left = clamp(this.#left, pointer + margin + 1 - cellsInView, pointer === this.#home ? pointer : pointer - margin);

    // The tape is drawn from the first cell in use to a screen's width past the last.
    const used = cells.flatMap((value, index) => (value === "0" ? [] : first + index));
    const low = Math.max(first, Math.min(this.#home, pointer, Math.floor(this.#left), ...used));
    const high = Math.min(first + cells.length, Math.max(pointer, this.#left, ...used) + cellsInView + 1);
    const tape = element("div", "tape");
    tape.style.setProperty("--width", `${width}px`);
    for (let at = low; at < high; at++) {
      const node = labelled(at, cells[at - first]);
      node.classList.toggle("pointer", at === pointer);
      node.ariaCurrent = at === pointer ? "true" : null;
      tape.append(node);
    }
    this.#root.replaceChildren(tape);
    this.#root.scrollLeft = (this.#left - low) * pitch;
    this.#drawn = { low, pitch };
  }
}

function cell(value) {
  return element("div", value === "0" ? "cell zero" : "cell", element("b", "", value), element("small", "", character(Number(value))));
}

function labelled(label, value) {
  const node = cell(value);
  node.prepend(element("small", "", label));
  return node;
}

function character(code) {
  if (code === 10) return "\\n";
  if (code === 32) return "␣";
  const char = code > 32 && code <= 0x10ffff ? String.fromCodePoint(code) : "";
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(char) ? char : "";
}

function register(value) {
  const node = labelled("register", value);
  node.classList.add("register", "pointer");
  return node;
}

// Stacks come outermost first, and each lies with its top to the right.
function scopes(stacks) {
  return stacks.reduceRight((inner, { depth, length, top }, index) => {
    const label = element("small", "", `${depth ? `scope ${depth}` : "global"} · ${length ? count(length, "value") : "empty"}`);
    const values = element("div", "", length > top.length ? "…" : "", ...top.map(cell));
    const scope = element("div", inner ? "scope" : "scope innermost", element("div", "stack", label, values), inner ?? "");
    scope.classList.toggle("flush", index >= deepestInset);
    return scope;
  }, null);
}
