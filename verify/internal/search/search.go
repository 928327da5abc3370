// Package search looks for an input on which two programs differ.
//
// [Compare] goes through these stages, and stops when it has a difference or a proof:
//
//  1. It tries the caller's inputs, and then samples that suit what the programs
//     read (inputs.go, sample.go).
//  2. It asks package prove for a proof (explore.go).
//  3. It tries every prefix of some long inputs (explore.go), and then the inputs
//     that either program treats as special (guided.go).
//
// A difference is then made as small as it can be (shrink.go). Stages 2 and 3 run on
// probe machines, but only a trial on the interpreters can show a difference (trial.go).
//
// It may use prove, joint, interp, grammar and internal/{diag,probe}. It must never use
// translate, or a wrong translation could hide its own fault.
package search

import (
	"context"
	"errors"

	"esokit/grammar"
	"esokit/internal/probe"
	"esokit/interp"
	"esokit/verify/internal/prove"
)

// A Subject is one of the programs to compare.
type Subject struct {
	File    *grammar.File
	Dialect interp.Dialect
}

// A Config says what to compare, on which inputs and at what cost.
type Config struct {
	A, B Subject
	// Inputs are tried first, with the full budget. With Only, nothing else is.
	Inputs [][]byte
	Only   bool
	// Domain says which inputs to generate.
	Domain Domain
	// OnlyASCII leaves out each generated input on which the outputs part where A
	// prints more than ASCII, whatever B prints there.
	OnlyASCII bool
	// SameHub says that the translator reads both programs into the same hub. A
	// wrong reader would agree with itself, so this only lowers the budgets.
	SameHub bool
	// SameCommands says that the programs differ in nothing but spelling and
	// comments. The search then ends after the samples.
	SameCommands bool
	// MaxSteps is the full budget of one run; 0 picks one of a few seconds.
	MaxSteps int64
	// MaxCells bounds the memory of one run.
	MaxCells int
	// Progress, if not nil, is told the stage and the number of inputs tried so far.
	Progress func(stage Stage, tried int)
}

// A Result is the evidence that a search has gathered.
type Result struct {
	// Domain is that of the Config, widened if a program read against expectation.
	Domain Domain
	// Agreed holds the trials in which both programs ended with the same output.
	Agreed []*Trial
	// Skipped counts the inputs that were tried but not compared.
	Skipped SkipCounts
	// MostSkipped says that more of the samples were left out than agreed.
	MostSkipped bool

	// Each of these trials may be nil.
	Difference *Trial // shows that the programs differ
	Unresolved *Trial // the first that ran out of budget and could not be left out
	Failure    *Trial // the first in which A failed

	// Untested is a command of A that printed only on inputs that were left out, or nil.
	Untested *OutputSite

	// Proved is the alphabet over which the programs agree on every input, or 0.
	Proved prove.Alphabet
	// Without a proof, no input of at most CoveredBytes bytes from the alphabet
	// Covered shows a difference.
	Covered      prove.Alphabet
	CoveredBytes int

	// Explored says that the search went beyond the samples. Only then is there
	// an answer to [Result.Unreached].
	Explored bool
	probes   [2]*probe.Program // nil for a program that the probe cannot run
	reached  [2]probe.Profile
}

// SkipCounts counts the inputs that were left out, by reason.
type SkipCounts struct {
	FirstFails int // A fails
	TooLong    int // the runs agree as far as they went, but did not end
	NotASCII   int // the outputs part outside ASCII, where only ASCII is compared
	NoNumber   int // only B reads numbers, and finds none
}

func (c SkipCounts) total() int { return c.FirstFails + c.TooLong + c.NotASCII + c.NoNumber }

// A comparison is the state of one search.
type comparison struct {
	Result
	config Config
	stage  Stage

	spent          int64 // steps, over all trials
	candidateLimit int64 // when spent passes this, [comparison.tryCandidate] stops
	tried          map[string]bool
	asked          bool // some run has asked for input

	// These trials were left out.
	unmatched []*Trial // those in which A printed something that B did not
	longest   *Trial   // of those that were too long, the one that agreed furthest
	nonASCII  *Trial   // the first that differed outside ASCII
}

// Compare searches for an input on which two programs differ. The error is the
// context's, or says why a program cannot be started.
func Compare(ctx context.Context, config Config) (*Result, error) {
	c := &comparison{Result: Result{Domain: config.Domain}, config: config, tried: map[string]bool{}}
	c.enter(Testing)
	if err := c.run(ctx); err != nil {
		return nil, err
	}
	return &c.Result, nil
}

func (c *comparison) run(ctx context.Context) error {
	given := c.config.Inputs
	reads := c.Domain.Text || c.Domain.Numbers
	if len(given) == 0 && !reads {
		given = [][]byte{nil}
	}
	for _, input := range given {
		if err := c.tryFully(ctx, input); err != nil || c.Difference != nil {
			return errors.Join(err, c.shrink(ctx))
		}
	}
	if c.config.Only || !reads && !c.asked {
		return nil
	}
	if !reads {
		// A program has asked for input, so the domain was wrong.
		c.Domain.Text = true
		c.Domain.Numbers = c.config.A.File.Language().Info().Memory == grammar.IntegerTape
	}

	if err := c.sample(ctx); err != nil {
		return err
	}
	c.MostSkipped = c.Skipped.total() > len(c.Agreed)
	// If more inputs differ beyond ASCII than agree, report that difference.
	if c.Difference == nil && c.Skipped.NotASCII > len(c.Agreed) {
		c.Difference = c.nonASCII
		return ctx.Err()
	}

	if !c.isSettled() && !c.config.SameCommands {
		if err := c.explore(ctx); err != nil {
			return err
		}
	}
	if !c.isSettled() && len(c.Agreed) > 0 && !c.config.SameHub {
		c.Untested = c.untestedOutput(ctx)
	}
	return errors.Join(ctx.Err(), c.shrink(ctx))
}

// isSettled reports whether there is a difference or a proof.
func (c *comparison) isSettled() bool { return c.Difference != nil || c.Proved != 0 }

// tryFully tries an input with the full budget, and records the result without
// the exceptions that [comparison.recordGenerated] makes.
func (c *comparison) tryFully(ctx context.Context, input []byte) error {
	if c.tried[string(input)] {
		return nil
	}
	t, err := c.try(ctx, input, limits{steps: c.fullBudget(), extendedSteps: c.fullBudget(), output: fullOutput})
	if err != nil {
		return err
	}
	c.record(t)
	return nil
}
