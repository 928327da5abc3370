package repl

import (
	"errors"
	"slices"
	"strings"

	"esokit/grammar"
)

// An openEntry is an entry that the user has not finished, such as "+[". It holds
// only the lines that keep it unfinished: see [repl.stillOpen].
type openEntry struct {
	text  string
	lines []openLine
}

type openLine struct {
	line      string
	end       int    // of the line, in the entry's text
	complaint string // what the parser says is missing from the entry up to this line
}

// stillOpen adds a line to an open entry, or starts one if open is nil. It returns
// nil once the entry is complete.
//
// Parsing a long entry again for each line would take quadratic time. So the last
// line is dropped, or the last two, if they are a whole program by themselves and
// leave the parser's error as it was. Of "+[", ">[", "-" and "]<", only "+[" stays.
func (r *repl) stillOpen(open *openEntry, line string) *openEntry {
	if open == nil {
		open = &openEntry{text: line}
	} else {
		open.text = r.extend(open.text, line)
	}
	complaint, _ := r.unfinished(open.text)
	if complaint == nil {
		return nil
	}
	last := len(open.lines)
	open.lines = append(open.lines, openLine{line, len(open.text), complaint.Error()})
	tail := line // the lines from i on
	for i := last; i >= max(1, last-1); i-- {
		before := open.lines[i-1]
		if before.complaint == open.lines[last].complaint {
			if _, whole := r.unfinished(tail); whole {
				return &openEntry{open.text[:before.end], open.lines[:i]}
			}
		}
		tail = r.extend(before.line, tail)
	}
	return open
}

// unfinished returns the parser's complaint if a text ends inside a loop, a block
// or a command. It also reports whether the text is a whole program.
func (r *repl) unfinished(text string) (complaint *grammar.Diagnostic, whole bool) {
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

// extend adds a line to an incomplete entry. A language with a visible separator
// wants a loop on one line, so there "~(", ">", "^" and "):4" become "~(>;^):4".
func (r *repl) extend(entry, line string) string {
	separator := strings.TrimSpace(r.lang.Info().Separator)
	if separator == "" {
		return entry + "\n" + line
	}
	atBracket := entry == "~(" || strings.HasPrefix(line, "):")
	if line == "" || atBracket || strings.HasSuffix(entry, separator) {
		return entry + line
	}
	return entry + separator + line
}
