// Package diff writes unified diffs, in bounded time and memory, and the same
// on every run. It uses no other package of esokit.
package diff

import (
	"bytes"
	"fmt"
	"iter"
	"strings"
)

const contextLines = 3

// A position is the start of a line, or the end of a text.
type position struct{ line, offset int }

// A change replaces the old lines from oldFrom up to oldTo with the new lines from
// newFrom up to newTo.
type change struct{ oldFrom, oldTo, newFrom, newTo position }

// Unified returns a diff that patch applies, or nil if the texts are equal.
// Only "\n" ends a line, and every byte is kept.
func Unified(oldName, newName string, old, new []byte) []byte {
	if bytes.Equal(old, new) {
		return nil
	}
	out := fmt.Appendf(nil, "--- %s\n+++ %s\n", quote(oldName), quote(newName))
	for hunk := range hunks(changes(old, new)) {
		out = appendHunk(out, old, new, hunk)
	}
	return out
}

// hunks groups the changes whose contexts touch.
func hunks(all []change) iter.Seq[[]change] {
	return func(yield func([]change) bool) {
		start := 0
		for i := range all {
			endsHunk := i+1 == len(all) || all[i+1].oldFrom.line-all[i].oldTo.line > 2*contextLines
			if endsHunk {
				if !yield(all[start : i+1]) {
					return
				}
				start = i + 1
			}
		}
	}
}

func appendHunk(out, old, new []byte, hunk []change) []byte {
	first, last := hunk[0], hunk[len(hunk)-1]
	from, to := first.oldFrom, last.oldTo
	for range contextLines {
		from = from.previous(old)
		to = to.next(old)
	}
	// The new text has the same lines of context as the old.
	newFrom := first.newFrom.line - (first.oldFrom.line - from.line)
	newTo := last.newTo.line + (to.line - last.oldTo.line)
	out = fmt.Appendf(out, "@@ -%s +%s @@\n", lineRange(from.line, to.line), lineRange(newFrom, newTo))
	for _, c := range hunk {
		out = appendLines(out, ' ', old[from.offset:c.oldFrom.offset])
		out = appendLines(out, '-', old[c.oldFrom.offset:c.oldTo.offset])
		out = appendLines(out, '+', new[c.newFrom.offset:c.newTo.offset])
		from = c.oldTo
	}
	return appendLines(out, ' ', old[from.offset:to.offset])
}

func (p position) previous(text []byte) position {
	if p.offset == 0 {
		return p
	}
	return position{p.line - 1, bytes.LastIndexByte(text[:p.offset-1], '\n') + 1}
}

func (p position) next(text []byte) position {
	if p.offset == len(text) {
		return p
	}
	if i := bytes.IndexByte(text[p.offset:], '\n'); i >= 0 {
		return position{p.line + 1, p.offset + i + 1}
	}
	return position{p.line + 1, len(text)}
}

// lineRange writes a range for a hunk's header: its first line, counted from 1, and
// its length. An empty range is named by the line before it.
func lineRange(from, to int) string {
	if from == to {
		return fmt.Sprintf("%d,0", from)
	}
	return fmt.Sprintf("%d,%d", from+1, to-from)
}

// appendLines appends each line of a text after a sign.
func appendLines(out []byte, sign byte, text []byte) []byte {
	// Room is made once, because growing line by line would copy a huge diff many times.
	if need := len(text) + countLines(text); need > cap(out)-len(out) {
		out = append(make([]byte, 0, len(out)+len(out)/4+need+64), out...)
	}
	for line := range bytes.Lines(text) {
		out = append(append(out, sign), line...)
	}
	if len(text) > 0 && text[len(text)-1] != '\n' {
		out = append(out, "\n\\ No newline at end of file\n"...)
	}
	return out
}

func countLines(text []byte) int {
	n := bytes.Count(text, []byte("\n"))
	if len(text) > 0 && text[len(text)-1] != '\n' {
		n++
	}
	return n
}

// quote writes a file's name as Git does, so that patch reads all of it. A name
// with a space gets a tab at its end. A name with special characters gets
// quotes and C escapes.
func quote(name string) string {
	special := func(r rune) bool { return r < ' ' || 0x7f <= r && r < 0xa0 || r == '"' || r == '\\' }
	if !strings.ContainsFunc(name, special) && strings.TrimSpace(name) == name {
		if strings.Contains(name, " ") {
			return name + "\t"
		}
		return name
	}
	quoted := []byte{'"'}
	for _, c := range []byte(name) {
		if c >= 0x80 || special(rune(c)) {
			quoted = fmt.Appendf(quoted, `\%03o`, c)
		} else {
			quoted = append(quoted, c)
		}
	}
	return string(quoted) + `"`
}
