package search

import (
	"bytes"
	"context"
	"slices"
	"strconv"
)

// shrinkTrials bounds the search for a smaller counterexample.
const shrinkTrials = 2000

// A shrinker makes the input of a comparison's difference smaller.
type shrinker struct {
	*comparison
	limits     limits
	trials     int
	spentLimit int64
	err        error
}

// shrink removes lines and characters from the input of the difference, and lowers
// its numbers, for as long as that makes it shorter.
func (c *comparison) shrink(ctx context.Context) error {
	t := c.Difference
	if t == nil || c.config.Only {
		return nil
	}
	c.enter(Shrinking)
	steps := min(c.fullBudget(), max(quickSteps, 2*max(t.A.Steps, t.B.Steps)))
	s := &shrinker{
		comparison: c,
		limits:     limits{steps: steps, extendedSteps: steps, output: max(quickOutput, len(t.A.Output), len(t.B.Output))},
		spentLimit: c.spent + max(2*sampleSteps, min(steps, c.fullBudget()/2)),
	}
	for s.canContinue() {
		size := len(c.Difference.Input)
		s.dropParts(ctx, bytes.SplitAfter(c.Difference.Input, []byte("\n")))
		if c.Domain.Numbers {
			s.shrinkNumbers(ctx)
		}
		if c.Domain.Text {
			s.dropParts(ctx, bytes.Split(c.Difference.Input, nil)) // characters
		}
		if len(c.Difference.Input) == size {
			break
		}
	}
	return s.err
}

func (s *shrinker) canContinue() bool {
	return s.err == nil && s.trials < shrinkTrials && s.spent < s.spentLimit
}

// adopt makes the joined parts the counterexample if they are one, and reports
// whether it did.
func (s *shrinker) adopt(ctx context.Context, parts [][]byte) bool {
	input := bytes.Join(parts, nil)
	if !s.canContinue() || bytes.Equal(input, s.Difference.Input) {
		return false
	}
	s.trials++
	t, err := s.try(ctx, input, s.limits)
	s.err = err
	if err != nil || t.outcome() != differed {
		return false
	}
	// Reject an input that differs only because it does not suit the programs.
	if s.lacksNumber(t) || s.leavesASCII(t) && !s.leavesASCII(s.Difference) {
		return false
	}
	s.Difference = t
	return true
}

// dropParts removes what parts it can: all, then halves, quarters and so on.
func (s *shrinker) dropParts(ctx context.Context, parts [][]byte) {
	for n := len(parts); n > 0; n /= 2 {
		for end := len(parts); end > 0 && s.canContinue(); end -= n {
			rest := slices.Concat(parts[:max(0, end-n)], parts[end:])
			adopted := s.adopt(ctx, rest)
			if adopted {
				parts = rest
			}
		}
	}
}

// shrinkNumbers spells each line that is a number plainly, and moves it towards zero.
func (s *shrinker) shrinkNumbers(ctx context.Context) {
	lines := bytes.SplitAfter(s.Difference.Input, []byte("\n"))
	for i, line := range lines {
		n, err := strconv.ParseInt(string(bytes.TrimSpace(line)), 10, 64)
		if err != nil {
			continue
		}
		if plain := spell(numberField(n)); len(plain) < len(line) {
			s.replaceLine(ctx, lines, i, plain)
		}
		for step := n; step != 0 && n != 0 && s.canContinue(); step /= 2 {
			replaced := s.replaceLine(ctx, lines, i, spell(numberField(n-step)))
			if replaced {
				n -= step
			}
		}
	}
}

// replaceLine changes line i if the input then still shows a difference, and
// reports whether it did.
func (s *shrinker) replaceLine(ctx context.Context, lines [][]byte, i int, line []byte) bool {
	old := lines[i]
	lines[i] = line
	adopted := s.adopt(ctx, lines)
	if !adopted {
		lines[i] = old
	}
	return adopted
}
