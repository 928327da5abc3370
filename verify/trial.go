package verify

import "context"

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

// A trial is both programs run on one input.
type trial struct {
	input  []byte
	a, b   *run
	common int // length of the output that is known to agree
}

func (s *search) try(ctx context.Context, input []byte, lim limits) (*trial, error) {
	s.showProgress()
	t := &trial{input: input, b: &run{}}
	var err error
	t.a, err = start(s.a, input, lim.output, s.opts.MaxCells)
	if err != nil {
		return nil, err
	}
	defer t.a.release()
	t.a.advance(ctx, lim.steps)

	if t.a.state != failed {
		t.b, err = start(s.b, input, lim.output, s.opts.MaxCells)
		if err != nil {
			return nil, err
		}
		defer t.b.release()
		budget := min(lim.steps, crossCheckSteps)
		if t.a.finished() {
			budget = lim.extendedSteps
		}
		t.b.advanceUntil(ctx, budget, t.conflict)
		if t.b.finished() {
			t.a.advanceUntil(ctx, lim.extendedSteps, t.conflict)
		}
		if t.conflict() {
			// Run a little further, to complete the diff and to see whether a fails.
			t.a.advance(ctx, min(lim.extendedSteps, t.a.steps+pollSteps))
			t.b.advance(ctx, min(lim.extendedSteps, t.b.steps+pollSteps))
		}
	}
	s.spent += t.a.steps + t.b.steps + stepsPerByte*int64(len(s.a.File.Text)+len(s.b.File.Text))
	return t, ctx.Err()
}

// conflict reports whether the outputs can no longer come out the same.
func (t *trial) conflict() bool {
	a, b := t.a.output, t.b.output
	for t.common < len(a) && t.common < len(b) && a[t.common] == b[t.common] {
		t.common++
	}
	moreA, moreB := t.common < len(a), t.common < len(b)
	return moreA && moreB || moreA && t.b.finished() || moreB && t.a.finished()
}

func (t *trial) outcome() outcome {
	switch {
	case t.a.state == failed:
		return rejected
	case t.conflict(), t.a.state == ended && t.b.state == failed:
		return differed
	case t.a.state == ended && t.b.state == ended:
		return agreed
	case t.a.finished() || t.b.finished():
		return undecided
	}
	return endless
}
