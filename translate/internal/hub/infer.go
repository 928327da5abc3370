package hub

import "slices"

const (
	// Loops are iterated to a fixed point, unless the program has more nodes than
	// maxIteratedNodes, or that would visit each of them too often. Then each loop is
	// run once, from a state that holds in every round.
	maxIteratedNodes = 20_000
	maxVisits        = 150_000
	visitsPerNode    = 24
	// prefixSteps bounds the run of the code before the first read.
	prefixSteps = 100_000
	// maxLen is more than any stack holds in practice, and leaves room to add to.
	maxLen = 1 << 30
)

// infer annotates p by abstract interpretation over ranges, for all inputs.
func infer(p *Program, text Range) {
	a := analysis{Program: p, text: text, whole: sumUp(p.Body), top: p.Model.Values()}
	size, stacks, negative := 0, 0, false
	for n := range All(p.Body) {
		size++
		if n.Kind.OnStack() {
			stacks = max(stacks, int(n.N)+1)
		}
		negative = negative || n.Kind == ReadNumber || n.N < 0 && (n.Kind == Add || n.Kind == Set)
	}
	if size <= maxIteratedNodes {
		a.budget = min(visitsPerNode*size+10_000, maxVisits)
	}
	if !negative {
		a.top.Lo = 0
	}
	a.stacks, a.lengths = make([]Range, stacks), make([]int64, stacks)
	if stacks > 0 {
		a.measureStacks(p.Body, false)
	}
	p.Deepest = slices.Max(append(a.lengths, 0))

	a.runAll()
	if a.top.Bounded() {
		return
	}
	// A cell of which nothing else is known holds something that was stored.
	if stored := a.stored(); stored.Bounded() {
		a.top = stored
		a.runAll()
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

// runAll runs the program until its pops agree with its pushes.
func (a *analysis) runAll() {
	for round := 1; ; round++ {
		assumed := slices.Clone(a.stacks)
		for again := true; again; {
			again, a.heads = a.iterates(), map[visit]*head{}
			a.run(a.start())
			again = again && !a.iterates() // the budget ran out
		}
		if slices.Equal(assumed, a.stacks) {
			return
		}
		for i := range a.stacks {
			if round > 6 || round > 3 && a.stacks[i] != assumed[i] {
				a.stacks[i] = a.top
			}
		}
	}
}

type analysis struct {
	*Program
	text, top Range
	whole     *effect // of the program's body
	heads     map[visit]*head
	budget    int     // the nodes that may yet be visited while iterating
	stacks    []Range // what each can hold
	lengths   []int64 // how long each can grow
}

func (a *analysis) iterates() bool { return a.budget > 0 }

// start clears what an earlier pass found. It runs the code before the first read
// if that ends soon, and returns the rest of the program, the effect of its first
// block, and the state before it.
func (a *analysis) start() ([]Node, *effect, cases) {
	prefix := slices.IndexFunc(a.Body, func(n Node) bool {
		for inner := range All([]Node{n}) {
			if inner.Kind.IsRead() || inner.Kind.OnStack() || inner.Kind.OnRing() {
				return true
			}
		}
		return false
	})
	for prefix = max(prefix, 0); ; prefix = 0 {
		clearFindings(a.Body)
		o := observer{Program: &Program{Model: a.Model, Facts: Facts{Seen: none, Span: none}}, steps: min(prefixSteps, ObservedSteps)}
		if !o.run(a.Body[:prefix]) {
			continue
		}
		a.Seen, a.Span = o.Seen, o.Span
		s := &state{at: o.at, pointer: Only(o.at), unlisted: none, spare: new([]*state)}
		for i, v := range slices.Backward(o.left) {
			if v != 0 {
				s.cells = append(s.cells, known{^int64(i), Only(v)})
			}
		}
		for i, v := range o.right {
			if v != 0 {
				s.cells = append(s.cells, known{int64(i), Only(v)})
			}
		}
		s.limitCells(maxCells)
		e := a.whole.first
		for _, n := range a.Body[:prefix] {
			if n.Kind.IsBlock() {
				e = e.next
			}
		}
		return a.Body[prefix:], e, cases{s}
	}
}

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

// fit brings the result of arithmetic into the cell.
func (a *analysis) fit(r Range) Range {
	if r.Within(a.top) {
		return r
	}
	if a.Model != Integer && r.Bounded() && r.Lo>>a.Model == r.Hi>>a.Model {
		return Range{a.Model.wrap(r.Lo), a.Model.wrap(r.Hi)}
	}
	return a.top
}

// see records that the cell's whole value matters here.
func (a *analysis) see(s *state) {
	a.Seen, a.Span = a.Seen.Join(s.cell()), a.Span.Join(s.pointer)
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
			states, e = after, e.next
			if !a.iterates() && len(after) > 1 {
				states = after.merged(after[0].at)
			}
		}
	}
	return states
}

func (a *analysis) step(n *Node, s *state, cell Range) {
	switch n.Kind {
	case Move:
		s.at, s.pointer = s.at+n.N, s.pointer.Plus(Only(n.N))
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
	default:
		s.forget(a.top)
		s.pointer = Naturals
	}
}

func (a *analysis) branch(n *Node, e *effect, s *state) (after cases) {
	a.see(s)
	passed, taken := s.split()
	if n.Kind == IfZero {
		taken, passed = passed, taken
	}
	after = after.add(passed)
	for _, end := range a.run(n.Body, e.first, cases{}.add(taken)) {
		a.Span = a.Span.Join(end.pointer)
		after = after.add(end)
	}
	return after
}
