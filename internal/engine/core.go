package engine

import (
	"errors"
	"io"
	"math"

	"esokit/internal/engine/ir"
)

// The output buffer starts small, for the sake of short runs.
const minOutput, maxOutput = 256, 32 << 10

// core is a Machine for one cell size.
type core[C ir.Cell] struct {
	cfg  Config
	code string
	// links holds, at each bracket, the index of its partner; but at the opening
	// bracket of a compiled loop, the complement of its index in units.
	links []int32
	in    io.ByteReader
	out   io.Writer

	tape  tape[C]
	frame ir.Frame
	pc    int // the next command; inside a unit, one near where it stopped
	steps int64
	err   error

	compiler[C]
	active *unit[C] // the unit to resume
	stop   ir.Stop  // where it stopped
}

func newCore[C ir.Cell](code string, in io.ByteReader, out io.Writer, cfg Config, p policy) *core[C] {
	return &core[C]{
		cfg: cfg, code: code, links: link(code), in: in, out: out,
		tape:     newTape[C](cfg.MaxCells),
		frame:    ir.Frame{Out: make([]byte, 0, minOutput)},
		compiler: compiler[C]{policy: p, credit: -p.warmUp},
	}
}

func (m *core[C]) run(budget int64) (done bool, err error) {
	budget = min(max(budget, 0), math.MaxInt64/2)
	m.frame.Fuel = budget
	for m.err == nil && m.frame.Fuel > 0 && !m.ended() {
		if m.active != nil {
			m.err = m.resume()
		} else {
			m.err = m.walk()
		}
	}
	m.steps += min(budget-m.frame.Fuel, math.MaxInt64-m.steps)
	if err := m.flush(); m.err == nil {
		m.err = err
	}
	return m.err == nil && m.ended(), m.err
}

func (m *core[C]) ended() bool { return m.active == nil && m.pc == len(m.code) }

// enter makes u, whose loop the walker has reached, the active unit, unless the
// tape limit leaves no room for all the cells that it might use.
func (m *core[C]) enter(u *unit[C]) bool {
	if !m.tape.reserve(u.min, u.max) {
		return false
	}
	u.code.Rewind()
	m.active, m.stop = u, ir.Stop{}
	return true
}

// resume runs the active unit to its next stop, and does what it asks for.
func (m *core[C]) resume() error {
	u, t, f := m.active, &m.tape, &m.frame
	f.Base, f.Lo, f.Hi = t.p-int(m.stop.Off), t.lo-u.min, t.hi-u.max
	m.stop = u.code.Run(t.cells, f)
	off := int(m.stop.Off)
	t.p, m.pc = f.Base+off, int(m.stop.Pos)

	switch m.stop.Reason {
	case ir.Done:
		m.active = nil
		return t.visit()
	case ir.Edge:
		if err := t.visit(); err != nil {
			return err
		}
		if !t.reserve(u.min-off, u.max-off) {
			m.active = nil
		}
	case ir.Stuck:
		f.Fuel = min(f.Fuel, 0)
	case ir.Input:
		return m.read()
	case ir.Output:
		return m.flush()
	}
	return nil
}

func (m *core[C]) read() error {
	if err := m.flush(); err != nil {
		return err
	}
	cell := &m.tape.cells[m.tape.p]
	switch b, err := m.in.ReadByte(); {
	case err == nil:
		*cell = C(b)
	case !errors.Is(err, io.EOF):
		return err
	case m.cfg.EOF == EOFZero:
		*cell = 0
	case m.cfg.EOF == EOFMinus1:
		*cell = ^C(0)
	}
	return nil
}

func (m *core[C]) flush() error {
	pending := m.frame.Out
	if len(pending) == 0 {
		return nil
	}
	m.frame.Out = pending[:0]
	if len(pending) == cap(pending) && cap(pending) < maxOutput {
		m.frame.Out = make([]byte, 0, 2*cap(pending))
	}
	_, err := m.out.Write(pending)
	return err
}

func (m *core[C]) progress() (steps int64, pos int) {
	return m.steps, max(0, min(m.pc, len(m.code)-1))
}

func (m *core[C]) close() {
	m.discard()
	m.tape, m.links, m.active, m.err = tape[C]{}, nil, nil, errClosed
}
