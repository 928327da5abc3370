// A Matcher marks, in one pane, the code that matches the cursor or the step in
// the other.

export class Matcher {
  #source;
  #translation;
  #mappings = []; // [start, end, sourceStart, sourceEnd]
  #step = null; // {pane, range}

  constructor(source, translation) {
    this.#source = source;
    this.#translation = translation;
    for (const { editor } of [source, translation]) editor.addEventListener("cursor", () => this.#show(this.#cursor ?? this.#step));
  }

  load(mappings) {
    this.#mappings = mappings;
    this.#show(this.#step ?? this.#cursor);
  }

  // Follows the command that runs next, or with null stops following.
  showStep(pane, range) {
    this.#step = range && { pane, range };
    this.#show(this.#step);
  }

  other(pane) {
    return pane === this.#source ? this.#translation : this.#source;
  }

  // Returns the ranges of the other pane that match a range of this one.
  matches(pane, range) {
    // These are the indices in a mapping of the two panes' starts.
    const [here, there] = pane === this.#source ? [2, 0] : [0, 2];
    const touched = this.#mappings.filter((m) => m[here] < range.end && range.start < m[here + 1]);
    return union(touched.map((m) => ({ start: m[there], end: m[there + 1] })));
  }

  get #cursor() {
    const pane = [this.#source, this.#translation].find(({ editor }) => editor.cursor);
    return pane && { pane, range: pane.editor.cursor };
  }

  // Marks what matches a {pane, range}, or clears the marks.
  #show(selection) {
    const { pane, range } = selection ?? { pane: this.#source };
    const matches = range ? this.matches(pane, range) : [];
    this.other(pane).editor.setLinked(matches, { reveal: true });
    // Several commands may have become one piece of code. All of them are marked.
    pane.editor.setLinked(matches.length ? this.matches(this.other(pane), matches[0]) : []);
  }
}

// Sorts ranges, and joins those that touch.
function union(ranges) {
  const joined = [];
  for (const range of ranges.sort((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && range.start <= last.end) last.end = Math.max(last.end, range.end);
    else joined.push(range);
  }
  return joined;
}
