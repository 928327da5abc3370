// Package ir turns Brainfuck into the optimised form that the engine's back ends compile.
//
// Cells are named by their offset from a base pointer. The base moves only where
// the distance depends on the data, so most of < and > vanish. At every Stop the
// tape holds what a plain interpreter would have put there, so an interpreter
// can take over.
//
// passes.go lists the optimiser's passes in order.
//
// The package may use no other package of esokit.
package ir

// Kind says what a Node does.
type Kind uint8

// The kinds of node. In the comments, cell is the cell at Node.Off.
const (
	Assign     Kind = iota // cell = Value
	Read                   // cell = the next byte of input
	Write                  // print Value, which is a constant or one cell
	Move                   // base += By; the program's own pointer is then at Off
	Scan                   // while cell != 0 { base += By }
	If                     // if cell != 0 { Body }
	Loop                   // while cell != 0 { Body }
	Accelerate             // if cell != 0 { do the rounds of the Summary at once }
	Spin                   // never end
)

// MaxStride bounds the stride of a Scan, in cells. Wider ones stay loops.
const MaxStride = 128

// Node is one operation.
type Node struct {
	Kind    Kind
	Entered bool // the first test of the cell can be left out
	// A mark is the cell at which an earlier scan began: see markScans. SetsMark makes a
	// Scan or a strided loop first store the index of its cell in State.Marks.
	// JumpsToMark lets a Scan whose first test has succeeded jump to the mark of the
	// opposite direction, if that lies ahead of it.
	SetsMark, JumpsToMark bool
	Off                   int32 // of the node's cell, from the base
	By                    int32 // how far a Move, or each round of a Scan, moves the base
	Pos                   int32 // the token that a plain interpreter would run next, or one near it
	Value                 Expr
	*Block
}

// Block is the inside of an If, a Loop or an Accelerate node.
type Block struct {
	Body []Node
	// Cost is the steps to charge each time that Body has run. It never exceeds the
	// commands that this took, and is positive in a Loop.
	Cost int32
	// Strided says that isStrided holds for this Loop, so its bounds are checked
	// only once, after its last round.
	Strided bool
	// ClearsMarks says that the code must do State.ClearMarks: before a Loop, or after
	// the body of an If.
	ClearsMarks bool
	// Summary is set for an Accelerate node, which uses no other field.
	Summary *Summary
	// Moves says that Body may move the base, and Loops that it holds a Loop.
	Moves, Loops bool

	size   int     // nodes at all depths
	writes cellSet // the cells that Body may write, if it does not move
	ends   *facts  // what holds at the end of every round of a Loop
}

// Program is an optimised piece of code.
type Program struct {
	Body []Node
	// Min and Max bound every offset that is touched or passed.
	Min, Max int32
	// Off is where the program's pointer stands at the end, and End is the
	// token after it.
	Off, End int32
	// Tokens is its length before optimisation.
	Tokens int
}

// cellSet is a set of offsets, kept modulo 256. So has may be true of an offset that
// was never added.
type cellSet [4]uint64

func (s *cellSet) add(off int32)      { s[uint8(off)/64] |= 1 << (uint8(off) % 64) }
func (s *cellSet) has(off int32) bool { return s[uint8(off)/64]&(1<<(uint8(off)%64)) != 0 }

// analyse sets Moves, Loops, size and writes. The blocks inside Body must have
// been analysed already.
func (b *Block) analyse() {
	b.Moves, b.Loops = false, false
	b.size = len(b.Body)
	b.writes = cellSet{}
	for i := range b.Body {
		switch n := &b.Body[i]; n.Kind {
		case Assign, Read:
			b.writes.add(n.Off)
		case Move, Scan:
			b.Moves = true
		case If, Loop:
			b.size += n.size
			b.Moves = b.Moves || n.Moves
			b.Loops = b.Loops || n.Loops || n.Kind == Loop
			for w := range b.writes {
				b.writes[w] |= n.writes[w]
			}
		}
	}
}

func assign(off int32, value Expr) Node { return Node{Kind: Assign, Off: off, Value: value} }

// at returns an assignment with a position: that of the last token that went into it.
func (n Node) at(pos int32) Node {
	n.Pos = pos
	return n
}

// straight reports whether nodes only assign.
func straight(nodes []Node) bool {
	for i := range nodes {
		if nodes[i].Kind != Assign {
			return false
		}
	}
	return true
}

// Charge returns the steps to charge for the body of an If. Small ones are
// free: counting would cost more than they do.
func (b *Block) Charge() int32 {
	const minCharged = 64 // nodes
	if b.size < minCharged {
		return 0
	}
	return b.Cost
}
