package verify

import (
	"bytes"
	"context"
	"maps"
	"slices"

	"esokit/grammar"
	"esokit/interp"
)

// tracedSteps bounds the commands that are run one by one, over all inputs of
// one kind, to see which of them print.
const tracedSteps = 5_000_000

// An outputSite is a command that printed, and an input on which it did.
type outputSite struct {
	pos   grammar.Position
	input []byte
}

// printsOnlyWhenLeftOut looks for a command of the first program that printed
// on an input that was left out, and on none that was compared. Such a command
// was never tested. It gives up, with nil, if the runs are too long to follow.
func (s *search) printsOnlyWhenLeftOut(ctx context.Context) *outputSite {
	untested := map[int][]byte{}
	budget := int64(tracedSteps)
	for _, t := range s.dropped {
		s.traceOutput(ctx, t.input, &budget, func(offset, printed int) {
			if _, seen := untested[offset]; !seen && printed > t.common {
				untested[offset] = t.input
			}
		})
	}
	budget = tracedSteps
	for _, t := range s.compared {
		if len(untested) == 0 || !s.traceOutput(ctx, t.input, &budget, func(offset, _ int) { delete(untested, offset) }) {
			return nil
		}
	}
	if len(untested) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(untested)))
	return &outputSite{s.a.File.Position(first), untested[first]}
}

// traceOutput runs the first program, and calls back with the offset of each
// command that prints and the length of the output after it. It reports whether
// the budget was enough.
func (s *search) traceOutput(ctx context.Context, input []byte, budget *int64, printed func(offset, length int)) bool {
	var output bytes.Buffer
	m, err := interp.New(s.a.File, interp.Options{
		Dialect: s.a.Dialect, Stdin: bytes.NewReader(input), Stdout: &output, MaxCells: s.opts.MaxCells, Stepwise: true,
	})
	if err != nil {
		return false
	}
	defer m.Close()
	*budget -= int64(len(s.a.File.Text))
	for done := false; !done && err == nil; *budget-- {
		if *budget < 0 || *budget%4096 == 0 && ctx.Err() != nil {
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
