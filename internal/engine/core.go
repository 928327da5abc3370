package engine

import (
	"errors"
	"io"
	"math"

	"esokit/internal/engine/ir"
)

// The output buffer starts small, for the sake of short runs.
const minOutput, maxOutput = 256, 32 << 10

// maxBurst bounds the steps between returns to Go, whatever the budget. The
// garbage collector cannot interrupt machine code, and others wait for it.
const maxBurst = 1 << 22

// cursor is one place, counted both ways.
type cursor struct{ token, command int }

// core is a Machine for one cell size.
type core[C ir.Cell] struct {
	cfg    Config
	tokens []ir.Token
	in     io.ByteReader
	out    io.Writer

	tape   tape[C]
	frame  ir.Frame
	pc     int // the next token; inside a unit, one near where it stopped
	steps  int64
	err    error
	cursor cursor

	compiler[C]
	active *unit[C] // the unit to resume
	stop   ir.Stop  // where it stopped
	// A loop is charged at the end of a pass, but the walker has counted the
	// start of the passes in which it hands over. prepaid bounds that overlap.
	prepaid int64
}

func newCore[C ir.Cell](code string, in io.ByteReader, out io.Writer, cfg Config, p policy) *core[C] {
	m := &core[C]{
		cfg: cfg, in: in, out: out,
		tape:     newTape[C](cfg.MaxCells),
		frame:    ir.Frame{Out: make([]byte, 0, minOutput)},
		compiler: compiler[C]{policy: p, due: p.interval},
	}
	if len(code) > ir.MaxCode {
		m.err = errTooLong
	} else {
		m.tokens = ir.Tokenize(code)
	}
	return m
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

func (m *core[C]) ended() bool { return m.active == nil && m.pc == len(m.tokens) }

// enter hands over to compiled code, unless the tape limit leaves no room for
// all the cells that it might use.
func (m *core[C]) enter(e *entry[C]) {
	if m.tape.reserve(e.min-int(e.off), e.max-int(e.off)) {
		e.code.Seek(e.at)
		m.frame.Forget(len(m.tape.cells))
		m.active, m.stop = e.unit, ir.Stop{Off: e.off}
		m.prepaid = 0
		if e.at != 0 {
			m.prepaid = e.commands
		}
	}
}

// resume runs the active unit to its next stop, and does what it asks for.
func (m *core[C]) resume() error {
	u, t, f := m.active, &m.tape, &m.frame
	f.Base, f.Lo, f.Hi = t.p-int(m.stop.Off), t.lo-u.min, t.hi-u.max
	fuel, burst := f.Fuel, min(f.Fuel, maxBurst)
	f.Fuel = burst
	m.stop = u.code.Run(t.cells, f)
	spent := burst - f.Fuel
	refund := min(spent, m.prepaid)
	f.Fuel, m.prepaid = fuel-spent+refund, m.prepaid-refund
	off := int(m.stop.Off)
	t.p, m.pc = f.Base+off, int(m.stop.Pos)

	switch m.stop.Reason {
	case ir.Done:
		m.active = nil
		return t.visit()
	case ir.Edge:
		t.absorb()
		if err := t.visit(); err != nil {
			return err
		}
		if !t.reserve(u.min-off, u.max-off) {
			m.active = nil
			// The walker may go on at a bracket that a sweep has paid for.
			f.Fuel = min(f.Fuel+1, fuel)
		}
		f.Forget(len(t.cells))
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

func (m *core[C]) stepsTaken() int64 { return m.steps }

// position counts the commands between the last token asked about and this one.
func (m *core[C]) position() int {
	pc := min(m.pc, len(m.tokens)-1)
	for ; m.cursor.token < pc; m.cursor.token++ {
		m.cursor.command += m.tokens[m.cursor.token].Len()
	}
	for ; m.cursor.token > max(pc, 0); m.cursor.token-- {
		m.cursor.command -= m.tokens[m.cursor.token-1].Len()
	}
	return m.cursor.command
}

func (m *core[C]) close() {
	m.position()
	m.arena.Free()
	*m = core[C]{steps: m.steps, cursor: cursor{command: m.cursor.command}, err: errClosed}
}
