// Programs print bytes, which travel in base64.

export const fromBase64 = (text = "") => Uint8Array.from(atob(text), (c) => c.charCodeAt(0));

export const toBase64 = (bytes) => btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join(""));

export const utf8 = (text) => new TextEncoder().encode(text);

const escaped = (byte) => `\\x${byte.toString(16).padStart(2, "0")}`;

// Makes every byte visible: control characters, and the high bytes of output
// that is not UTF-8, become escapes such as \x00. If more is to come, half a
// character at the end waits for the rest.
export function readable(bytes, more = false) {
  let text;
  try {
    text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes, { stream: more });
  } catch {
    text = Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : escaped(byte))).join("");
  }
  return text.replaceAll("\r\n", "\n").replace(/[\0-\x08\x0b-\x1f\x7f]/g, (char) => escaped(char.charCodeAt(0)));
}
