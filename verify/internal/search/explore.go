package search

import (
	"context"
	"unicode/utf8"

	"esokit/internal/probe"
	"esokit/verify/internal/joint"
	"esokit/verify/internal/prove"
)

// The usual budgets of exploring, in steps.
const (
	// candidateSteps is shared by the trials of all candidates.
	candidateSteps = 1_500_000_000
	// readSteps bounds what a program of a pair does between two reads.
	readSteps = 20_000_000
	// prefixSteps bounds the run on one long input, and endingSteps the runs that
	// end the input early.
	prefixSteps = 100_000_000
	endingSteps = 10_000_000
	// guideSteps bounds all the runs of one guide, and guideRunSteps each of them.
	guideSteps    = 1_500_000_000
	guideRunSteps = 200_000_000
)

// explore looks for a difference that the samples missed. Unlike them, it is led by
// the programs' code. It tries for a proof, then tries long
// inputs, and then inputs that either program treats as special.
//
// All three run the programs on probe machines. Those only name candidates: inputs
// that may show a difference. The interpreters decide whether one does.
func (c *comparison) explore(ctx context.Context) error {
	c.Explored = true
	c.candidateLimit = c.spent + c.partBudget(candidateSteps)
	var probes []*probe.Program
	for i, p := range [...]Subject{c.config.A, c.config.B} {
		if program := probe.Compile(p.File, p.Dialect); program != nil {
			c.probes[i] = program
			c.reached[i] = program.NewProfile()
			probes = append(probes, program)
		}
	}

	tryLong := c.tryCandidate
	if len(probes) == 2 {
		if err := c.tryProofs(ctx); err != nil {
			return err
		}
		tryLong = c.tryPrefixes
	}
	c.enter(Searching)
	for _, input := range c.unprovedLongInputs() {
		if c.Difference != nil {
			break
		}
		if err := tryLong(ctx, input); err != nil {
			return err
		}
	}
	if c.isSettled() {
		return nil
	}
	return c.trySpecialInputs(ctx, probes)
}

// newPair returns both programs at their start. Their runs count towards c.reached.
func (c *comparison) newPair() *joint.Pair {
	pair := &joint.Pair{A: *c.probes[0].New(), B: *c.probes[1].New(), ReadSteps: c.probeBudget(readSteps)}
	pair.A.Profile = c.reached[0]
	pair.B.Profile = c.reached[1]
	return pair
}

// tryProofs tries for a proof over the bytes that suit both programs, and after each
// success for one over more bytes.
func (c *comparison) tryProofs(ctx context.Context) error {
	c.enter(Proving)
	setup := prove.Setup{Start: c.newPair(), Budget: c.partBudget}
	setup.Confirm = func(ctx context.Context, input []byte) (bool, error) {
		err := c.tryCandidate(ctx, input)
		return c.Difference != nil, err
	}
	for _, alphabet := range c.Domain.alphabets() {
		setup.Alphabet = alphabet
		proof, err := prove.Equivalent(ctx, setup)
		if !proof.Complete {
			if c.Proved == 0 && proof.CoveredBytes > 0 {
				c.Covered = alphabet
				c.CoveredBytes = proof.CoveredBytes
			}
			return err
		}
		c.Proved = alphabet
		setup.Confirm = nil // the programs need not agree on the further bytes
	}
	return nil
}

// unprovedLongInputs returns the long inputs that no proof has covered.
func (c *comparison) unprovedLongInputs() [][]byte {
	var inputs [][]byte
	if c.Proved == 0 {
		inputs = c.Domain.longInputs()
	}
	if c.Domain.Text && c.Domain.Charset == UnicodeText && c.Proved != prove.EveryByte {
		inputs = append(inputs, twoByteCharacters())
	}
	return inputs
}

// tryPrefixes compares the programs on each prefix of a long input, at about the cost
// of one run. It feeds them a character at a time, and after each one ends the
// input of a copy of the run.
func (c *comparison) tryPrefixes(ctx context.Context, input []byte) error {
	pair := c.newPair()
	var ending joint.Pair
	feedBudget := c.partBudget(prefixSteps)
	endBudget := c.partBudget(endingSteps)
	var feedSpent, endSpent int64
	for n := 0; n < len(input) && pair.Waits(); {
		if feedSpent >= feedBudget || ctx.Err() != nil {
			break
		}
		_, size := utf8.DecodeRune(input[n:])
		relation, steps := pair.Feed(input[n : n+size])
		n += size
		feedSpent += steps

		// Once endBudget is spent, the input is ended only at lengths that are powers
		// of 2, and not at all once twice that is spent.
		isPowerOf2 := n&(n-1) == 0
		canEnd := endSpent < endBudget || isPowerOf2 && endSpent < 2*endBudget
		if relation == joint.InStep && canEnd {
			endSpent += ending.Set(pair)
			relation, steps = ending.Finish()
			endSpent += steps
			if relation == joint.FirstFailed {
				continue // the prefix may end within a number
			}
		}
		if relation.SuggestsDifference() {
			return c.tryCandidate(ctx, input[:n])
		}
		if relation != joint.InStep {
			break
		}
	}
	return ctx.Err()
}

// trySpecialInputs tries the inputs that any of the programs treats as special.
func (c *comparison) trySpecialInputs(ctx context.Context, programs []*probe.Program) error {
	opts := guideOptions{
		bytes:    c.Domain.alphabets()[0].Bytes(),
		text:     c.Domain.Text,
		steps:    c.partBudget(guideSteps),
		runSteps: c.probeBudget(guideRunSteps),
	}
	for input := range specialInputs(ctx, programs, opts) {
		if err := c.tryCandidate(ctx, input); err != nil {
			return err
		}
		if c.Difference != nil {
			break
		}
	}
	return ctx.Err()
}

// tryCandidate runs the interpreters on an input that exploring has turned up.
func (c *comparison) tryCandidate(ctx context.Context, input []byte) error {
	if c.tried[string(input)] || c.spent > c.candidateLimit {
		return nil
	}
	costly := holdsLargeNumber(input)
	lim := limits{steps: min(20*quickSteps, c.fullBudget()), extendedSteps: c.fullBudget(), output: fullOutput / 16}
	if costly || c.Unresolved != nil {
		lim.extendedSteps = min(200*quickSteps, c.fullBudget())
	}
	t, err := c.try(ctx, input, lim)
	if err != nil {
		return err
	}
	// Many candidates suit neither program. Counting those as left out would cast
	// doubt on a comparison that the samples have made well.
	skipped := c.Skipped
	c.recordGenerated(t, costly)
	c.Skipped = skipped
	c.tried[string(input)] = true
	return nil
}
