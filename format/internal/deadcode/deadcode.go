// Package deadcode finds the commands that can be erased without changing what a
// program on a tape does.
//
// Brainfuck, AsPL and dhstix share it. Each lists its program as [Op]s, and erases the
// commands of those that are dead. Unlike bytecode, these ops keep loops whole and stand
// for the text one to one, so that any of them can be erased.
//
// It may use internal/tape, which says what the code does, and internal/limit.
package deadcode

import (
	"slices"

	"esokit/internal/limit"
	"esokit/internal/tape"
)

// A Kind says what an [Op] does.
type Kind uint8

// The kinds.
const (
	Add         Kind = iota // add N to the cell
	Move                    // move by N cells
	UnknownMove             // move to a cell that is not known
	Store                   // set the cell to N
	Read                    // read into the cell
	ReadOrKeep              // read into the cell, or at the end of input perhaps leave it
	Print                   // print the cell
	Opaque                  // do anything
	While                   // open a loop; N becomes the index of its End
	Do                      // the same, for a loop that runs at least once
	End                     // close a loop; N becomes the index of the op that opens it
	Label                   // the jumps to N land here
	Jump                    // jump to the label N, unless the cell is 0
)

// An Op is a command, or a row of additions or of moves.
type Op struct {
	Kind Kind
	// Fixed says that the op may not be erased.
	Fixed bool
	dead  bool
	// once says that the op opens a loop whose first round ends on a 0.
	once bool
	N    int32
	// From and To say which commands the op stands for, in any numbering that the caller likes.
	From, To int32
}

func (o *Op) opensLoop() bool { return o.Kind == While || o.Kind == Do }

func (o *Op) addsOrMoves() bool { return o.Kind == Add || o.Kind == Move }

// canJoin reports whether an op can take on the work of the next one.
func (o *Op) canJoin(next *Op) bool {
	const maxJoined = 1 << 29 // so that the sum cannot overflow
	return o.addsOrMoves() && o.Kind == next.Kind && o.To == next.From && o.Fixed == next.Fixed &&
		max(o.N, -o.N, next.N, -next.N) < maxJoined
}

// A Program starts on a tape of zeros.
type Program struct {
	// Wraps says that cells have 8, 16 or 32 bits. Otherwise they are integers.
	Wraps bool

	ops  []Op
	open []int32 // the loops whose End is still to come
	// rounds maps the index of the op that opens a loop to the effect of one round. It has
	// only loops whose effect is known and small, and leaves the pointer where it was.
	rounds map[int32]*tape.Effect
}

// MaxOps bounds the memory of the search. A larger program is not searched.
const MaxOps = 4 * limit.Operations

// Append adds an op to the end of the program.
func (p *Program) Append(o Op) {
	index := int32(len(p.ops))
	switch {
	case index > MaxOps:
		return
	case index > 0 && p.ops[index-1].canJoin(&o):
		p.ops[index-1].N += o.N
		p.ops[index-1].To = o.To
		return
	case o.opensLoop():
		p.open = append(p.open, index)
	case o.Kind == End:
		last := len(p.open) - 1
		o.N = p.open[last]
		p.open = p.open[:last]
		p.ops[o.N].N = index
	}
	p.ops = append(p.ops, o)
}

// DeadOps returns ops that can be erased. Once they are, a new search may find more.
// The program cannot be used afterwards.
func (p *Program) DeadOps() []Op {
	if len(p.ops) > MaxOps {
		return nil
	}
	p.summarizeLoops()
	p.dropByValues()
	// The two passes must not both drop code in one search. If a cell is cleared twice
	// in a row, dropByValues would drop the second clearing, and dropUnread the first.
	if slices.ContainsFunc(p.ops, func(o Op) bool { return o.dead }) {
		p.dropByValues() // it now knows, on entering a loop, whether that runs only once
	} else {
		p.dropUnread()
	}
	return slices.DeleteFunc(p.ops, func(o Op) bool { return !o.dead })
}

// extent returns the op at an index, with the rest of its loop if it opens one.
func (p *Program) extent(i int32) []Op {
	if p.ops[i].opensLoop() {
		return p.ops[i : p.ops[i].N+1]
	}
	return p.ops[i : i+1]
}

func anyFixed(ops []Op) bool { return slices.ContainsFunc(ops, func(o Op) bool { return o.Fixed }) }

// drop marks ops dead, unless one of them is fixed.
func drop(ops []Op) {
	if anyFixed(ops) {
		return
	}
	for i := range ops {
		ops[i].dead = true
	}
}
