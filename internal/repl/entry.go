package repl

import (
	"errors"
	"slices"
	"strings"

	"esokit/grammar"
)

// incomplete reports whether an entry ends inside a loop, a block or a command.
func (r *repl) incomplete(entry string) bool {
	src, err := grammar.Decode("", []byte(entry))
	if err != nil {
		return false
	}
	f, err := grammar.ParseNamed(r.lang, src)
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok {
		return d.Incomplete
	}
	return err == nil && slices.ContainsFunc(f.Warnings, func(d *grammar.Diagnostic) bool { return d.Incomplete })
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
