package search

import (
	"bytes"
	"context"
	"errors"

	"esokit/interp"
)

// A State says how far a run has come.
type State uint8

// The states.
const (
	Running State = iota // it can take more steps
	Stopped              // by the limit on memory or on output
	Ended
	Failed
)

// pollSteps is the most steps that a run takes between checks of the context and
// of its output.
const pollSteps = 1 << 22

// ErrOutputLimit is the error of a run that printed more than its MaxOutput.
var ErrOutputLimit = errors.New("output limit")

// A Run is one program running on one input, on its interpreter.
type Run struct {
	State     State
	Err       error // why it stopped or failed
	Steps     int64
	Output    []byte
	MaxOutput int

	machine *interp.Machine
	input   bytes.Reader
	asked   bool // for input
}

func start(p Subject, input []byte, maxOutput, maxCells int) (*Run, error) {
	r := &Run{MaxOutput: maxOutput}
	r.input.Reset(input)
	var err error
	r.machine, err = interp.New(p.File, interp.Options{
		Dialect: p.Dialect, Stdin: r, Stdout: r, MaxCells: maxCells,
	})
	return r, err
}

// Read is the program's standard input.
func (r *Run) Read(p []byte) (int, error) {
	r.asked = true
	return r.input.Read(p)
}

// Write is the program's standard output.
func (r *Run) Write(p []byte) (int, error) {
	n := min(len(p), r.MaxOutput-len(r.Output))
	r.Output = append(r.Output, p[:n]...)
	if n < len(p) {
		r.stop(Stopped, ErrOutputLimit)
		return n, ErrOutputLimit
	}
	return n, nil
}

func (r *Run) stop(state State, err error) {
	r.State = state
	r.Err = err
}

// finished reports whether the output is all that there will ever be.
func (r *Run) finished() bool { return r.State == Ended || r.State == Failed }

// advance goes on until the run has taken about budget steps in all.
func (r *Run) advance(ctx context.Context, budget int64) {
	r.advanceUntil(ctx, budget, func() bool { return false })
}

// advanceUntil is like [Run.advance], but stops early once enough returns true.
func (r *Run) advanceUntil(ctx context.Context, budget int64, enough func() bool) {
	for r.State == Running && r.Steps < budget && ctx.Err() == nil && !enough() {
		done, err := r.machine.Step(min(pollSteps, budget-r.Steps))
		r.Steps = r.machine.Steps()
		switch {
		case r.State == Stopped: // by Write
		case errors.Is(err, interp.ErrCellLimit):
			r.stop(Stopped, err)
		case err != nil:
			r.stop(Failed, err)
		case done:
			r.stop(Ended, nil)
		}
	}
	if r.State != Running {
		r.release()
	}
}

// release frees the program's memory, and keeps its output and state.
func (r *Run) release() {
	if r.machine != nil {
		r.machine.Close()
		r.machine = nil
	}
}
