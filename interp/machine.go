package interp

import (
	"errors"
	"fmt"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/interp/internal/console"
	"esokit/interp/internal/fault"
)

// A Machine is a program and the state of its run. It is not safe for
// concurrent use.
type Machine struct {
	environment
	file  *grammar.File
	core  core
	steps int64
	done  bool
	err   error
}

var errClosed = errors.New("the machine is closed")

// New prepares a program to run, which may be an edited tree. Call [Machine.Close] after the run.
func New(f *grammar.File, opts Options) (*Machine, error) {
	if err := opts.complete(); err != nil {
		return nil, err
	}
	f, err := f.Normalize()
	if err != nil {
		return nil, err
	}
	fewSteps := 0 < opts.MaxSteps && opts.MaxSteps <= exactSteps
	m := &Machine{file: f, environment: environment{
		Options: opts,
		console: console.Console{In: opts.Stdin, Out: opts.Stdout},
		exact:   opts.Stepwise || fewSteps,
	}}
	m.core = newCore(&m.environment, f)
	return m, nil
}

// Load replaces the program with another in the same language, which starts
// on the memory that the last one left, however that ended. Steps count from 0
// again. The machine must be [Options.Stepwise].
func (m *Machine) Load(f *grammar.File) error {
	f, err := f.Normalize()
	switch {
	case err != nil:
		return err
	case errors.Is(m.err, errClosed):
		return errClosed
	case !m.Stepwise:
		return errors.New("only a stepwise machine can load another program")
	case f.Language() != m.file.Language():
		return fmt.Errorf("a machine for %v cannot load %v", m.file.Language(), f.Language())
	}
	m.file = f
	m.steps = 0
	m.done = false
	m.err = nil
	m.console.Reopen()
	m.core.(interpreter).load(f)
	return nil
}

// Step runs the program for about budget steps, or to its end, and flushes the
// output. After the end or an error, it keeps giving the same result.
func (m *Machine) Step(budget int64) (done bool, err error) {
	for start := m.steps; m.running() && m.steps-start < budget; {
		m.advance(budget - (m.steps - start))
	}
	m.flush()
	return m.done && m.err == nil, m.err
}

func (m *Machine) running() bool { return !m.done && m.err == nil }

// advance runs the core once, within MaxSteps, and locates any fault.
func (m *Machine) advance(budget int64) {
	if m.MaxSteps > 0 {
		budget = min(budget, m.MaxSteps-m.steps)
	}
	steps, done, err := m.core.run(budget)
	m.steps += steps
	if err == nil && !done && m.MaxSteps > 0 && m.steps >= m.MaxSteps {
		err = fault.StepLimit(m.MaxSteps)
	}
	if f, ok := errors.AsType[*fault.Error](err); ok {
		if hint := m.EOFHint(); hint != "" && f.Cause != nil {
			f.Code = diag.WaitsForEOF
			f.Hint = hint
		}
		start, _ := m.core.span()
		err = f.At(m.file.Source, start)
	}
	m.done, m.err = done, err
}

func (m *Machine) flush() {
	err := m.console.Flush()
	if c, ok := m.core.(*plainPF); ok && err == nil {
		err = c.save()
	}
	if m.err == nil {
		m.err = err
	}
}

// Steps returns the number of steps taken.
func (m *Machine) Steps() int64 { return m.steps }

// EOFHint suggests the other end-of-input modes if a Brainfuck program has kept
// reading past the end of its input, and is empty otherwise. The error for a
// limit has it as its hint.
func (m *Machine) EOFHint() string {
	const tolerated = 2 // a program that knows the end may still look again
	if m.console.ReadsPastEnd() <= tolerated {
		return ""
	}
	return "the program kept reading past the end of its input; it may need " + [...]string{
		EOFZero:   "--eof minus1 or --eof keep",
		EOFKeep:   "--eof zero or --eof minus1",
		EOFMinus1: "--eof zero or --eof keep",
	}[m.EOF]
}

// Span returns the offsets in the source's text of the next command, or of the
// one that failed. It is empty at the end of the program. Without
// [Options.Stepwise] it may be a command nearby. For an edited tree, the text is the
// one that [grammar.File.Normalize] gives.
func (m *Machine) Span() (start, end int) {
	if m.done {
		return len(m.file.Text), len(m.file.Text)
	}
	return m.core.span()
}

// Memory returns a copy of the cells within radius of the pointer, or of the
// top radius values of each stack. Brainfuck and pipeslash show their cells
// only with [Options.Stepwise].
func (m *Machine) Memory(radius int) Memory {
	return m.core.memory(min(max(radius, 0), limit.Cells))
}

// Close releases what the garbage collector cannot. The machine runs no further.
func (m *Machine) Close() {
	if c, ok := m.core.(closer); ok && !errors.Is(m.err, errClosed) {
		c.close()
	}
	m.err = errClosed
}
