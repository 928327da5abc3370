// Draws a machine's memory. Values are strings, since they may need 64 bits.

import { clamp, count, element } from "./dom.js";

const deepestInset = 4; // scopes further in share their parent's outline

export class MemoryView {
  #root;
  #memory = null;
  #home = 0; // the cell on which the program starts
  #left = 0; // the first cell in view

  constructor(root) {
    this.#root = root;
    new ResizeObserver(() => {
      this.#left = this.#home;
      if (this.#memory) this.show(this.#memory);
    }).observe(root);
  }

  clear(reason) {
    this.#memory = null;
    this.#root.replaceChildren(element("p", "", reason));
  }

  show(memory) {
    this.#memory = memory;
    if (memory.stacks) this.#root.replaceChildren(register(memory.register), scopes(memory.stacks));
    else this.#root.replaceChildren(this.#tape(memory));
    // The stack in use is the one on the right.
    this.#root.scrollLeft = this.#root.scrollWidth;
  }

  showStart(memory) {
    this.#left = this.#home = memory.pointer;
    this.show(memory);
  }

  // The tape stands still and the pointer moves, until it nears an edge.
  #tape({ cells, first, pointer }) {
    const digits = Math.max(String(first + cells.length).length, ...cells.map((value) => value.length));
    const width = Math.max(44, 12 + 8 * digits);
    const room = clamp(Math.floor((this.#root.clientWidth - 20) / (width + 4)), 1, cells.length);
    const margin = room > 4 ? 1 : 0;
    this.#left = clamp(this.#left, pointer + margin + 1 - room, pointer === this.#home ? pointer : pointer - margin);
    this.#left = clamp(this.#left, first, first + cells.length - room);

    const tape = element("div", "tape");
    tape.style.setProperty("--width", `${width}px`);
    for (let at = this.#left; at < this.#left + room; at++) {
      const node = labelled(at, cells[at - first]);
      node.classList.toggle("pointer", at === pointer);
      node.ariaCurrent = at === pointer ? "true" : null;
      tape.append(node);
    }
    return tape;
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
