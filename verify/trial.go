package verify

import "context"

// An effort is what one trial may cost.
type effort struct {
	steps    int64 // of each program
	patience int64 // steps of a program whose partner has finished
	output   int   // bytes of each program
}

type outcome uint8

const (
	agreed    outcome = iota // both ended, with the same output
	differed                 // whatever more steps would bring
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

func (s *search) try(ctx context.Context, input []byte, e effort) (*trial, error) {
	t := &trial{input: input, b: &run{}}
	var err error
	if t.a, err = start(s.a, input, e.output, s.opts.MaxCells); err != nil {
		return nil, err
	}
	defer t.a.release()
	t.a.advance(ctx, e.steps)

	if t.a.state != failed {
		if t.b, err = start(s.b, input, e.output, s.opts.MaxCells); err != nil {
			return nil, err
		}
		defer t.b.release()
		budget := min(e.steps, crossCheckSteps)
		if t.a.over() {
			budget = e.patience
		}
		t.b.advanceUntil(ctx, budget, t.conflict)
		if t.b.over() {
			t.a.advanceUntil(ctx, e.patience, t.conflict)
		}
		if t.conflict() {
			// A little more makes the diff whole, and may show that a fails.
			t.a.advance(ctx, min(e.patience, t.a.steps+stride))
			t.b.advance(ctx, min(e.patience, t.b.steps+stride))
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
	return moreA && moreB || moreA && t.b.over() || moreB && t.a.over()
}

func (t *trial) outcome() outcome {
	switch {
	case t.a.state == failed:
		return rejected
	case t.conflict(), t.a.state == ended && t.b.state == failed:
		return differed
	case t.a.state == ended && t.b.state == ended:
		return agreed
	case t.a.over() || t.b.over():
		return undecided
	}
	return endless
}
