package ir

// maxInline bounds the nodes that replace an If whose test is known, so that
// deep nests are not copied once a level.
const maxInline = 64

// simplifier rewrites one block, front to back, with the values it knows.
type simplifier struct {
	*optimiser
	known   facts
	nonzero int32 // a cell that has just been tested, or None
	// The assignments stack[pending:] wait to be fused; before is what was
	// known ahead of them.
	pending int
	before  facts
}

// simplify overwrites nodes with a faster form, and returns what is known after
// them. Before them, the facts in known hold, and the cell at the offset nonzero
// is not zero, unless that is None.
func (o *optimiser) simplify(nodes []Node, known *facts, nonzero int32) ([]Node, facts) {
	first := len(o.stack)
	s := simplifier{optimiser: o, known: *known, nonzero: nonzero, pending: first, before: *known}
	s.nodes(nodes)
	s.flush()
	return o.pop(first, nodes), s.known
}

func (s *simplifier) nodes(nodes []Node) {
	for _, n := range nodes {
		switch n.Kind {
		case Assign:
			s.assign(n.Off, n.Value, n.Pos)
		case Write:
			n.Value = s.fold(n.Value, &s.known)
			s.emit(n, s.known)
		case Read:
			after := s.known
			after.forget(n.Off)
			s.emit(n, after)
		case Move:
			after := s.known
			after.move(n.By)
			s.emit(n, after)
		case Spin:
			s.emit(n, s.known)
		case Scan, If, Loop:
			s.test(n)
		}
	}
}

// assign propagates constants.
//
//	a = 2; b += 3*a; a = 2   becomes   a = 2; b += 6
func (s *simplifier) assign(off int32, value Expr, pos int32) {
	value = s.fold(value, &s.known)
	if !s.known.redundant(off, value) {
		s.push(assign(off, value).at(pos))
		s.known.assign(off, value)
		if off == s.nonzero {
			s.nonzero = None
		}
	}
}

// emit flushes the pending assignments, and appends a node. after is what is known then.
func (s *simplifier) emit(n Node, after facts) {
	s.flush()
	s.push(n)
	s.pending = len(s.stack)
	s.known, s.before = after, after
	s.nonzero = None
}

// flush fuses the pending assignments.
func (s *simplifier) flush() {
	if pending := s.stack[s.pending:]; len(pending) > 1 {
		s.fused = s.fuse(s.fused[:0], pending, &s.before)
		s.stack = append(s.stack[:s.pending], s.fused...)
	}
}

// test handles a node that does nothing if its cell is zero.
func (s *simplifier) test(n Node) {
	v, certain := s.known.get(n.Off)
	n.Entered = n.Entered || certain || n.Off == s.nonzero
	switch {
	case certain && v == 0:
		// The node is dead.
	case n.Kind == Scan:
		var after facts
		after.set(n.Off, 0)
		s.emit(n, after)
	case n.Kind == Loop:
		s.loop(n)
	case n.Entered && len(n.Body) <= maxInline:
		s.nodes(n.Body)
	default:
		var ends facts
		n.Body, ends = s.simplify(n.Body, &s.known, n.Off)
		s.branch(n, ends)
	}
}

// loop finds the cheapest form of a loop.
func (s *simplifier) loop(n Node) {
	// A fact holds at the start of every round if the body leaves it alone or restores it.
	head := s.known
	head.keep(func(k fact) bool {
		leftAlone := !n.Moves && !n.writes.has(k.off)
		restored := n.ends != nil && n.ends.holds(k)
		return leftAlone || restored
	})
	var ends facts
	n.Body, ends = s.simplify(n.Body, &head, n.Off)
	n.analyse()

	if ends.holds(fact{n.Off, 0}) {
		// The body runs at most once.
		n.Kind = If
		n.Strided = false
		s.branch(n, ends)
		return
	}
	if straight(n.Body) {
		if nodes, ok := s.closedForm(n); ok {
			s.nodes(nodes)
			return
		}
	}
	kept := ends // a copy, so that only a loop that stays allocates one
	n.ends = &kept
	n.Strided = isStrided(&n)
	s.join(n, ends)
}

// branch emits an If whose body is already simplified. It drops the test if
// the body would change nothing when the cell is zero.
//
//	if a { b += a; a = 0 }   becomes   b += a; a = 0
func (s *simplifier) branch(n Node, ends facts) {
	skipped := s.known
	skipped.set(n.Off, 0)
	if straight(n.Body) && s.noEffect(n.Body, &skipped) {
		s.nodes(n.Body)
		return
	}
	a := s.temporary(&n)
	sunk := false
	if a != None {
		hoisted := s.hoist(&n, a)
		if !hoisted {
			sunk = s.sink(&n, a, &ends)
		}
	}
	n.analyse()
	s.join(n, ends)
	if sunk {
		s.assign(a, s.cell(n.Off), n.Pos)
		s.assign(n.Off, Expr{}, n.Pos)
	}
}

// join emits an If or a Loop, and keeps the facts that hold whether its body runs or not.
func (s *simplifier) join(n Node, ends facts) {
	if n.Kind == Loop {
		ends.set(n.Off, 0)
	}
	if !n.Entered {
		skipped := s.known
		skipped.set(n.Off, 0)
		ends.keep(skipped.holds)
	}
	s.emit(n, ends)
}
