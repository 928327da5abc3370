package engine

import (
	"errors"
	"io"
	"math"

	"esokit/internal/engine/ir"
)

// The output buffer starts small, for the sake of short runs.
const minOutput, maxOutput = 256, 32 << 10

// maxTimeSlice bounds the steps between returns to Go, whatever the budget. The
// garbage collector cannot interrupt machine code, and all other goroutines
// would wait for it.
const maxTimeSlice = 1 << 22

// cursor is a position in the program, as the index of a token and of a command.
type cursor struct{ token, command int }

// core is a Machine for one cell size.
type core[C ir.Cell] struct {
	cfg    Config
	tokens []ir.Token
	in     io.ByteReader
	out    io.Writer

	tape   tape[C]
	state  ir.State
	pc     int // the next token; inside a unit, one near where it stopped
	steps  int64
	err    error
	cursor cursor // the last result of position

	compiler[C]
	active *unit[C] // the unit to resume
	stop   ir.Stop  // where it stopped
	// Compiled code charges the steps of a round when that round ends. If the unit was
	// entered at an inner loop, the interpreter has already counted the start of the
	// outer loops' rounds. credit is the most steps that may so be counted twice, and
	// resume refunds that many.
	credit int64
}

func newCore[C ir.Cell](code string, in io.ByteReader, out io.Writer, cfg Config, p policy) *core[C] {
	m := &core[C]{
		cfg: cfg, in: in, out: out,
		tape:     newTape[C](cfg.MaxCells),
		state:    ir.State{Out: make([]byte, 0, minOutput)},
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
	m.state.Fuel = budget
	for m.err == nil && m.state.Fuel > 0 && !m.ended() {
		if m.active != nil {
			m.err = m.resume()
		} else {
			m.err = m.interpret()
		}
	}
	m.steps += min(budget-m.state.Fuel, math.MaxInt64-m.steps)
	flushErr := m.flush()
	if m.err == nil {
		m.err = flushErr
	}
	return m.err == nil && m.ended(), m.err
}

func (m *core[C]) ended() bool { return m.active == nil && m.pc == len(m.tokens) }

// enter hands over to compiled code, unless the tape limit leaves no room for
// all the cells that it might use.
func (m *core[C]) enter(e *entry[C]) {
	if fits := m.tape.reserve(e.min-int(e.off), e.max-int(e.off)); !fits {
		return
	}
	e.code.Seek(e.at)
	m.state.ClearMarks(len(m.tape.cells))
	m.active = e.unit
	m.stop = ir.Stop{Off: e.off}
	m.credit = 0
	if e.at != 0 {
		m.credit = e.commands
	}
}

// resume runs the active unit to its next stop, and does what it asks for.
func (m *core[C]) resume() error {
	u, t, st := m.active, &m.tape, &m.state
	st.Base = t.p - int(m.stop.Off)
	st.Lo, st.Hi = t.lo-u.min, t.hi-u.max
	fuel := st.Fuel
	timeSlice := min(fuel, maxTimeSlice)
	st.Fuel = timeSlice

	m.stop = u.code.Run(t.cells, st)

	spent := timeSlice - st.Fuel
	refund := min(spent, m.credit)
	m.credit -= refund
	st.Fuel = fuel - spent + refund
	off := int(m.stop.Off)
	t.p = st.Base + off
	m.pc = int(m.stop.Pos)

	switch m.stop.Reason {
	case ir.Done:
		m.active = nil
		return t.visit()
	case ir.OutOfBounds:
		t.countMargins()
		if err := t.visit(); err != nil {
			return err
		}
		if fits := t.reserve(u.min-off, u.max-off); !fits {
			m.active = nil
			// The interpreter may resume at a bracket that a strided loop has already
			// charged, so refund that step.
			st.Fuel = min(st.Fuel+1, fuel)
		}
		st.ClearMarks(len(t.cells))
	case ir.Spinning:
		st.Fuel = min(st.Fuel, 0)
	case ir.Input:
		return m.read()
	case ir.Output:
		return m.flush()
	}
	return nil
}

// read flushes the output, and then reads a byte into the current cell.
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

// flush writes the pending output. A buffer that has filled up is doubled.
func (m *core[C]) flush() error {
	pending := m.state.Out
	if len(pending) == 0 {
		return nil
	}
	m.state.Out = pending[:0]
	if len(pending) == cap(pending) && cap(pending) < maxOutput {
		m.state.Out = make([]byte, 0, 2*cap(pending))
	}
	_, err := m.out.Write(pending)
	return err
}

func (m *core[C]) stepsTaken() int64 { return m.steps }

// position returns the index of the command at pc. It counts from its last
// result, which is mostly near.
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

// close frees all memory, but keeps the steps and the position.
func (m *core[C]) close() {
	command := m.position()
	m.arena.Free()
	*m = core[C]{steps: m.steps, cursor: cursor{command: command}, err: errClosed}
}
