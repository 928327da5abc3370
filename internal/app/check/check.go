// Package check finds likely mistakes in a program, for "esotr check" and the
// language server. The probe finds the faults; this package decides which of them an
// author would want to hear of, and words them.
//
// It may use grammar, interp's Dialect and internal/{diag,probe,project,text}.
package check

import (
	"cmp"
	"context"
	"slices"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/probe"
	"esokit/interp"
)

// A Finding is a likely mistake.
type Finding struct {
	// Code is one of [Codes]. Users know it as the finding's name.
	Code    string
	Message string
	// Hint says what to do. It may be empty.
	Hint string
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
	// Ignore holds the codes of findings to leave out.
	Ignore []string
}

// Codes lists the codes of the findings.
func Codes() []string {
	return []string{diag.Punctuation, diag.Endless, diag.Left, diag.Unreachable, diag.Gap, diag.Jump, diag.Syntax, diag.Author}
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
	isIdiom func(region) bool
}

const (
	changeCellHint = "it ends only when the current cell is 0 at the end of a round"
	skipEndHint    = `it ends only when its "]" is skipped, as by "?]" when the register is 0`
)

var languages = map[grammar.Language]rules{
	grammar.BF:     {marks: ",.-", endlessHint: changeCellHint, skipsBlocks: true, isIdiom: region.isBFIdiom},
	grammar.Pipe:   {marks: "-:;", endlessHint: skipEndHint, skipsBlocks: true, isIdiom: region.isPipeIdiom},
	grammar.AsPL:   {endlessHint: changeCellHint},
	grammar.Dhstix: {endlessHint: changeCellHint},
}

// ownChecks return the findings that only one language has.
var ownChecks = map[grammar.Language]func(*grammar.File) []Finding{
	grammar.AsPL:     oddJumps,
	grammar.Pikalang: pikalangDifferences,
}

// maxFindings bounds a file's findings of one code.
const maxFindings = 100

// File returns the findings of a parsed file, its parser's warnings among them,
// in the order of the text. It reads the file a few times, and runs it for
// a bounded number of steps. If ctx has ended, it returns none.
func File(ctx context.Context, f *grammar.File, opts Options) []Finding {
	findings := warnings(f)
	if own := ownChecks[f.Language()]; own != nil {
		findings = append(findings, own(f)...)
	}
	if program := probe.Compile(f, opts.Dialect); program != nil && ctx.Err() == nil {
		c := checker{f, languages[f.Language().Info().Base], program.Faults()}
		findings = slices.Concat(findings, c.punctuation(), c.endless(), c.left(), c.unreachable())
	}
	if ctx.Err() != nil {
		return nil
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.Start, b.Start) })
	findings = silence(f, findings, opts.Ignore)
	counts := map[string]int{}
	return slices.DeleteFunc(findings, func(x Finding) bool {
		counts[x.Code]++
		return counts[x.Code] > maxFindings
	})
}

// A checker turns the faults of a file into findings.
type checker struct {
	*grammar.File
	rules
	faults probe.Faults
}
