package search

import (
	"bytes"
	"context"
	"maps"
	"slices"

	"esokit/grammar"
	"esokit/internal/probe"
	"esokit/interp"
)

const (
	// tracedSteps bounds the commands that are run one by one to see which of them
	// print: once over all the inputs that were left out, and again over those that agreed.
	tracedSteps = 5_000_000
	// replaySteps bounds one program's replay of all the inputs that agreed.
	replaySteps = 200_000_000
)

// An OutputSite is a command that printed, and an input on which it did.
type OutputSite struct {
	Pos   grammar.Position
	Input []byte
}

// untestedOutput looks for a command of the first program that printed on an input
// that was left out, and on none that was compared. It returns nil if there is
// none, or if the runs are too long to follow.
func (c *comparison) untestedOutput(ctx context.Context) *OutputSite {
	untested := map[int][]byte{} // an input for the offset of each such command
	budget := int64(tracedSteps)
	for _, t := range c.unmatched {
		c.traceOutput(ctx, t.Input, &budget, func(offset, length int) {
			if _, seen := untested[offset]; !seen && length > t.Common {
				untested[offset] = t.Input
			}
		})
	}
	budget = tracedSteps
	for _, t := range c.Agreed {
		if len(untested) == 0 {
			break
		}
		followed := c.traceOutput(ctx, t.Input, &budget, func(offset, _ int) { delete(untested, offset) })
		if !followed {
			return nil
		}
	}
	if len(untested) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(untested)))
	return &OutputSite{c.config.A.File.Position(first), untested[first]}
}

// traceOutput runs the first program, and calls back with the offset of each
// command that prints and the length of the output after it. It reports whether
// the budget was enough.
func (c *comparison) traceOutput(ctx context.Context, input []byte, budget *int64, printed func(offset, length int)) bool {
	a := c.config.A
	var output bytes.Buffer
	m, err := interp.New(a.File, interp.Options{
		Dialect: a.Dialect, Stdin: bytes.NewReader(input), Stdout: &output, MaxCells: c.config.MaxCells, Stepwise: true,
	})
	if err != nil {
		return false
	}
	defer m.Close()
	*budget -= int64(len(a.File.Text))
	const pollInterval = 4096 // steps between checks of the context
	for done := false; !done && err == nil; *budget-- {
		cancelled := *budget%pollInterval == 0 && ctx.Err() != nil
		if *budget < 0 || cancelled {
			return false
		}
		offset, _ := m.Span()
		length := output.Len()
		done, err = m.Step(1)
		if output.Len() > length {
			printed(offset, output.Len())
		}
	}
	return true
}

// Unreached returns the code that no input reached, of program A for i = 0 and of B
// for i = 1. known is false if the probe cannot run the program, or if the runs are too
// long to follow.
func (r *Result) Unreached(ctx context.Context, i int) (spans []probe.Span, known bool) {
	program := r.probes[i]
	if program == nil {
		return nil, false
	}
	followed := r.replay(ctx, i)
	spans = program.Unreached(r.reached[i])
	if len(spans) > 0 && !followed {
		return nil, false
	}
	return spans, true
}

// replay runs program i on the inputs that agreed, to count what they reach. It
// reports whether all were followed to their end.
func (r *Result) replay(ctx context.Context, i int) bool {
	budget := int64(replaySteps)
	for _, t := range r.Agreed {
		m := r.probes[i].New()
		m.Profile = r.reached[i]
		budget -= m.Finish(t.Input, budget)
		if m.Status() != probe.Ended || ctx.Err() != nil {
			return false
		}
	}
	return true
}
