// Connects the page's controls to its parts.

import { toBase64 } from "./bytes.js";
import { Channel } from "./channel.js";
import { $, copy, recall, remember, toast, withdrawUndo } from "./dom.js";
import { fromFragment, toFragment } from "./link.js";
import { describe } from "./pane.js";
import { Runner } from "./runner.js";
import { Stepper } from "./stepper.js";
import { Workspace } from "./workspace.js";

const root = document.documentElement;
root.dataset.theme = recall("localStorage", "theme") ?? "";

const catalog = await new Channel("catalog").ask({});
if (catalog.error) toast(describe(catalog.error));
const plainText = { ...catalog.text, sourceOnly: true };
const languages = new Map([...catalog.languages, plainText].map((language) => [language.name, language]));
const examples = [...languages.values()].flatMap(({ name, examples }) => examples.map((example) => ({ ...example, from: name })));

const workspace = new Workspace(languages);
const { source, translation } = workspace;
const stepper = new Stepper(workspace);
const runner = new Runner(workspace, stepper);
const formatter = new Channel("format");
const opener = new Channel("open");

const on = (selector, type, listener) => $(selector).addEventListener(type, listener);

// Following changes

// Gives the stepper its program. For the translation, it waits until that arrives.
async function loadStepper() {
  const { translated } = workspace;
  if ($("#subject").value === "source") {
    if (source.language.sourceOnly) return stepper.unload("Plain text has no steps. Choose the translation to step through that.");
    return stepper.load(source, workspace.request(source));
  }
  stepper.unload();
  const ok = await translated;
  if (translated !== workspace.translated || $("#subject").value === "source") return;
  if (ok) stepper.load(translation, workspace.request(translation));
  else stepper.unload("There is no translation to step through.");
}

workspace.addEventListener("change", () => {
  formatter.cancel();
  runner.clear();
  loadStepper();
  withdrawUndo();
  for (const button of [$("#format"), $("#swap")]) button.disabled = Boolean(source.language.sourceOnly);
  const { state } = workspace;
  const index = examples.findIndex(({ from, text }) => from === state.from && text === state.program);
  $("#example").value = index < 0 ? "" : index;
  // A reload must bring back this tab's work, so the link that was opened is dropped.
  remember("sessionStorage", "draft", toFragment(state));
  if (location.hash) history.replaceState(null, "", location.pathname);
});

stepper.addEventListener("start", () => runner.clear());

// The first breakpoint chooses the program to step through.
for (const [name, pane] of Object.entries({ source, translation })) {
  pane.editor.addEventListener("breakpoints", () => {
    stepper.dropBatch();
    if (stepper.started || $("#subject").value === name || workspace.matcher.other(pane).editor.breakpoints.length) return;
    $("#subject").value = name;
    loadStepper();
  });
}

on("#subject", "change", loadStepper);
on("#source textarea", "input", () => workspace.refresh({ typing: true }));
on("#input", "input", () => workspace.refresh({ typing: true }));
on("#options", "change", () => workspace.refresh());

// Replacing the source

let undo = null; // {before, after}

// Setting a textarea's value empties the browser's own undo list, so a change
// that would lose someone's text offers its own way back.
function replace(changes, announcement) {
  const before = workspace.state;
  workspace.state = { ...before, ...changes };
  undo = { before, after: workspace.state.program };
  if (announcement) toast(announcement, () => (workspace.state = before));
}

on("#source textarea", "keydown", (event) => {
  if (event.key !== "z" || !(event.ctrlKey || event.metaKey) || event.shiftKey || undo?.after !== source.editor.text) return;
  event.preventDefault();
  workspace.state = undo.before;
  undo = null;
});

const isOwnWork = ({ program }) => program !== "" && !examples.some(({ text }) => text === program);

// Returns the two languages for a new source language. The translation changes
// its language if both would be the same.
function withSource(from) {
  const { state } = workspace;
  const other = source.language.sourceOnly ? catalog.languages.find(({ name }) => name !== from).name : state.from;
  return { from, to: state.to === from ? other : state.to };
}

function openExample({ from, name, text, input }) {
  replace({ ...withSource(from), program: text, input, options: {} }, isOwnWork(workspace.state) && `Opened ${name}.`);
}

