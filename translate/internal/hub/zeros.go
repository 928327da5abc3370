package hub

// A node's In is about its own cell. This file tells which other cells hold 0, which
// a writer may then use as scratch cells. [Zeros] works that out for every node in
// one forward pass. [Point] searches from one node, when asked.
//
// Each finds some cells that the other misses, and a writer must keep to the one it
// has: its choice of cells decides its output, which lifting has to reproduce.

// leavesZero reports whether the node is sure to end on a cell that is 0.
func (n *Node) leavesZero() bool { return n.Kind.IsLoop() || n.Kind == Set && n.N == 0 }

// RunsOnce reports whether the node is a While that never runs its body twice.
func (n *Node) RunsOnce() bool {
	if n.Kind != While || len(n.Body) == 0 {
		return false
	}
	return n.Once || n.Body[len(n.Body)-1].leavesZero()
}

// A zeroSet has a bit for each of the 64 cells around the pointer, which is set
// if that cell is sure to hold 0. It moves with the pointer, so it also holds
// across loops that walk along the tape.
type zeroSet uint64

const (
	allZero     = ^zeroSet(0)
	currentCell = zeroSet(1) << 32
)

// moved returns the set as seen after a move. Cells that come into view are unknown.
func (s zeroSet) moved(by int64) zeroSet {
	if by < 0 {
		return s << Abs(by)
	}
	return s >> by
}

// Zeros says which cells near the pointer are 0 at a node. To save memory it knows
// only the blocks, and each Add that may wrap upwards.
type Zeros map[*Node]nodeZeros

type nodeZeros struct{ before, after zeroSet }

// FindZeros analyses the body of a program that has no Left and no ring. It does
// not rely on In.
func FindZeros(body []Node) Zeros {
	z := Zeros{}
	z.run(body, allZero)
	return z
}

// Before reports whether the cell at an offset is 0 whenever a node is reached.
func (z Zeros) Before(n *Node, offset int64) bool {
	return z[n].before.moved(offset)&currentCell != 0
}

// run takes a set through a body.
func (z Zeros) run(body []Node, s zeroSet) zeroSet {
	for i := range body {
		switch n := &body[i]; {
		case n.Kind == Move:
			s = s.moved(n.N)
		case n.Kind.IsBlock():
			s = z.runBlock(n, s)
		case n.leavesZero():
			s |= currentCell
		case n.Kind == Add && n.Wraps && n.N > 0:
			z.record(n, s)
			s &^= currentCell
		case !n.Kind.IsWrite():
			s &^= currentCell
		}
	}
	return s
}

// record keeps the cells that were 0 each time that a node was reached.
func (z Zeros) record(n *Node, before zeroSet) {
	if known, ok := z[n]; ok {
		before &= known.before
	}
	z[n] = nodeZeros{before: before}
}

// runBlock looks at a body again only if less is known than the last time. That
// can happen once for each bit, so nested loops take linear time.
func (z Zeros) runBlock(n *Node, before zeroSet) (after zeroSet) {
	if known, ok := z[n]; ok {
		before &= known.before
		if before == known.before {
			return known.after
		}
	}
	if n.Kind.IsLoop() {
		head := before &^ currentCell
		for {
			end := z.run(n.Body, head)
			if head&end == head {
				break
			}
			head &= end
		}
		after = head | currentCell
	} else {
		after = before & z.run(n.Body, before)
	}
	z[n] = nodeZeros{before, after}
	return after
}

// A Point is the point of a program just before Body[Index].
type Point struct {
	Body  []Node
	Index int
	Outer *Point // of the block whose body this is, or nil
}

// ZeroBefore reports whether the code before a point leaves 0 at an offset from
// it. If none of that code uses the cell, the answer is ifUnused.
func (p *Point) ZeroBefore(offset int64, ifUnused bool, budget Budget) bool {
	for {
		var last *Node
		last, offset = budget.lastUse(p.Body[:p.Index], offset)
		switch {
		case last != nil:
			return offset == 0 && last.leavesZero()
		case p.Outer == nil:
			return ifUnused
		case offset == 0: // the enclosing block has just tested this cell
			return false
		}
		// In a loop, the round before this one must leave the cell 0 as well.
		block := &p.Outer.Body[p.Outer.Index]
		if !block.RunsOnce() && budget.Uses(block, offset) {
			if last, at := budget.lastUse(p.Body, offset); last == nil || at != 0 || !last.leavesZero() {
				return false
			}
		}
		p = p.Outer
	}
}

// ZeroAfter reports whether the cell at an offset is 0 after the point's node, which
// must not move. It relies on In: the next node to use the cell must find it 0.
func (p *Point) ZeroAfter(offset int64, budget Budget) bool {
	for i := p.Index + 1; i < len(p.Body); i++ {
		if n := &p.Body[i]; n.Kind == Move {
			offset -= n.N
		} else if budget.Uses(n, offset) {
			return offset == 0 && n.In == Only(0)
		}
	}
	return false
}

// A Budget is the number of nodes that a search may still look at.
type Budget int

// Spend pays for one node, and reports whether the budget allowed that.
func (b *Budget) Spend() bool {
	*b--
	return *b >= 0
}

// Uses reports whether a node may use the cell at an offset from its own, or may end
// on another cell than its own. Once the budget is spent, every node may.
func (b *Budget) Uses(n *Node, offset int64) bool {
	if !b.Spend() || offset == 0 {
		return true
	}
	at := offset
	for i := range n.Body {
		if step := &n.Body[i]; step.Kind == Move {
			at -= step.N
		} else if b.Uses(step, at) {
			return true
		}
	}
	return at != offset
}

// lastUse returns the last of the nodes that may use the cell at an offset from
// where they end, and the cell's offset from that node. If none does, it returns
// nil, and the offset from where they start.
func (b *Budget) lastUse(nodes []Node, offset int64) (*Node, int64) {
	for i := len(nodes) - 1; i >= 0; i-- {
		if n := &nodes[i]; n.Kind == Move {
			offset += n.N
		} else if b.Uses(n, offset) {
			return n, offset
		}
	}
	return nil, offset
}
