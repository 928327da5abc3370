package verify

import (
	"bytes"
	"context"
	"errors"

	"esokit/interp"
)

type state uint8

const (
	running state = iota // it can take more steps
	stopped              // by the limit on memory or on output
	ended
	failed
)

// pollSteps is the most steps that a run takes between checks of the context and
// of its output.
const pollSteps = 1 << 22

var errOutputLimit = errors.New("output limit")

// A run is one program running on one input.
type run struct {
	machine   *interp.Machine
	state     state
	err       error // why it stopped or failed
	steps     int64
	input     bytes.Reader
	asked     bool // for input
	output    []byte
	maxOutput int
}

func start(p Program, input []byte, maxOutput, maxCells int) (*run, error) {
	r := &run{maxOutput: maxOutput}
	r.input.Reset(input)
	var err error
	r.machine, err = interp.New(p.File, interp.Options{
		Dialect: p.Dialect, Stdin: r, Stdout: r, MaxCells: maxCells,
	})
	return r, err
}

func (r *run) Read(p []byte) (int, error) {
	r.asked = true
	return r.input.Read(p)
}

func (r *run) Write(p []byte) (int, error) {
	n := min(len(p), r.maxOutput-len(r.output))
	r.output = append(r.output, p[:n]...)
	if n < len(p) {
		r.state, r.err = stopped, errOutputLimit
		return n, errOutputLimit
	}
	return n, nil
}

// finished reports whether the output is all that there will ever be.
func (r *run) finished() bool { return r.state == ended || r.state == failed }

// advance goes on until the run has taken about budget steps in all.
func (r *run) advance(ctx context.Context, budget int64) {
	r.advanceUntil(ctx, budget, func() bool { return false })
}

func (r *run) advanceUntil(ctx context.Context, budget int64, enough func() bool) {
	for r.state == running && r.steps < budget && ctx.Err() == nil && !enough() {
		done, err := r.machine.Step(min(pollSteps, budget-r.steps))
		r.steps = r.machine.Steps()
		switch {
		case r.state == stopped:
		case errors.Is(err, interp.ErrCellLimit):
			r.state, r.err = stopped, err
		case err != nil:
			r.state, r.err = failed, err
		case done:
			r.state = ended
		}
	}
	if r.state != running {
		r.release()
	}
}

// release frees the program's memory, and keeps its output and state.
func (r *run) release() {
	if r.machine != nil {
		r.machine.Close()
		r.machine = nil
	}
}
