// Programs print bytes, which travel in base64.

export const fromBase64 = (text = "") => Uint8Array.from(atob(text), (c) => c.charCodeAt(0));

export const toBase64 = (bytes) => btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join(""));

export const utf8 = (text) => new TextEncoder().encode(text);

// Makes every byte visible: control characters get their pictures, and output
// that is not UTF-8 gets escapes such as \xff. If more is to come, half a
// character at the end waits for the rest.
export function readable(bytes, more = false) {
  let text;
  try {
    text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes, { stream: more });
  } catch {
    text = Array.from(bytes, (b) => (b < 0x80 ? String.fromCharCode(b) : `\\x${b.toString(16)}`)).join("");
  }
  return text.replace(/[\0-\x08\x0b-\x1f\x7f]/g, (c) => (c === "\x7f" ? "␡" : String.fromCharCode(0x2400 + c.charCodeAt(0))));
}
