// Small helpers. Text reaches the page only as text nodes, never as markup.

export const $ = (selector, root = document) => root.querySelector(selector);

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export const number = (n) => n.toLocaleString("en");

export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

export const clamp = (n, low, high) => Math.max(low, Math.min(n, high));

let toastTimer;

// Shows a sentence for a few seconds, with a button if it can be undone.
export function toast(text, undo) {
  const box = $("#toast");
  const hide = () => box.replaceChildren();
  box.replaceChildren(text);
  if (undo) {
    const button = element("button", "", "Undo");
    button.addEventListener("click", () => {
      hide();
      undo();
    });
    box.append(button);
  }
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hide, (undo ? 6000 : 1500) + 50 * text.length);
}

// Removes the Undo button after a later change, which undoing would lose too.
export function withdrawUndo() {
  if ($("#toast button")) $("#toast").replaceChildren();
}

// Copies a text to the clipboard. Resolves to whether the browser allowed it.
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

// Storage is a convenience: a browser may forbid it, or have no room.
export function recall(storage, key) {
  try {
    return window[storage].getItem(key);
  } catch {
    return null;
  }
}

export function remember(storage, key, value) {
  try {
    window[storage].setItem(key, value);
  } catch {}
}
