package hub

import (
	"math"
	"strconv"
	"unicode/utf8"
)

// maxInterpretedCells bounds the tape of an [Interpreter] on either side.
const maxInterpretedCells = 1 << 20

// An Interpreter runs the hub during a translation, to learn what its nodes meet.
// It records that in each node's In and Once, unless it has a watcher.
type Interpreter struct {
	// Watcher, unless it is nil, is told what the nodes meet, and they stay as they are.
	Watcher Watcher
	// Input is what is left to read. A read of any kind takes one byte. If Input is
	// nil, a read stops the run.
	Input []byte
	// Ring, unless it is 0, is a power of two: the number of cells after which the
	// tape's ends join.
	Ring int64

	Facts // of the run so far

	model       Model
	stepsLeft   int
	at          int64
	right, left []int64 // the tape from cell 0 up, and from cell -1 down
	stacks      [][]int64
}

// A Watcher follows the run of an [Interpreter]. A result of false stops the run.
type Watcher interface {
	// BeforeNode is called with each node and the cell that it meets.
	BeforeNode(n *Node, cell int64) bool
	// AfterBody is called after each run of a block's body, even one that was
	// stopped. The runs are numbered from 1 each time that the block is reached.
	AfterBody(round int) bool
}

// NewInterpreter returns an interpreter with a budget of steps. Each node is one
// step, and so is each test of a block.
func NewInterpreter(model Model, steps int) *Interpreter {
	return &Interpreter{Facts: Facts{Seen: none, Span: none}, model: model, stepsLeft: steps}
}

// Run reports whether body ran to its end. The budget, an error, the end of the
// tape and an operation on the ring each stop it too.
func (m *Interpreter) Run(body []Node) bool {
	for i := range body {
		n := &body[i]
		cell := m.current()
		m.stepsLeft--
		if cell == nil || m.stepsLeft < 0 {
			return false
		}
		if m.Watcher == nil {
			n.In = n.In.Join(Only(*cell))
		} else if !m.Watcher.BeforeNode(n, *cell) {
			return false
		}
		switch n.Kind {
		case Move:
			m.at += n.N
		case Left:
			m.at = max(m.at-n.N, 0)
		case Add: // the commonest node that uses its cell, so it is spared a call
			m.useCell()
			sum, fits := add(*cell, n.N)
			*cell = m.model.wrap(sum)
			if !fits {
				m.Fails = true
				return false
			}
		default:
			if !m.runOnCell(n, cell) {
				return false
			}
		}
	}
	return true
}

// runOnCell runs any other node that uses its cell, and reports whether the run goes on.
func (m *Interpreter) runOnCell(n *Node, cell *int64) bool {
	m.useCell()
	switch {
	case n.Kind == Set:
		*cell = m.model.wrap(n.N)
	case n.Kind.IsBlock():
		return m.runBlock(n)
	case n.Kind.IsRead() && m.Input != nil:
		*cell = m.read()
	case n.Kind.IsWrite():
		m.write(n.Kind, *cell)
	case n.Kind.OnStack():
		*cell = m.model.wrap(m.runOnStack(n, *cell))
	default:
		return false
	}
	return !m.Fails
}

func (m *Interpreter) see(value int64) { m.Seen = m.Seen.Join(Only(value)) }
func (m *Interpreter) useCell()        { m.Span = m.Span.Join(Only(m.at)) }

func (m *Interpreter) runBlock(n *Node) bool {
	for round := 1; ; round++ {
		if n.Kind != DoWhile || round > 1 {
			cell := m.current()
			m.stepsLeft--
			if cell == nil || m.stepsLeft < 0 {
				return false
			}
			m.see(*cell)
			if !n.Kind.Enters(*cell) {
				return true
			}
		}
		ended := m.Run(n.Body)
		m.useCell()
		if m.Watcher == nil {
			n.Once = n.Once && round == 1
		} else if !m.Watcher.AfterBody(round) {
			return false
		}
		if !ended || !n.Kind.IsLoop() {
			return ended
		}
	}
}

func (m *Interpreter) read() int64 {
	if len(m.Input) == 0 {
		return 0
	}
	first := m.Input[0]
	m.Input = m.Input[1:]
	return int64(first)
}

func (m *Interpreter) write(kind Kind, value int64) {
	if kind == WriteByte {
		m.Output = append(m.Output, byte(value))
		return
	}
	m.see(value)
	switch {
	case kind == WriteNumber:
		m.Output = append(strconv.AppendInt(m.Output, value, 10), '\n')
	case value < 0 || value > math.MaxInt32 || !utf8.ValidRune(rune(value)):
		m.Fails = true
	default:
		m.Output = utf8.AppendRune(m.Output, rune(value))
	}
}

// runOnStack returns the cell's new value.
func (m *Interpreter) runOnStack(n *Node, cell int64) int64 {
	if n.Kind == Push || n.Kind == Equals {
		m.see(cell)
	}
	stack := m.stack(n.N)
	size := len(*stack)
	switch {
	case n.Kind == Push:
		*stack = append(*stack, cell)
		m.Deepest = max(m.Deepest, int64(size)+1)
		return cell
	case n.Kind == Drop:
		*stack = nil
		return cell
	case size == 0:
		return 0
	case n.Kind == Len:
		return int64(size)
	case n.Kind == Pop:
		top := (*stack)[size-1]
		*stack = (*stack)[:size-1]
		return top
	case n.Kind == Equals && (*stack)[size-1] != cell:
		return 0
	}
	return 1 // the top is equal, or the stack is not empty
}

func (m *Interpreter) stack(number int64) *[]int64 {
	for number >= int64(len(m.stacks)) {
		m.stacks = append(m.stacks, nil)
	}
	return &m.stacks[number]
}

// Cell returns the value of the cell at an offset from the pointer.
func (m *Interpreter) Cell(offset int64) int64 {
	if half, i := m.locate(m.at + offset); i < int64(len(*half)) {
		return (*half)[i]
	}
	return 0
}

// current returns the cell under the pointer, or nil if that is off the tape.
func (m *Interpreter) current() *int64 {
	half, i := m.locate(m.at)
	if i >= int64(len(*half)) {
		if i >= maxInterpretedCells {
			return nil
		}
		*half = append(*half, make([]int64, i+1)...)
	}
	return &(*half)[i]
}

// locate returns the half of the tape that holds a cell, and the index in it.
func (m *Interpreter) locate(cell int64) (half *[]int64, index int64) {
	cell &= m.Ring - 1 // with no ring, the mask is all ones
	if cell < 0 {
		return &m.left, ^cell
	}
	return &m.right, cell
}
