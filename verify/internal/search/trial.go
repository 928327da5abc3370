package search

import "context"

// stepsPerByte is what starting a program is reckoned to cost, for each byte of its text.
const stepsPerByte = 20

// limits bound the cost of one trial.
type limits struct {
	steps         int64 // of each program
	extendedSteps int64 // steps of a program once the other has finished
	output        int   // bytes of each program
}

type outcome uint8

const (
	agreed    outcome = iota // both ended, with the same output
	differed                 // the outputs conflict, or only the second program failed
	undecided                // one finished and the other did not, with no difference so far
	endless                  // neither finished, with no difference so far
	rejected                 // the first program failed
)

// A Trial is both programs run on one input. If A failed at once, B was not started.
type Trial struct {
	Input  []byte
	A, B   *Run
	Common int // length of the output that is known to agree
}

// try runs both programs on an input, and adds the cost to c.spent.
func (c *comparison) try(ctx context.Context, input []byte, lim limits) (*Trial, error) {
	c.showProgress()
	a, err := start(c.config.A, input, lim.output, c.config.MaxCells)
	if err != nil {
		return nil, err
	}
	defer a.release()
	a.advance(ctx, lim.steps)

	t := &Trial{Input: input, A: a, B: &Run{}}
	if a.State != Failed {
		t.B, err = start(c.config.B, input, lim.output, c.config.MaxCells)
		if err != nil {
			return nil, err
		}
		defer t.B.release()
		t.complete(ctx, lim)
	}
	textBytes := len(c.config.A.File.Text) + len(c.config.B.File.Text)
	c.spent += t.A.Steps + t.B.Steps + stepsPerByte*int64(textBytes)
	return t, ctx.Err()
}

// complete runs B after A has had its turn, and gives A more steps if only B finishes.
func (t *Trial) complete(ctx context.Context, lim limits) {
	budget := min(lim.steps, crossCheckSteps)
	if t.A.finished() {
		budget = lim.extendedSteps
	}
	t.B.advanceUntil(ctx, budget, t.conflict)
	if t.B.finished() {
		t.A.advanceUntil(ctx, lim.extendedSteps, t.conflict)
	}
	if t.conflict() {
		// Run a little further, to complete the diff and to see whether A fails.
		t.A.advance(ctx, min(lim.extendedSteps, t.A.Steps+pollSteps))
		t.B.advance(ctx, min(lim.extendedSteps, t.B.Steps+pollSteps))
	}
}

// conflict reports whether the outputs can no longer come out the same. It brings
// t.Common up to date.
func (t *Trial) conflict() bool {
	a, b := t.A.Output, t.B.Output
	for t.Common < len(a) && t.Common < len(b) && a[t.Common] == b[t.Common] {
		t.Common++
	}
	moreA := t.Common < len(a)
	moreB := t.Common < len(b)
	return moreA && moreB || moreA && t.B.finished() || moreB && t.A.finished()
}

func (t *Trial) outcome() outcome {
	switch {
	case t.A.State == Failed:
		return rejected
	case t.conflict(), t.A.State == Ended && t.B.State == Failed:
		return differed
	case t.A.State == Ended && t.B.State == Ended:
		return agreed
	case t.A.finished() || t.B.finished():
		return undecided
	}
	return endless
}
