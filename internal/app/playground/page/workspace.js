// A Workspace holds the source, its input and options, and keeps the colours,
// the messages and the translation in step with them.

import { Channel } from "./channel.js";
import { $, element } from "./dom.js";
import { Matcher } from "./matcher.js";
import { readOptions, splitOptions, writeOptions } from "./options.js";
import { Pane } from "./pane.js";

// A Workspace dispatches "change" when its state changes.
export class Workspace extends EventTarget {
  #checker = new Channel("check");
  #translator = new Channel("translate");
  #messages = { check: [], translate: [], fault: [] };
  #listed = "";

  // Resolves to the server's translation, or to null if there is none or the
  // state has changed again.
  translated = Promise.resolve(null);

  constructor(languages) {
    super();
    this.source = new Pane("source", languages);
    this.translation = new Pane("translation", new Map([...languages].filter(([, { sourceOnly }]) => !sourceOnly)));
    this.matcher = new Matcher(this.source, this.translation);
  }

  get state() {
    return {
      from: this.source.language.name,
      to: this.translation.language.name,
      program: this.source.editor.text,
      input: $("#input").value,
      options: readOptions(),
    };
  }

  set state({ from, to, program, input, options }) {
    if (from !== this.source.language?.name || program !== this.source.editor.text) {
      this.source.setText(program);
      for (const { editor } of [this.source, this.translation]) editor.scrollToTop();
    }
    if (to !== this.translation.language?.name) this.translation.setText("");
    this.source.setLanguage(from);
    this.translation.setLanguage(to);
    $("#input").value = input;
    writeOptions(options);
    this.refresh();
  }

  // Returns what the server needs to run a pane. The options give the source's
  // dialect; a translation is in the default one.
  request(pane) {
    const { dialect } = splitOptions(pane === this.source ? readOptions() : {});
    return { program: { language: pane.language.name, text: pane.editor.text, dialect }, input: $("#input").value };
  }

  translateRequest() {
    const { rest } = splitOptions(readOptions());
    const options = Object.fromEntries(Object.keys(rest).map((name) => [name, true]));
    return { ...this.request(this.source), to: this.translation.language.name, options };
  }

  // Catches up with a change. While one types, slow work waits for a pause.
  refresh({ typing = false } = {}) {
    this.matcher.load([]);
    this.#messages.fault = [];
    // The old notes stay listed, so that the editor keeps its height, but no
    // longer point into the text.
    this.#messages.translate = this.#messages.translate.filter(({ kind }) => kind !== "error").map((note) => ({ ...note, stale: true }));
    this.#check(typing ? 20 : 0);
    this.translated = this.#translate(typing ? 150 : 0);
    this.dispatchEvent(new Event("change"));
  }

  // Marks where a run failed, or with null clears the mark.
  showFault(pane, error) {
    const faults = error?.line ? [error] : [];
    if (pane === this.translation) return pane.editor.setMarks(faults);
    this.#messages.fault = faults;
    this.#showMessages();
  }

  async #check(delay) {
    const reply = await this.#checker.ask({ program: this.request(this.source).program }, delay);
    if (!reply) return;
    if (reply.styles !== undefined) this.source.editor.setStyles(reply.styles);
    this.#messages.check = reply.error ? [reply.error] : (reply.warnings ?? []);
    this.#showMessages();
  }

  async #translate(delay) {
    const pane = this.translation;
    pane.busy = true;
    const reply = await this.#translator.ask(this.translateRequest(), delay);
    if (!reply) return null;
    pane.busy = false;
    pane.editor.placeholder = reply.error ? `No translation: see the ${reply.error.kind} under the source.` : "";
    pane.setText(reply.text ?? "", reply.styles);
    this.matcher.load(reply.mappings ?? []);
    this.#messages.translate = reply.error ? [reply.error] : (reply.notes ?? []);
    this.#showMessages();
    return reply.error ? null : reply;
  }

  #showMessages() {
    const { check, translate, fault } = this.#messages;
    const all = [...fault, ...translate, ...check];
    // A syntax error comes with every reply, and is listed once.
    const messages = [...new Map(all.map((message) => [JSON.stringify(message), message])).values()];
    // An unchanged list keeps its focus, and is not read aloud again.
    const listed = JSON.stringify(messages);
    if (listed !== this.#listed) $("#messages").replaceChildren(...messages.map((message) => this.#listItem(message)));
    this.#listed = listed;
    this.source.editor.setMarks(messages.filter(({ stale }) => !stale));
  }

  #listItem(message) {
    const { kind, line, column, text, hint } = message;
    const label = element("b", "", line ? `${line}:${column} ${kind}` : kind);
    const button = element("button", "", label, `: ${text}`, hint ? element("small", "", hint) : "");
    if (line) button.addEventListener("click", () => this.source.editor.select(message));
    button.disabled = Boolean(message.stale);
    return element("li", kind, button);
  }
}
