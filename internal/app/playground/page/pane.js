// A Pane is one of the two programs: its language, its text and its output.

import { readable, utf8 } from "./bytes.js";
import { $, copy, count, element, toast } from "./dom.js";
import { Editor } from "./editor.js";

export class Pane {
  #root;
  #output;
  #languages;

  constructor(id, languages) {
    this.#root = $(`#${id}`);
    this.#output = $(`#${id}-output`);
    this.#languages = languages;
    this.editor = new Editor($(".editor", this.#root));
    this.picker = $("select", this.#root);
    this.picker.append(...[...languages.values()].map(({ title, name }) => new Option(title, name)));
    $("textarea", this.#root).addEventListener("input", () => this.#showSize());
    $(".show-commands", this.#root).addEventListener("click", ({ currentTarget: button }) => {
      const card = $(".commands", this.#root);
      card.hidden = !card.hidden;
      button.ariaExpanded = !card.hidden;
    });
    $(".download", this.#root).addEventListener("click", () => this.#download());
    $(".copy", this.#root).addEventListener("click", async () => {
      toast((await copy(this.editor.text)) ? `Copied the ${id}.` : "The browser does not allow copying. Select the text and copy it.");
    });
  }

  // The language as the server describes it. When the user picks another, the
  // picker changes first, and setLanguage follows.
  language = null;

  setLanguage(name) {
    this.language = this.#languages.get(name);
    this.picker.value = name;
    this.editor.showSpaces = this.language.spacesAreCode;
    $("h2", this.#output).textContent = `${this.language.title} output`;
    this.#listCommands();
  }

  #listCommands() {
    const { commands = [], spacesAreCode } = this.language;
    const rows = commands.map(({ text, style, meaning }) =>
      element("div", "", element("dt", `style-${style}`, spacesAreCode ? text.replaceAll(" ", "·") : text), element("dd", "", meaning)),
    );
    const card = $(".commands", this.#root);
    card.replaceChildren(...rows);
    card.style.setProperty("--longest", `${Math.max(0, ...commands.map(({ text }) => text.length))}ch`);
    $(".show-commands", this.#root).disabled = rows.length === 0;
  }

  setText(text, styles) {
    this.editor.setText(text, styles);
    this.#showSize();
  }

  set busy(busy) {
    this.#root.ariaBusy = busy;
  }

  set running(running) {
    this.#output.ariaBusy = running;
  }

  // Shows what was printed, or nothing for null. With `more`, the program is
  // still going, and the view follows it.
  showOutput(bytes, { error, more = false } = {}) {
    const box = $("pre", this.#output);
    const text = bytes ? readable(bytes, more) : "";
    if (box.textContent !== text) {
      box.textContent = text;
      box.scrollTop = more ? box.scrollHeight : 0;
    }
    $(".size", this.#output).textContent = bytes ? count(bytes.length, "byte") : "";
    // An error that has a position is also marked in the program, so its hint is left out here.
    $(".fault", this.#output).textContent = error ? describe(error.line ? { ...error, hint: "" } : error) : "";
  }

  #showSize() {
    const size = utf8(this.editor.text).length;
    $(".size", this.#root).textContent = count(size, "byte");
    for (const button of this.#root.querySelectorAll(".copy, .download")) button.disabled = size === 0;
  }

  #download() {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([this.editor.text], { type: "application/octet-stream" }));
    link.download = `program${this.language.extension}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}

// Spells a message on one line.
export function describe({ line, column, text, hint }) {
  return (line ? `${line}:${column}: ` : "") + text + (hint ? `; ${hint}` : "");
}
