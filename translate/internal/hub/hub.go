// Package hub is the form through which every translation passes: Brainfuck
// as a tree, with a model for its cells and a few more operations.
//
// A reader builds a [Program], [Prepare] simplifies it and finds out what its
// cells can hold, and a writer spells it. docs/hub.md has the whole picture.
// The table in prepare.go lists the hub's passes; other stages keep theirs in the
// same way, as a list of [Pass].
//
// It may use internal/limit.
package hub

import (
	"errors"
	"iter"
	"slices"
	"strconv"

	"esokit/internal/limit"
)

// A Kind is an operation. Each acts on the cell under the pointer.
type Kind uint8

// The operations. N is the field of [Node].
const (
	Move Kind = iota // move the pointer by N
	Left             // move left by N, but not past the first cell
	Add              // add N
	Set              // store N

	// A body may leave the pointer anywhere.
	While   // run Body as long as the cell is not 0
	DoWhile // run Body, and then go on as While
	If      // run Body if the cell is not 0
	IfZero  // run Body if the cell is 0

	// A read stores 0 at the end of input, where ReadNumber fails.
	ReadByte
	ReadChar // a code point in UTF-8
	ReadNumber
	WriteByte // the cell's low byte
	WriteChar
	WriteNumber // in decimal, with a newline

	// These use stack N, which is apart from the tape. In a program that has them,
	// they all act on one cell, the register, which is the rightmost in use. No
	// value in such a program is negative.
	Push   // push the cell
	Pop    // pop into the cell; 0 if the stack is empty
	Len    // store the stack's length
	Equals // store 1 if the cell equals the top, and else 0
	// NonEmpty stores 1 if the stack has a value, and else 0. Only lowering
	// meets it; see [PreferNonEmpty].
	NonEmpty
	Drop // empty the stack

	// A program with these has a ring of [RingSize] bytes for a tape, and
	// neither loops nor Move. Where N is a period above 1, a newline follows
	// every Nth byte.
	Turn      // move the pointer by N, around the ring
	Rewind    // move the pointer to cell 0
	Wipe      // zero the ring
	Paste     // copy all the input to the pointer, and move past it
	Stash     // keep a copy of the ring
	Unstash   // paste that copy, with period N
	WriteRing // write the ring up to its last byte that is not 0, with period N, and end
)

// RingSize is the number of cells in a ring.
const RingSize = 32768

// IsBlock reports whether the operation has a body.
func (k Kind) IsBlock() bool { return While <= k && k <= IfZero }

// IsLoop reports whether the operation may run its body more than once.
func (k Kind) IsLoop() bool { return k == While || k == DoWhile }

// IsRead reports whether the operation reads into the cell.
func (k Kind) IsRead() bool { return ReadByte <= k && k <= ReadNumber }

// IsWrite reports whether the operation prints the cell, which WriteRing does not.
func (k Kind) IsWrite() bool { return WriteByte <= k && k <= WriteNumber }

// OnStack reports whether the operation uses a stack.
func (k Kind) OnStack() bool { return Push <= k && k <= Drop }

// OnRing reports whether the operation needs a ring.
func (k Kind) OnRing() bool { return Turn <= k && k <= WriteRing }

// Enters reports whether a block's test of a cell lets its body run.
func (k Kind) Enters(cell int64) bool { return (cell == 0) == (k == IfZero) }

// Overwrites reports whether the operation stores without looking at the cell.
func (k Kind) Overwrites() bool {
	return k == Set || k.IsRead() || k == Pop || k == Len || k == NonEmpty
}

// A Node is one operation of a program.
type Node struct {
	Kind Kind
	// Wraps says that an Add may pass an end of the cell's range.
	Wraps bool
	// Once says that a loop never runs its body a second time: the body always
	// ends on a cell that is 0.
	Once bool
	// Routine is the operation that lowering wrote this node for, or 0.
	Routine Kind
	// Pos is where the node came from, in its reader's terms.
	Pos int32
	N   int64
	// In holds every value that the cell can have before the operation.
	In   Range
	Body []Node
}

// Op returns a node without a body. Nothing is known of its cell.
func Op(kind Kind, n int64) Node { return Node{Kind: kind, N: n, In: Any} }

// Block returns a node with a body.
func Block(kind Kind, body ...Node) Node { return Node{Kind: kind, In: Any, Body: body} }

