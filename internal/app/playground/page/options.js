// The options form. Its field names are those of share links.

import { $ } from "./dom.js";

const form = $("#options");
const fields = [...form.querySelectorAll("[name]")];

const choices = (field) => [...field.options].map((option) => option.value);

// Returns the options that are not at their defaults, as strings.
export function readOptions() {
  const changed = fields.filter((field) => field.checked || field.selectedIndex > 0);
  return Object.fromEntries(changed.map((field) => [field.name, field.checked ? "1" : field.value]));
}

export function writeOptions(options) {
  for (const field of fields) {
    if (field.type === "checkbox") field.checked = options[field.name] === "1";
    else field.selectedIndex = Math.max(0, choices(field).indexOf(options[field.name]));
  }
  showCount();
}

// Splits options into the program's dialect and the rest.
export function splitOptions({ cell, eof, "line-io": lineIO, ...rest }) {
  return { dialect: { cell: Number(cell ?? 0), eof, lineIO: Boolean(lineIO) }, rest };
}

function showCount() {
  $("#option-count").textContent = Object.keys(readOptions()).length || "";
}

form.addEventListener("change", showCount);
form.addEventListener("submit", (event) => event.preventDefault());
