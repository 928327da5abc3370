// Share links. People keep them, so version 1, which docs/playground.md
// describes, must open for ever. A change of meaning needs a new version.

import { fromBase64, toBase64, utf8 } from "./bytes.js";

const encode = (text) => toBase64(utf8(text)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

const decode = (text) => new TextDecoder("utf-8", { fatal: true }).decode(fromBase64(text.replaceAll("-", "+").replaceAll("_", "/")));

// A state is {from, to, program, input, options}, where options maps the names
// of the options that are not at their defaults to strings.
export function toFragment({ from, to, program, input, options }) {
  const fields = new URLSearchParams({ v: 1, from, to, ...options });
  if (input) fields.set("input", encode(input));
  fields.set("program", encode(program));
  return `#${fields}`;
}

// Returns a state, or throws an Error that says what is wrong with the link.
export function fromFragment(fragment, languages) {
  const { v, from, to, program, input = "", ...options } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (v && v !== "1") throw new Error("This link was made by a newer playground. Update esotr to open it.");
  const damaged = new Error("This link is damaged or cut short.");
  if (!v || !from || !to || program === undefined) throw damaged;
  if (!languages.has(from) || !languages.has(to)) throw new Error("This link names a language that this playground lacks.");
  if (languages.get(to).sourceOnly) throw damaged;
  try {
    return { from, to, program: decode(program), input: decode(input), options };
  } catch {
    throw damaged;
  }
}