for (const { title, name } of languages.values()) {
  const group = $("#example").appendChild(document.createElement("optgroup"));
  group.label = title;
  group.append(...examples.flatMap((example, index) => (example.from === name ? new Option(example.name, index) : [])));
}

on("#example", "change", ({ target }) => openExample(examples[target.value]));

on("#source select", "change", ({ target: { value } }) => {
  if (isOwnWork(workspace.state) || source.editor.text === "") workspace.state = { ...workspace.state, ...withSource(value) };
  else openExample(examples.find(({ from }) => from === value));
});

on("#translation select", "change", ({ target }) => (workspace.state = { ...workspace.state, to: target.value }));

on("#format", "click", async () => {
  const reply = await formatter.ask(workspace.translateRequest());
  if (!reply) return;
  if (reply.error) toast(`Cannot format: ${describe(reply.error)}`);
  else if (reply.text === source.editor.text) toast("The source is already formatted.");
  else replace({ program: reply.text }, "Formatted.");
});

on("#swap", "click", async () => {
  const { translated } = workspace;
  const ok = await translated;
  if (translated !== workspace.translated) return;
  if (!ok) return toast("There is no translation to swap with.");
  const { from, to, options } = workspace.state;
  // The translation is in the default dialect, whatever the source's was.
  const { cell, eof, "line-io": lineIO, ...kept } = options;
  replace({ from: to, to: from, program: translation.editor.text, options: kept }, "Swapped.");
});

// Files

async function openFile(file) {
  let data;
  try {
    // One byte past the limit is enough for the server to refuse the file.
    data = await file.slice(0, catalog.maxFile + 1).arrayBuffer();
  } catch {
    return toast(`Cannot read ${file.name}.`);
  }
  const reply = await opener.ask({ name: file.name, data: toBase64(new Uint8Array(data)) });
  if (!reply) return;
  if (reply.error) return toast(`Cannot open ${file.name}: ${describe(reply.error)}`);
  const from = reply.language ?? source.language.name;
  replace({ ...withSource(from), program: reply.text }, `Opened ${file.name} as ${languages.get(from).title}.`);
}

on("#open", "click", () => $("#file").click());

on("#file", "change", async ({ target }) => {
  if (target.files.length) await openFile(target.files[0]);
  target.value = ""; // so that the same file can be opened again
});

addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());

addEventListener("drop", (event) => {
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  openFile(file);
});

// Links

on("#share", "click", async () => {
  history.replaceState(null, "", toFragment(workspace.state));
  toast((await copy(location.href)) ? "Copied a link to this program." : "The address bar now holds a link to this program.");
});

// Returns whether the fragment could be opened.
function openFragment(fragment) {
  if (!fragment) return false;
  try {
    workspace.state = fromFragment(fragment, languages);
    return true;
  } catch (error) {
    toast(error.message);
    return false;
  }
}

function openLink() {
  const { hash } = location;
  const opened = openFragment(hash);
  if (opened) history.replaceState(null, "", hash);
  return opened;
}

addEventListener("hashchange", () => {
  const before = workspace.state;
  if (openLink() && isOwnWork(before)) toast("Opened the link.", () => (workspace.state = before));
});

// Theme and keys

on("#theme", "click", () => {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  root.dataset.theme = next === system ? "" : next;
  remember("localStorage", "theme", root.dataset.theme);
});

const shortcuts = {
  "Ctrl+Enter": "#run",
  "Ctrl+Shift+Enter": "#verify",
  "Ctrl+Alt+Enter": "#format",
  F8: "#step",
  "Shift+F8": "#back",
  "Ctrl+F8": "#continue",
  "Ctrl+o": "#open",
  F9: "#play",
  "Shift+F9": "#reset",
};

addEventListener("keydown", (event) => {
  const chord = [(event.ctrlKey || event.metaKey) && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift", event.key];
  const button = shortcuts[chord.filter(Boolean).join("+")];
  if (!button) return;
  event.preventDefault();
  $(button).click();
});

if (!openLink() && !openFragment(recall("sessionStorage", "draft"))) {
  const [{ from, text, input }] = examples;
  workspace.state = { from, to: catalog.languages[1].name, program: text, input, options: {} };
}
