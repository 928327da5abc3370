package hub

// maxInterpretedCells bounds the tape of an [Interpreter] on either side.
const maxInterpretedCells = 1 << 20

// An Interpreter runs the hub during a translation, so that a [Watcher] can learn
// what the nodes meet. It keeps no output and no budget: those are the watcher's.
type Interpreter struct {
	Model   Model
	Watcher Watcher
	// Input is what is left to read. A read of any kind takes one byte.
	Input string
	// Ring, unless it is 0, is a power of two: the number of cells after which the
	// tape's ends join.
	Ring int64

	at          int64
	right, left []int64 // the tape from cell 0 up, and from cell -1 down
	stacks      [][]int64
	overflowed  bool // an Add went beyond 64 bits, which ended the run
}

// A Watcher follows the run of an [Interpreter]. A result of false stops the run.
type Watcher interface {
	// BeforeNode is called with each node and the cell that it meets.
	BeforeNode(n *Node, cell int64) bool
	// BeforeTest is called each time that a block tests the cell.
	BeforeTest(cell int64) bool
	// AfterBody is called after each run of a block's body, even one that was
	// stopped. The runs are numbered from 1 each time that the block is reached.
	AfterBody(n *Node, round int)
}

// Run reports whether body ran to its end. Besides the watcher, an overflow, the
// end of the tape and an operation on the ring can stop it.
func (m *Interpreter) Run(body []Node) bool {
	for i := range body {
		n := &body[i]
		cell := m.current()
		if cell == nil || !m.Watcher.BeforeNode(n, *cell) {
			return false
		}
		switch n.Kind {
		case Move:
			m.at += n.N
		case Left:
			m.at = max(m.at-n.N, 0)
		case Add:
			sum, fits := add(*cell, n.N)
			if !fits {
				m.overflowed = true
				return false
			}
			*cell = m.Model.wrap(sum)
		case Set:
			*cell = m.Model.wrap(n.N)
		case While, DoWhile, If, IfZero:
			if !m.runBlock(n) {
				return false
			}
		case ReadByte, ReadChar, ReadNumber:
			*cell = m.read()
		case WriteByte, WriteChar, WriteNumber:
		case Push, Pop, Len, Equals, NonEmpty, Drop:
			*cell = m.Model.wrap(m.runOnStack(n, *cell))
		default:
			return false
		}
	}
	return true
}

func (m *Interpreter) runBlock(n *Node) bool {
	for round := 1; ; round++ {
		if n.Kind != DoWhile || round > 1 {
			cell := m.current()
			if cell == nil || !m.Watcher.BeforeTest(*cell) {
				return false
			}
			if !n.Kind.Enters(*cell) {
				return true
			}
		}
		ended := m.Run(n.Body)
		m.Watcher.AfterBody(n, round)
		if !ended || !n.Kind.IsLoop() {
			return ended
		}
	}
}

func (m *Interpreter) read() int64 {
	if m.Input == "" {
		return 0
	}
	first := m.Input[0]
	m.Input = m.Input[1:]
	return int64(first)
}

// runOnStack returns the cell's new value.
func (m *Interpreter) runOnStack(n *Node, cell int64) int64 {
	stack := m.stack(n.N)
	size := len(*stack)
	switch {
	case n.Kind == Push:
		*stack = append(*stack, cell)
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
	return 1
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
