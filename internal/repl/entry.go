package repl

import (
	"errors"
	"slices"
	"strings"

	"esokit/grammar"
)

// An openLine is a line that helps to keep an entry incomplete.
type openLine struct {
	text string
	// fault is what the parser misses after this line.
	fault string
}

// stillOpen adds a line to the open lines of an entry, and returns nil once the
// entry is complete. So that a long entry is not parsed again for each line, it
// drops the last one or two if they are a program by themselves and leave the
// fault as it was: of "+[", ">[", "-" and "]<", only "+[" stays.
func (r *repl) stillOpen(open []openLine, line string) []openLine {
	open = append(open, openLine{text: line})
	last := len(open) - 1
	fault, _ := r.unfinished(r.joinLines(open))
	if fault == nil {
		return nil
	}
	open[last].fault = fault.Error()
	for i := last; i >= max(1, last-1); i-- {
		if open[i-1].fault != open[last].fault {
			continue
		}
		if _, whole := r.unfinished(r.joinLines(open[i:])); whole {
			return open[:i]
		}
	}
	return open
}

func (r *repl) joinLines(lines []openLine) string {
	text := lines[0].text
	for _, line := range lines[1:] {
		text = r.extend(text, line.text)
	}
	return text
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
