package hub

import "slices"

const (
	// Inference iterates each loop to a fixed point, within a budget of visits to
	// nodes. A program that is too large for that, or uses the budget up, gets a
	// rougher analysis that visits each node once; see [analysis.runOnce].
	maxIteratedNodes = 20_000
	visitsPerNode    = 24
	minVisits        = 10_000
	maxVisits        = 150_000
	// prefixSteps bounds the run of the code before the first read.
	prefixSteps = 100_000
	// maxLen is more than any stack holds in practice, and leaves room to add to.
	maxLen = 1 << 30
)

// An analysis is an abstract interpretation of one program, over ranges.
type analysis struct {
	*Program
	text    Range   // of the bytes and characters that are read
	top     Range   // what a cell holds if nothing else is known of it
	effect  *effect // of the program's body
	heads   map[loopEntry]*loopHead
	budget  int     // the nodes that may yet be visited while iterating
	stacks  []Range // the values that each stack can hold
	lengths []int64 // how long each stack can grow
}

// iterates reports whether the budget still allows iterating loops to a fixed point.
func (a *analysis) iterates() bool { return a.budget > 0 }

// infer fills in each node's In and Once, and the program's Seen, Span and Deepest.
// They hold for all inputs whose bytes and characters are within text.
func infer(p *Program, text Range) {
	a := analysis{Program: p, text: text, effect: summarize(p.Body), top: p.Model.Values()}
	var size, stacks int
	negative := false // some cell may get a negative value
	for n := range All(p.Body) {
		size++
		if n.Kind.OnStack() {
			stacks = max(stacks, int(n.N)+1)
		}
		if n.Kind == ReadNumber || n.N < 0 && (n.Kind == Add || n.Kind == Set) {
			negative = true
		}
	}
	if size <= maxIteratedNodes {
		a.budget = min(minVisits+visitsPerNode*size, maxVisits)
	}
	if !negative {
		a.top.Lo = 0
	}
	a.stacks = make([]Range, stacks)
	a.lengths = make([]int64, stacks)
	p.Deepest = 0
	if stacks > 0 {
		a.measureStacks(p.Body, false)
		p.Deepest = slices.Max(a.lengths)
	}

	a.runUntilStacksSettle()
	if a.top.Bounded() {
		return
	}
	// Every cell holds something that was stored. If all of that is bounded, a
	// second run can start from a narrower top.
	if stored := a.stored(); stored.Bounded() {
		a.top = stored
		a.runUntilStacksSettle()
	}
}

// stored returns the range of all that the program puts in cells.
func (a *analysis) stored() (all Range) {
	for n := range All(a.Body) {
		switch n.Kind {
		case Add:
			all = all.Join(n.In.Plus(Only(n.N)))
		case Set:
			all = all.Join(Only(n.N))
		case ReadByte, ReadChar:
			all = all.Join(a.text)
		case ReadNumber:
			return Any
		case Len:
			all = all.Join(Only(a.lengths[n.N]))
		case Equals, NonEmpty:
			all = all.Join(Only(1))
		}
	}
	return all
}

// runUntilStacksSettle runs the program until the range that it assumes for each
// Pop holds all that is pushed. After a few runs it widens those ranges: first the
// ones that still grow, and then all.
func (a *analysis) runUntilStacksSettle() {
	const widenGrowingAfter, widenAllAfter = 3, 6
	for runs := 1; ; runs++ {
		assumed := slices.Clone(a.stacks)
		iterated := a.iterates()
		a.runProgram()
		if iterated && !a.iterates() { // the budget ran out short of a fixed point
			a.runProgram()
		}
		if slices.Equal(assumed, a.stacks) {
			return
		}
		for i := range a.stacks {
			grew := a.stacks[i] != assumed[i]
			if runs > widenAllAfter || grew && runs > widenGrowingAfter {
				a.stacks[i] = a.top
			}
		}
	}
}

// runProgram analyses the program afresh. If the code before the first read ends
// soon, a trial run gives the exact state after it.
func (a *analysis) runProgram() {
	a.heads = map[loopEntry]*loopHead{}
	prefix := a.Body[:max(slices.IndexFunc(a.Body, needsMoreThanTape), 0)]
	clearFindings(a.Body)
	m := NewInterpreter(a.Model, min(prefixSteps, ObservedSteps))
	if !m.Run(prefix) {
		clearFindings(prefix)
		prefix = nil
		m = NewInterpreter(a.Model, 0)
	}
	a.Seen, a.Span = m.Seen, m.Span
	e := a.effect.first // of the first block after the prefix
	for _, n := range prefix {
		if n.Kind.IsBlock() {
			e = e.next
		}
	}
	a.run(a.Body[len(prefix):], e, cases{stateOf(m)})
}

