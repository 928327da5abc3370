// Package check finds likely mistakes in a program.
package check

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/interp"
)

// A Finding is a likely mistake.
type Finding struct {
	// Name says which check found it. Hint may be empty.
	Name, Message, Hint string
	// Start and End are offsets in the file's text.
	Start, End int
	// Fix is nil unless the remedy is plain.
	Fix *Fix
}

// A Fix replaces the file's text from Start to End.
type Fix struct {
	Title      string
	Start, End int
	Text       string
}

// Options says how a file is meant, and what not to report.
type Options struct {
	Dialect interp.Dialect
	// Ignore holds the names of findings to leave out.
	Ignore []string
}

// File returns the findings of a parsed file, its parser's warnings among them,
// in the order of the text.
func File(ctx context.Context, f *grammar.File, opts Options) []Finding {
	findings := slices.DeleteFunc(warnings(f), func(x Finding) bool { return slices.Contains(opts.Ignore, x.Name) })
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.Start, b.Start) })
	return findings
}

// warnings returns the parser's warnings, each at one character.
func warnings(f *grammar.File) []Finding {
	if len(f.Warnings) == 0 {
		return nil
	}
	lineStarts := []int{0}
	for line := range strings.Lines(f.Text) {
		lineStarts = append(lineStarts, lineStarts[len(lineStarts)-1]+len(line))
	}
	var findings []Finding
	for _, w := range f.Warnings {
		x := Finding{Name: "syntax", Message: w.Message, Hint: w.Hint}
		if w.Pos.Line > 0 {
			x.End = lineStarts[w.Pos.Line-1]
			for range w.Pos.Column {
				_, size := utf8.DecodeRuneInString(f.Text[x.End:])
				x.Start, x.End = x.End, x.End+size
			}
		}
		findings = append(findings, x)
	}
	return findings
}
