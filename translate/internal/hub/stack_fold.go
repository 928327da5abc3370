package hub

import (
	"math/bits"
	"slices"
)

const (
	// maxFoldedStacks and maxKnownTops bound the cost of foldStacks for each node.
	maxFoldedStacks = 16
	maxKnownTops    = 32
)

// foldStacks replaces each operation on a stack whose result is known by a Set, drops
// what nothing reads, and numbers the stacks that are left. It relies on each node's
// In and Wraps, and leaves them stale if it reports a change.
//
//	Set 5; Push; Len; WriteChar; Pop; Add 1   =>   Set 1; WriteChar; Set 6
func foldStacks(body []Node, model Model) (folded []Node, changed bool) {
	count := (&Program{Body: body}).Stacks()
	if count == 0 || count > maxFoldedStacks {
		return body, false
	}
	f := stackFolder{model, map[*Node]stackUse{}}
	f.summarize(body)
	folded = f.fold(body, make([]knownStack, count))
	f.summarize(folded)
	folded = f.dropUnread(folded, &liveness{})
	renumberStacks(folded, f.summarize(folded).touched())
	if Equal(body, folded) {
		return body, false
	}
	return folded, true
}

// A stackSet has a bit for each stack.
type stackSet uint16

func stackOf(n *Node) stackSet { return 1 << n.N }

// A stackUse says what a body may do to the stacks.
type stackUse struct {
	grows, shrinks, reads stackSet
	emptied               stackSet // for certain, when the body ends
}

func (u stackUse) touched() stackSet { return u.grows | u.shrinks | u.reads }

// A stackFolder is the state of one call of [foldStacks].
type stackFolder struct {
	model Model
	uses  map[*Node]stackUse // of each block's body
}

// summarize returns the use of body, and records those of the blocks in it.
func (f stackFolder) summarize(body []Node) (u stackUse) {
	for i := range body {
		var step stackUse
		switch n := &body[i]; n.Kind {
		case Push:
			step.grows = stackOf(n)
		case Pop:
			step.shrinks, step.reads = stackOf(n), stackOf(n)
		case Len, Equals, NonEmpty:
			step.reads = stackOf(n)
		case Drop:
			step.shrinks, step.emptied = stackOf(n), stackOf(n)
		case While, DoWhile, If, IfZero:
			step = f.summarize(n.Body)
			f.uses[n] = step
			step.grows &^= step.emptied // it ends no longer than it started
			step.emptied = 0
		}
		u.grows |= step.grows
		u.shrinks |= step.shrinks
		u.reads |= step.reads
		u.emptied = u.emptied&^step.grows | step.emptied
	}
	return u
}

// A knownStack is what is known of a stack at one point of a program.
type knownStack struct {
	depth Range
	tops  []Range // values that it is sure to have, the top last; never changed in place
}

func (s knownStack) top() Range {
	switch {
	case len(s.tops) > 0:
		return s.tops[len(s.tops)-1]
	case s.depth.Hi == 0:
		return Only(0)
	}
	return Any
}

func (s knownStack) join(t knownStack) knownStack {
	tops := make([]Range, min(len(s.tops), len(t.tops)))
	for i := range tops {
		tops[i] = s.tops[len(s.tops)-len(tops)+i].Join(t.tops[len(t.tops)-len(tops)+i])
	}
	return knownStack{s.depth.Join(t.depth), tops}
}

// step applies an operation to the stack and the cell, and returns the cell.
func (s *knownStack) step(kind Kind, cell Range) Range {
	top := s.top()
	switch kind {
	case Push:
		s.depth = s.depth.Plus(Only(1))
		kept := s.tops[max(len(s.tops)+1-maxKnownTops, 0):]
		s.tops = append(slices.Clip(kept), cell)
	case Pop:
		less := s.depth.Plus(Only(-1))
		s.depth = Range{max(less.Lo, 0), max(less.Hi, 0)}
		s.tops = s.tops[:max(len(s.tops)-1, 0)]
		return top
	case Drop:
		*s = knownStack{}
	case Len:
		return s.depth
	case NonEmpty:
		return Range{min(s.depth.Lo, 1), min(s.depth.Hi, 1)}
	case Equals:
		if s.depth.Hi == 0 || top.Hi < cell.Lo || cell.Hi < top.Lo {
			return Only(0)
		}
		if top.Exact() && top == cell {
			return Only(1)
		}
		return Range{0, 1}
	}
	return cell
}

// fold returns a copy of body with a Set for each result that is known.
func (f stackFolder) fold(body []Node, stacks []knownStack) (out []Node) {
	cell := Any
	for i, n := range body {
		cell = Range{max(cell.Lo, n.In.Lo), min(cell.Hi, n.In.Hi)} // within both ranges
		switch {
		case n.Kind.IsBlock():
			n.Body = f.foldBlock(&body[i], stacks)
			cell = Any
		case n.Kind == Set:
			cell = Only(n.N)
		case n.Kind == Add && !n.Wraps:
			cell = cell.Plus(Only(n.N))
		case n.Kind.OnStack():
			empty := stacks[n.N].depth.Hi == 0
			cell = stacks[n.N].step(n.Kind, cell)
			if !cell.Within(f.model.Values()) {
				cell = f.model.Values()
			}
			if n.Kind == Equals && i > 0 && body[i-1].Kind == Push && body[i-1].N == n.N {
				cell = Only(1)
			}
			result := Node{Kind: Set, N: cell.Lo, Pos: n.Pos}
			nextNeedsValue := i+1 < len(body) && !body[i+1].Kind.Overwrites() && !body[i+1].In.Exact()
			switch {
			case n.Kind == Drop && empty:
				continue
			case n.Kind == Push || n.Kind == Drop || !cell.Exact(): // the node stays
			case n.Kind != Pop || empty:
				n = result
			case nextNeedsValue:
				// The Pop still has to shorten the stack. The Set tells the next node
				// what analysis could not.
				out = append(out, n)
				n = result
			}
		case !n.Kind.IsWrite():
			cell = Any
		}
		out = append(out, n)
	}
	return out
}

// entersLoop reports whether a node is a loop that runs at least once. Where the
// cell is not 0, While and DoWhile are the same loop. They must fold alike, or a
// program that is lifted would not be written as it was before.
func entersLoop(n *Node) bool { return n.Kind == DoWhile || n.Kind == While && !n.In.Has(0) }

// foldBlock returns a block's folded body, and takes stacks to the block's end.
func (f stackFolder) foldBlock(n *Node, stacks []knownStack) []Node {
	inside, use := slices.Clone(stacks), f.uses[n]
	for i := range inside {
		s := &inside[i]
		bit := stackSet(1) << i
		// Earlier rounds of a loop may have changed the stack.
		endsLonger := use.grows &^ use.emptied
		if n.Kind.IsLoop() && endsLonger&bit != 0 {
			s.depth.Hi = Any.Hi
			s.tops = nil
		}
		if n.Kind.IsLoop() && use.shrinks&bit != 0 {
			s.depth.Lo = 0
			s.tops = nil
		}
	}
	body := f.fold(n.Body, inside)
	for i := range stacks {
		if entersLoop(n) {
			stacks[i] = inside[i]
		} else {
			stacks[i] = stacks[i].join(inside[i])
		}
	}
	return body
}

// renumberStacks closes the gaps between the stacks that are used.
func renumberStacks(body []Node, used stackSet) {
	for n := range All(body) {
		if n.Kind.OnStack() {
			n.N = int64(bits.OnesCount16(uint16(used & (stackOf(n) - 1))))
		}
	}
}
