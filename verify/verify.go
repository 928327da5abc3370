// Package verify finds out whether two programs do the same.
//
// It runs both, each by the rules of its own language, on the caller's inputs
// and on generated ones that suit what they read. Then it tries to prove them
// equivalent, and failing that searches for a rare input on which they differ.
// Every budget counts steps and the generator is seeded, so a verdict does not
// depend on the machine's load.
//
// This package chooses the kinds of input and writes the report. It may use
// translate, interp and grammar. Its internal packages search and prove do the work.
// Those two never use translate, so that a wrong translation cannot verify itself.
package verify

import (
	"cmp"
	"context"
	"errors"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/equal"
	"esokit/internal/limit"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify/internal/search"
)

// A Program is a parsed file and its dialect. A pythonf--k program needs its
// imports loaded, and touches no file: the input stands for its "input".
type Program struct {
	File    *grammar.File
	Dialect interp.Dialect
}

// Options adjust a comparison. The zero value suits most.
type Options struct {
	// Inputs are tried first, with the full budget.
	Inputs [][]byte
	// Only tries nothing but Inputs, for a program that was made for them.
	Only bool
	// Unicode generates any UTF-8 text, even where one program works in bytes
	// and the other in characters.
	Unicode bool
	// ASCII generates only ASCII, even where both programs would take more.
	// Unicode overrides it.
	ASCII bool
	// MaxSteps is the full budget of one run; 0 picks one of a few seconds.
	MaxSteps int64
	// MaxCells bounds the memory of one run; 0 means 16 Mi cells, as two
	// run at once.
	MaxCells int
	// Translated says that the second program was generated from the first. The
	// report then leaves out its unreached code, which nobody wrote.
	Translated bool
	// Progress, if not nil, is told from time to time what the comparison is doing,
	// in a phrase for a user. It is called on the goroutine of [Programs].
	Progress func(status string)
}

// Programs compares b with a. The order matters: an input on which a fails is
// left out, while a failure of b alone is a difference.
//
// The error is the context's, or says why a program cannot be started. The
// report that comes with an error is [Inconclusive].
func Programs(ctx context.Context, a, b Program, opts Options) (*Report, error) {
	if a.File == nil || b.File == nil {
		return unfinished(), errors.New("verify: a program has no file")
	}
	for _, p := range []*Program{&a, &b} {
		normal, err := p.File.Normalize()
		if err != nil {
			return unfinished(), err
		}
		p.File = normal
	}
	return compare(ctx, a, b, opts, translate.Identical(a.File, a.Dialect, b.File, b.Dialect))
}

// compare searches, and writes the report. sameHub says that the translator reads both
// programs into the same hub.
func compare(ctx context.Context, a, b Program, opts Options, sameHub bool) (*Report, error) {
	result, err := search.Compare(ctx, search.Config{
		A:            search.Subject(a),
		B:            search.Subject(b),
		Inputs:       opts.Inputs,
		Only:         opts.Only,
		Domain:       domainOf(a, b, opts),
		OnlyASCII:    opts.ASCII,
		SameHub:      sameHub,
		SameCommands: sameHub && a.Dialect == b.Dialect && equal.Commands(a.File, b.File),
		MaxSteps:     opts.MaxSteps,
		MaxCells:     cmp.Or(opts.MaxCells, limit.Cells/4),
		Progress:     opts.showProgress,
	})
	if err != nil {
		return unfinished(), err
	}
	e := evidence{Result: result, a: a.File, b: b.File, sameHub: sameHub, translated: opts.Translated, hints: diag.HintsFrom(ctx)}
	r := e.report(ctx)
	if err := ctx.Err(); err != nil {
		return unfinished(), err
	}
	return r, nil
}

// stagePhrases has the words that a user sees for each stage of the search.
var stagePhrases = [...]string{
	search.Testing:   "testing",
	search.Proving:   "trying for a proof",
	search.Searching: "searching for a rare input",
	search.Shrinking: "shrinking the counterexample",
}

func (o Options) showProgress(stage search.Stage, tried int) {
	if o.Progress == nil {
		return
	}
	status := stagePhrases[stage]
	if tried > 0 && stage != search.Shrinking {
		status += ", " + count(tried, "input") + " so far"
	}
	o.Progress(status)
}
