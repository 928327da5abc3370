// Package check finds likely mistakes in a program.
package check

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/probe"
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

// The names of the findings. They hold only letters, so that they are no code in
// a comment.
const (
	punctuation = "punctuation"
	endless     = "endless"
	left        = "left"
	unreachable = "unreachable"
	gap         = "gap"
	jump        = "jump"
	syntax      = "syntax"
	author      = "author"
)

// Names lists the names of the findings.
func Names() []string {
	return []string{punctuation, endless, left, unreachable, gap, jump, syntax, author}
}

// rules says how the checks apply to a base language.
type rules struct {
	// marks holds the punctuation marks that are commands and change something.
	marks string
	// endlessHint says how a loop ends.
	endlessHint string
	// skipsBlocks says that a block that never runs may serve as a comment.
	skipsBlocks bool
	// isIdiom reports whether dead code is an unused part of a routine. It may be nil.
	isIdiom func(stretch) bool
}

const (
	changeCellHint = "it ends only when the current cell is 0 at the end of a round"
	skipEndHint    = `it ends only when its "]" is skipped, as by "?]" when the register is 0`
)

var languages = map[grammar.Language]rules{
	grammar.BF:     {marks: ",.-", endlessHint: changeCellHint, skipsBlocks: true, isIdiom: stretch.isBFIdiom},
	grammar.Pipe:   {marks: "-:;", endlessHint: skipEndHint, skipsBlocks: true, isIdiom: stretch.isPipeIdiom},
	grammar.AsPL:   {endlessHint: changeCellHint},
	grammar.Dhstix: {endlessHint: changeCellHint},
}

// ownChecks return the findings that only one language has.
var ownChecks = map[grammar.Language]func(*grammar.File) []Finding{
	grammar.AsPL:     oddJumps,
	grammar.Pikalang: pikalangDifferences,
}

// maxFindings bounds a file's findings of one name.
const maxFindings = 100

// File returns the findings of a parsed file, its parser's warnings among them,
// in the order of the text. It takes a bounded number of steps beyond a few
// passes over the file. If ctx has ended, it returns none.
func File(ctx context.Context, f *grammar.File, opts Options) []Finding {
	findings, r := warnings(f), languages[f.Language().Info().Base]
	if own := ownChecks[f.Language()]; own != nil {
		findings = append(findings, own(f)...)
	}
	if program := probe.Compile(f, opts.Dialect); program != nil && ctx.Err() == nil {
		c := checker{f, r, program.Faults()}
		findings = slices.Concat(findings, c.punctuation(), c.endless(), c.left(), c.unreachable())
	}
	if ctx.Err() != nil {
		return nil
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.Start, b.Start) })
	counts := map[string]int{}
	return slices.DeleteFunc(silence(f, findings, opts.Ignore), func(x Finding) bool {
		counts[x.Name]++
		return counts[x.Name] > maxFindings
	})
}

// A checker words the faults of a file.
type checker struct {
	*grammar.File
	rules
	faults probe.Faults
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
	for i, w := range f.Warnings {
		if w.Pos.Line == 0 {
			continue // it only says that there are more
		}
		x := Finding{Name: syntax, Message: w.Message, Hint: w.Hint, End: lineStarts[w.Pos.Line-1]}
		for range w.Pos.Column {
			_, size := utf8.DecodeRuneInString(f.Text[x.End:])
			x.Start, x.End = x.End, x.End+size
		}
		if _, isPipe := f.Tree.(*grammar.PipeTree); isPipe && (i > 0 || f.Resembles == 0) && strings.ContainsAny(f.Text[x.Start:x.End], "?!~") {
			x.Name, x.Fix = gap, closeGap(f.Text, x.End)
		}
		findings = append(findings, x)
	}
	return findings
}

// closeGap removes the white space at an offset, unless a comment follows it.
func closeGap(text string, start int) *Fix {
	rest := strings.TrimLeft(text[start:], " \t\n")
	if rest == "" || !slices.ContainsFunc(grammar.Pipe.Info().Commands, func(c grammar.Command) bool { return c.Op == rest[0] }) {
		return nil
	}
	return &Fix{Title: "Close the gap", Start: start, End: len(text) - len(rest)}
}
