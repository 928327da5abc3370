package verify

import (
	"bytes"
	"context"
	"slices"
	"strconv"
)

// shrinkTrials bounds the search for a smaller counterexample.
const shrinkTrials = 2000

// A shrinker makes the input of a search's difference smaller.
type shrinker struct {
	*search
	limits   limits
	trials   int
	deadline int64 // in steps spent
	err      error
}

func (s *search) shrink(ctx context.Context) error {
	t := s.difference
	if t == nil || s.opts.Only {
		return nil
	}
	s.enter(shrinking)
	steps := min(s.budget(), max(quickSteps, 2*max(t.a.steps, t.b.steps)))
	sh := &shrinker{
		search:   s,
		limits:   limits{steps: steps, extendedSteps: steps, output: max(quickOutput, len(t.a.output), len(t.b.output))},
		deadline: s.spent + max(2*sampleSteps, min(steps, s.budget()/2)),
	}
	for size := -1; size != len(s.difference.input) && sh.canContinue(); {
		size = len(s.difference.input)
		sh.drop(ctx, bytes.SplitAfter(s.difference.input, []byte("\n")))
		if s.profile.numbers {
			sh.shrinkNumbers(ctx)
		}
		if s.profile.text {
			sh.drop(ctx, bytes.Split(s.difference.input, nil))
		}
	}
	return sh.err
}

func (sh *shrinker) canContinue() bool {
	return sh.err == nil && sh.trials < shrinkTrials && sh.spent < sh.deadline
}

// accept makes the joined parts the counterexample, if they are one.
func (sh *shrinker) accept(ctx context.Context, parts [][]byte) bool {
	input := bytes.Join(parts, nil)
	if !sh.canContinue() || bytes.Equal(input, sh.difference.input) {
		return false
	}
	sh.trials++
	t, err := sh.try(ctx, input, sh.limits)
	sh.err = err
	if err != nil || t.outcome() != differed {
		return false
	}
	// Reject an input that differs only because it does not suit the programs.
	if sh.lacksNumber(t) || sh.leavesASCII(t) && !sh.leavesASCII(sh.difference) {
		return false
	}
	sh.difference = t
	return true
}

// drop removes what parts it can: all, then halves, quarters and so on.
func (sh *shrinker) drop(ctx context.Context, parts [][]byte) {
	for n := len(parts); n > 0; n /= 2 {
		for end := len(parts); end > 0 && sh.canContinue(); end -= n {
			if rest := slices.Concat(parts[:max(0, end-n)], parts[end:]); sh.accept(ctx, rest) {
				parts = rest
			}
		}
	}
}

// shrinkNumbers spells each line that is a number plainly, and moves it towards zero.
func (sh *shrinker) shrinkNumbers(ctx context.Context) {
	lines := bytes.SplitAfter(sh.difference.input, []byte("\n"))
	for i, line := range lines {
		n, err := strconv.ParseInt(string(bytes.TrimSpace(line)), 10, 64)
		if err != nil {
			continue
		}
		lines[i] = append(strconv.AppendInt(nil, n, 10), '\n')
		if len(lines[i]) >= len(line) || !sh.accept(ctx, lines) {
			lines[i] = line
		}
		for step := n; step != 0 && n != 0 && sh.canContinue(); {
			kept := lines[i]
			lines[i] = append(strconv.AppendInt(nil, n-step, 10), '\n')
			if sh.accept(ctx, lines) {
				n -= step
			} else {
				lines[i] = kept
			}
			step /= 2
		}
	}
}
