package repl

import (
	"errors"
	"slices"
	"strings"

	"esokit/grammar"
)

// An openEntry is the part of an incomplete entry that keeps it incomplete.
type openEntry struct {
	text  string
	lines []openLine
}

type openLine struct {
	line  string
	end   int    // of the line, in the entry's text
	fault string // what the parser misses after the line
}

// stillOpen adds a line to an open entry, or to nil, and returns nil once the
// entry is complete. So that a long entry is not parsed again for each line, it
// drops the last one or two if they are a program by themselves and leave the
// fault as it was: of "+[", ">[", "-" and "]<", only "+[" stays.
func (r *repl) stillOpen(open *openEntry, line string) *openEntry {
	if open == nil {
		open = &openEntry{text: line}
	} else {
		open.text = r.extend(open.text, line)
	}
	fault, _ := r.unfinished(open.text)
	if fault == nil {
		return nil
	}
	last := len(open.lines)
	open.lines = append(open.lines, openLine{line, len(open.text), fault.Error()})
	for i, tail := last, line; i >= max(1, last-1); i-- {
		before := open.lines[i-1]
		if before.fault == open.lines[last].fault {
			if _, whole := r.unfinished(tail); whole {
				return &openEntry{open.text[:before.end], open.lines[:i]}
			}
		}
		tail = r.extend(before.line, tail)
	}
	return open
}

// unfinished returns the fault of a text that ends inside a loop, a block or a
// command. It also reports whether the text is a whole program.
func (r *repl) unfinished(text string) (fault *grammar.Diagnostic, whole bool) {
	src, err := grammar.Decode("", []byte(text))
	if err != nil {
		return nil, false
	}
	f, err := grammar.ParseNamed(r.lang, src)
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok && d.Incomplete {
		return d, false
	}
	if err != nil {
		return nil, false
	}
	if i := slices.IndexFunc(f.Warnings, func(d *grammar.Diagnostic) bool { return d.Incomplete }); i >= 0 {
		return f.Warnings[i], false
	}
	return nil, true
}

// extend adds a line to an incomplete entry. A language with a visible
// separator wants a loop on one line, as in "~(>;^):4".
func (r *repl) extend(entry, line string) string {
	switch separator := strings.TrimSpace(r.lang.Info().Separator); {
	case separator == "":
		return entry + "\n" + line
	case line == "" || entry == "~(" || strings.HasPrefix(line, "):") || strings.HasSuffix(entry, separator):
		return entry + line
	default:
		return entry + separator + line
	}
}
