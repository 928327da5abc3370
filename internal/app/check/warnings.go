package check

import (
	"slices"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/text"
)

// warnings returns the parser's warnings, each at one character.
func warnings(f *grammar.File) []Finding {
	if len(f.Warnings) == 0 {
		return nil
	}
	lineStarts := text.IndexLines(f.Text)
	var findings []Finding
	for _, w := range f.Warnings {
		if w.Pos.Line == 0 {
			continue // a warning without a position only says that there are more warnings
		}
		start := lineStarts[w.Pos.Line-1]
		start += text.OffsetOf(f.Text[start:], 0, w.Pos.Column-1)
		_, size := utf8.DecodeRuneInString(f.Text[start:])
		x := Finding{Code: diag.Syntax, Message: w.Message, Hint: w.Hint, Start: start, End: start + size}
		if w.Code == diag.PrefixMisses {
			x.Code = diag.Gap
			x.Fix = closeGap(f.Text, x.End)
		}
		findings = append(findings, x)
	}
	return findings
}

// closeGap removes the white space at an offset of Pipe code, unless a comment follows it.
func closeGap(code string, start int) *Fix {
	rest := strings.TrimLeft(code[start:], " \t\n")
	if rest == "" || !slices.ContainsFunc(grammar.Pipe.Info().Commands, func(c grammar.Command) bool { return c.Op == rest[0] }) {
		return nil
	}
	return &Fix{Title: "Close the gap", Start: start, End: len(code) - len(rest)}
}