// Shift returns the sum of the moves that stand directly in the node's body.
func (n *Node) Shift() (sum int64) {
	for _, step := range n.Body {
		if step.Kind == Move {
			sum += step.N
		}
	}
	return sum
}

// A Model says what a cell holds: a number of bits that wrap, or [Integer].
type Model uint8

// The two models that languages have by default.
const (
	Integer Model = 0 // signed, of 64 bits, and overflow is an error
	Byte    Model = 8
)

// Values returns all that a cell can hold.
func (m Model) Values() Range {
	if m == Integer {
		return Any
	}
	return Range{0, 1<<m - 1}
}

func (m Model) wrap(v int64) int64 {
	if m == Integer {
		return v
	}
	return v & (1<<m - 1)
}

// A Program starts with every cell 0.
type Program struct {
	Model Model
	Body  []Node
	// Floored says that the pointer never goes left of where it starts.
	Floored bool
	// Conditions are the conditions under which the program means what its
	// source does.
	Conditions []Condition
	// Trace, unless it is nil, is shown the program after each pass. A program that
	// is made from this one inherits it.
	Trace Trace

	Facts // filled in by [Prepare]
}

// Facts are true of every run of a program.
type Facts struct {
	// Seen holds every value that must be kept whole: one that is tested, written
	// as a character or a number, pushed or compared. Any other value may wrap.
	Seen Range
	// Span holds the index of every cell that is used. The pointer starts at 0.
	Span Range
	// Deepest is the most values that a stack holds.
	Deepest int64
	// Output is how the output starts.
	Output []byte
	// Ends says that the program reads nothing, and that Output is all of it.
	Ends bool
	// Fails says that the program ends in an error before it reads.
	Fails bool
}

// ErrTooLarge says that a program has more nodes than we hold in memory.
var ErrTooLarge = errors.New("the translation is too large: the limit is " + strconv.Itoa(limit.Operations) + " operations")

// All yields every node of body, a block before what it holds.
func All(body []Node) iter.Seq[*Node] {
	return func(yield func(*Node) bool) { walk(body, yield) }
}

func walk(body []Node, yield func(*Node) bool) bool {
	for i := range body {
		if !yield(&body[i]) || !walk(body[i].Body, yield) {
			return false
		}
	}
	return true
}

// Find returns the first node that passes a test, or nil.
func (p *Program) Find(test func(*Node) bool) *Node {
	for n := range All(p.Body) {
		if test(n) {
			return n
		}
	}
	return nil
}

// First returns the first node of any of the kinds, or nil.
func (p *Program) First(kinds ...Kind) *Node {
	return p.Find(func(n *Node) bool { return slices.Contains(kinds, n.Kind) })
}

// UsesRing reports whether the program has an operation on the ring.
func (p *Program) UsesRing() bool {
	return p.Find(func(n *Node) bool { return n.Kind.OnRing() }) != nil
}

// Stacks returns the number of stacks that the program uses.
func (p *Program) Stacks() (count int) {
	for n := range All(p.Body) {
		if n.Kind.OnStack() {
			count = max(count, int(n.N)+1)
		}
	}
	return count
}

// MayGrowTape reports whether a node may need ever more tape: it is a loop that moves
// the pointer, or it uses a stack or the ring, which lowering lays out on the tape.
func MayGrowTape(n *Node) bool {
	return n.Kind.IsLoop() && n.Shift() != 0 || n.Kind == Push || n.Kind.OnRing()
}

// FirstPos returns the position of the first node whose kind passes a test. If there
// is none, or p is nil, it returns -1, which stands for the whole file.
func FirstPos(p *Program, is func(Kind) bool) int32 {
	if p != nil {
		if n := p.Find(func(n *Node) bool { return is(n.Kind) }); n != nil {
			return n.Pos
		}
	}
	return -1
}

// Rewrite returns a copy of body with each node changed, the innermost first.
func Rewrite(body []Node, change func(Node) Node) []Node {
	body = slices.Clone(body)
	for i, n := range body {
		n.Body = Rewrite(n.Body, change)
		body[i] = change(n)
	}
	return body
}

// Clone returns a copy of body that shares no node with it.
func Clone(body []Node) []Node { return Rewrite(body, func(n Node) Node { return n }) }

// Equal reports whether two bodies have the same operations.
func Equal(a, b []Node) bool {
	return slices.EqualFunc(a, b, func(x, y Node) bool {
		return x.Kind == y.Kind && x.N == y.N && Equal(x.Body, y.Body)
	})
}