// needsMoreThanTape reports whether a node, or one within it, uses the input, a
// stack or the ring.
func needsMoreThanTape(n Node) bool {
	return n.Kind.IsRead() || n.Kind.OnStack() || n.Kind.OnRing() || slices.ContainsFunc(n.Body, needsMoreThanTape)
}

// measureStacks bounds the length of each stack by the number of its pushes. A push
// within a loop, which looping says of body, gives the bound maxLen.
func (a *analysis) measureStacks(body []Node, looping bool) {
	for _, n := range body {
		if n.Kind == Push {
			a.lengths[n.N]++
			if looping || a.lengths[n.N] > maxLen {
				a.lengths[n.N] = maxLen
			}
		}
		a.measureStacks(n.Body, looping || n.Kind.IsLoop())
	}
}

// fit returns what a cell holds after arithmetic whose exact result is within r.
func (a *analysis) fit(r Range) Range {
	if r.Within(a.top) {
		return r
	}
	if a.Model != Integer && r.Bounded() && r.Lo>>a.Model == r.Hi>>a.Model {
		return Range{a.Model.wrap(r.Lo), a.Model.wrap(r.Hi)}
	}
	return a.top
}

// see adds the cell to the program's Seen, because its whole value matters here.
func (a *analysis) see(s *state) {
	a.Seen = a.Seen.Join(s.cell())
	a.Span = a.Span.Join(s.pointer)
}

// run takes states through a body, and adds what each node meets to its In. The
// body's first block has the effect e.
func (a *analysis) run(body []Node, e *effect, states cases) cases {
	for i := range body {
		n := &body[i]
		var after cases
		for _, s := range states {
			cell := s.cell()
			n.In = n.In.Join(cell)
			if n.Kind != Move {
				a.Span = a.Span.Join(s.pointer)
			}
			a.budget--
			if !n.Kind.IsBlock() {
				a.step(n, s, cell)
				continue
			}
			block := a.branch
			if n.Kind.IsLoop() {
				block = a.loop
			}
			for _, end := range block(n, e, s) {
				after = after.add(end)
			}
		}
		if n.Kind.IsBlock() {
			states = after
			e = e.next
			if !a.iterates() && len(after) > 1 {
				states = after.merged(after[0].at)
			}
		}
	}
	return states
}

// step takes a state through a node that is no block.
func (a *analysis) step(n *Node, s *state, cell Range) {
	switch n.Kind {
	case Move:
		s.at += n.N
		s.pointer = s.pointer.Plus(Only(n.N))
	case Left:
		s.forget(a.top)
		s.pointer = s.pointer.Plus(Range{-n.N, 0})
	case Add:
		s.setCell(a.fit(cell.Plus(Only(n.N))))
	case Set:
		s.setCell(Only(n.N))
	case ReadByte:
		s.setCell(Range{0, min(a.text.Hi, 0xff)})
	case ReadChar:
		s.setCell(a.fit(a.text))
	case ReadNumber:
		s.setCell(Any)
	case WriteChar, WriteNumber:
		a.see(s)
	case Push:
		a.see(s)
		a.stacks[n.N] = a.stacks[n.N].Join(cell)
	case Pop:
		s.setCell(a.stacks[n.N])
	case Len:
		s.setCell(a.fit(Range{0, a.lengths[n.N]}))
	case NonEmpty:
		s.setCell(Range{0, 1})
	case Equals:
		a.see(s)
		s.setCell(Range{0, 1})
	case WriteByte, Drop:
	default: // an operation on the ring
		s.forget(a.top)
		s.pointer = Naturals
	}
}

// branch returns the states after an If or an IfZero.
func (a *analysis) branch(n *Node, e *effect, s *state) (after cases) {
	a.see(s)
	skipped, taken := s.split()
	if n.Kind == IfZero {
		taken, skipped = skipped, taken
	}
	after = after.add(skipped)
	for _, end := range a.run(n.Body, e.first, cases{}.add(taken)) {
		a.Span = a.Span.Join(end.pointer)
		after = after.add(end)
	}
	return after
}
