package interp

import (
	"math"
	"time"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/interp/internal/fault"
)

// integers is a machine with a tape of integers that grows to the right. It
// runs AsPL, and dhstix, whose commands are a subset.
type integers struct {
	*environment
	clamps      bool // a move left of cell 0 stays there
	printsLines bool // a newline follows each printed character
	readsLines  bool // each character is read from a line of its own
	started     time.Time
	terminal    *bool // whether Stdin is one; nil until it matters

	pieces []piece
	at     place
	round  int64 // the finished rounds of the current piece

	tape []int64
	p    int

	// These serve a watcher.
	counts    []int64 // the steps of each piece
	entered   bool    // the header of the current piece has run
	low, high int     // the ends of the pointer's travels
}

// A piece is either commands that are repeated, or a block. The zero value
// does nothing.
type piece struct {
	commands string // in AsPL's spelling; other characters are passed over
	rounds   int64
	value    int64
	block    blockKind
	header   bool // a step that does nothing comes before the first round
}

type blockKind uint8

const (
	noBlock    blockKind = iota
	storeBlock           // store value
	goToBlock            // move to the cell numbered value
	findBlock            // move to the lowest cell that holds value
	jumpBlock            // if the cell is not 0, go on at the piece numbered value
)

// A place is a piece and an index into its commands.
type place struct{ piece, index int32 }

func (m *integers) start(pieces []piece) {
	m.pieces, m.at, m.round = pieces, place{}, 0
	m.counts, m.entered, m.low, m.high = m.counters(len(pieces)), false, m.p, m.p
	m.skipNoOps()
}

// skipNoOps moves on to the next command. It returns how many characters and
// pieces it skipped, as they count towards the steps.
func (m *integers) skipNoOps() (passed int) {
	for ; int(m.at.piece) < len(m.pieces); m.at, m.round = (place{piece: m.at.piece + 1}), 0 {
		pc := &m.pieces[m.at.piece]
		if pc.block != noBlock || pc.header && !m.entered {
			break
		}
		for ; m.round < pc.rounds && pc.commands != ""; m.at.index, m.round = 0, m.round+1 {
			for ; int(m.at.index) < len(pc.commands); m.at.index++ {
				if grammar.IsAsPLCommand(pc.commands[m.at.index]) {
					return passed
				}
				passed++
			}
		}
		passed++
		m.entered = false
	}
	return passed
}

func (m *integers) done() bool { return int(m.at.piece) == len(m.pieces) }

func (m *integers) run(budget int64) (steps int64, done bool, err error) {
	for !m.done() && steps < budget {
		weight, err := m.advance()
		if err != nil {
			return steps, false, err
		}
		steps += weight
		if weight > 1 {
			break
		}
	}
	return steps, m.done(), nil
}

// advance runs one command and moves on to the next. It returns the steps that this counts for.
func (m *integers) advance() (steps int64, err error) {
	at := m.at.piece
	steps, err = m.step()
	if err != nil {
		return 0, err
	}
	if m.counts != nil {
		m.counts[at]++
		m.low, m.high = min(m.low, m.p), max(m.high, m.p)
	}
	skipped := m.skipNoOps()
	return steps + m.weigh(skipped) - 1, nil
}

// step runs one command, and returns the steps that it counts for.
func (m *integers) step() (steps int64, err error) {
	steps = 1
	pc := &m.pieces[m.at.piece]
	next := place{piece: m.at.piece + 1}
	switch pc.block {
	case noBlock:
		if pc.header && !m.entered {
			m.entered = true
			return steps, nil
		}
		steps, err = m.command(pc.commands[m.at.index])
		next = place{m.at.piece, m.at.index + 1}
	case storeBlock:
		m.tape[m.p] = pc.value
	case goToBlock:
		err = m.goTo(pc.value)
	case findBlock:
		steps, err = m.find(pc.value)
	case jumpBlock:
		if m.tape[m.p] != 0 {
			next.piece = int32(pc.value)
		}
	}
	if err == nil {
		m.at = next
	}
	return steps, err
}

func (m *integers) command(c byte) (steps int64, err error) {
	switch cell := &m.tape[m.p]; c {
	case '+':
		if *cell == math.MaxInt64 {
			return 0, fault.ErrOverflow
		}
		*cell++
	case '-':
		if *cell == math.MinInt64 {
			return 0, fault.ErrOverflow
		}
		*cell--
	case 'r':
		*cell = 0
	case '>':
		err = m.goTo(int64(m.p) + 1)
	case '<':
		err = m.goTo(int64(m.p) - 1)
	case 'p':
		err = m.console.PrintNumber(*cell)
	case 'c':
		err = m.console.PrintChar(*cell)
		if err == nil && m.printsLines {
			err = m.console.WriteByte('\n')
		}
	case 'i', 's':
		err = m.read(c)
	case 'a':
		return m.printAll()
	case 'h':
		err = m.waitForEnter()
	case 't':
		return m.printElapsed()
	}
	return 1, err
}

func (m *integers) read(c byte) (err error) {
	var value int64
	switch {
	case c == 'i':
		value, err = m.console.ReadNumber()
	case m.readsLines:
		value, err = m.console.ReadLineChar()
	default:
		value, err = m.console.ReadChar()
	}
	if err == nil {
		m.tape[m.p] = value
	}
	return err
}

func (m *integers) goTo(cell int64) error {
	switch {
	case cell < 0 && m.clamps:
		cell = 0
	case cell < 0:
		return fault.Newf(diag.LeftOfTape, "the pointer starts at cell 500, and the tape grows only to the right", "the pointer would move left of cell 0")
	case cell < int64(len(m.tape)):
	case cell >= int64(m.MaxCells):
		return fault.CellLimit("the tape", m.MaxCells)
	default:
		m.grow(min(max(2*len(m.tape), int(cell)+1), m.MaxCells))
	}
	m.p = int(cell)
	return nil
}

// grow lengthens the tape. A tape that is large already will probably keep
// growing, so it gets its full capacity at once. Untouched pages cost nothing,
// and no old copies are left for the garbage collector.
func (m *integers) grow(length int) {
	if length > cap(m.tape) {
		capacity := length
		if length > limit.Cells/16 {
			capacity = max(length, min(m.MaxCells, limit.Cells))
		}
		m.tape = append(make([]int64, 0, capacity), m.tape...)
	}
	m.tape = m.tape[:length]
}

// profileWith takes the loops of the program, by the numbers of their pieces.
func (m *integers) profileWith(loops []loopRange) Profile {
	p := newProfile(m.counts, loops)
	p.Cells, p.First, p.Last = m.high-m.low+1, m.low, m.high
	return p
}

func (m *integers) memory(radius int) Memory {
	return window(m.tape, 0, max(m.p-radius, 0), m.p+radius, m.p)
}
