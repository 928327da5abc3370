package hub

import "slices"

const (
	// Loops are iterated to a fixed point only in small programs and near the
	// leaves, because that costs a power of their height.
	maxIteratedNodes  = 5000
	maxIteratedHeight = 2
	// maxLen is more than any stack holds in practice, and leaves room to add to.
	maxLen = 1 << 30
)

// infer annotates p by abstract interpretation over ranges, for all inputs.
func infer(p *Program, text Range) {
	a := analysis{Program: p, text: text, effects: map[*Node]*effect{}, top: p.Model.Values()}
	sumUp(p.Body, a.effects)
	size, negative := 0, false
	for n := range All(p.Body) {
		size++
		negative = negative || n.Kind == ReadNumber || n.N < 0 && (n.Kind == Add || n.Kind == Set)
	}
	a.iterate = size <= maxIteratedNodes
	if !negative {
		a.top.Lo = 0
	}
	a.stacks = make([]Range, p.Stacks())
	a.lengths = make([]int64, len(a.stacks))
	a.measureStacks(p.Body, false)
	p.Deepest = slices.Max(append(a.lengths, 0))

	a.runAll()
	// A cell of which nothing else is known holds something that was stored.
	if stored := a.stored(); stored.Bounded() && !a.top.Bounded() {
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
		case Equals:
			all = all.Join(Only(1))
		}
	}
	return all
}

// runAll runs the program until its pops agree with its pushes.
func (a *analysis) runAll() {
	for round := 1; ; round++ {
		assumed := slices.Clone(a.stacks)
		a.Seen, a.Span = none, none
		a.run(a.Body, &state{unknown: none, top: a.top})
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
	effects   map[*Node]*effect
	iterate   bool
	stacks    []Range // what each can hold
	lengths   []int64 // how long each can grow
}

func (a *analysis) measureStacks(body []Node, looping bool) {
	for _, n := range body {
		if n.Kind == Push {
			if a.lengths[n.N]++; looping || a.lengths[n.N] > maxLen {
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
	if !s.dead {
		a.Seen, a.Span = a.Seen.Join(s.cell()), a.Span.Join(s.pointer)
	}
}

func (a *analysis) run(body []Node, s *state) {
	for i := range body {
		n := &body[i]
		if n.In = s.cell(); s.dead {
			for inner := range All(n.Body) {
				inner.In = none
			}
			continue
		}
		if n.Kind != Move {
			a.Span = a.Span.Join(s.pointer)
		}
		a.step(n, s)
	}
}

func (a *analysis) step(n *Node, s *state) {
	switch n.Kind {
	case Move:
		s.at, s.pointer = s.at+n.N, s.pointer.Plus(Only(n.N))
	case Left:
		s.forget()
		s.pointer = s.pointer.Plus(Range{-n.N, 0})
	case Add:
		s.setCell(a.fit(n.In.Plus(Only(n.N))))
	case Set:
		s.setCell(Only(n.N))
	case If, IfZero:
		a.branch(n, s)
	case While, DoWhile:
		a.loop(n, s)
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
		a.stacks[n.N] = a.stacks[n.N].Join(n.In)
	case Pop:
		s.setCell(a.stacks[n.N])
	case Len:
		s.setCell(a.fit(Range{0, a.lengths[n.N]}))
	case Equals:
		a.see(s)
		s.setCell(Range{0, 1})
	case WriteByte, Drop:
	default:
		s.forget()
		s.pointer = Naturals
	}
}

func (a *analysis) branch(n *Node, s *state) {
	a.see(s)
	taken, passed := n.In.nonzero(), n.In.zero()
	if n.Kind == IfZero {
		taken, passed = passed, taken
	}
	inside := s.clone()
	inside.setCell(taken)
	a.run(n.Body, inside)
	if !inside.dead {
		a.Span = a.Span.Join(inside.pointer)
	}
	s.setCell(passed)
	s.join(inside, a.effects[n].balanced() && inside.at == s.at)
}

func (a *analysis) loop(n *Node, s *state) {
	e := a.effects[n]
	while := n.Kind == While || !n.In.Has(0)
	if terms, ok := (&Node{Kind: While, Body: n.Body}).Terms(); ok && while && n.In.Lo >= 0 {
		a.count(n, terms, s)
		return
	}
	head := s.clone()
	if while {
		a.see(s)
		head.setCell(n.In.nonzero())
	}
	var end *state
	if a.iterate && e.balanced() && !e.writesAny && e.height <= maxIteratedHeight {
		end = a.settle(n, head)
	}
	if end == nil {
		end = a.runWithTop(n, head, while)
	}
	a.see(end)
	end.setCell(end.cell().zero())
	if s.setCell(n.In.zero()); n.Kind == DoWhile {
		s.dead = true
	}
	s.join(end, e.balanced() && end.at == s.at)
}

// runWithTop runs a loop's body once, from a state that holds in every round.
func (a *analysis) runWithTop(n *Node, head *state, nonzero bool) (end *state) {
	e := a.effects[n]
	if e.writesAny || !e.balanced() {
		head.forget()
		head.pointer = head.pointer.Plus(e.drift())
	} else {
		for _, offset := range e.writes {
			head.set(head.at+offset, a.top)
		}
	}
	if nonzero {
		head.setCell(head.cell().nonzero())
	}
	a.run(n.Body, head)
	return head
}

// settle runs a balanced loop's body until the state at its head holds for the
// next round too, and returns the state at its end. It may give up with nil.
func (a *analysis) settle(n *Node, entry *state) (end *state) {
	head := entry.clone()
	for round := range 5 {
		end = head.clone()
		a.run(n.Body, end)
		again := end.clone()
		again.setCell(again.cell().nonzero())
		stable := true
		for _, offset := range a.effects[n].writes {
			was, now := head.get(head.at+offset), again.get(again.at+offset)
			if now.Within(was) {
				continue
			}
			if stable = false; round > 0 {
				now = a.widen(was, now)
			}
			head.set(head.at+offset, was.Join(now))
		}
		if stable {
			return end
		}
	}
	return nil
}

// widen guesses where a bound that keeps moving will stop.
func (a *analysis) widen(was, now Range) Range {
	switch {
	case now.Lo >= was.Lo:
	case now.Lo > 0:
		now.Lo = 1
	case now.Lo < 0:
		now.Lo = a.top.Lo
	}
	if now.Hi > was.Hi {
		now.Hi = a.top.Hi
	}
	return now
}

// count handles a count loop in closed form.
func (a *analysis) count(n *Node, terms []Term, s *state) {
	a.see(s)
	rounds := n.In
	inside := s.clone()
	inside.setCell(Range{1, rounds.Hi})
	finished := Range{0, max(rounds.Hi-1, 0)}
	if rounds.Hi == Any.Hi {
		finished.Hi = Any.Hi
	}
	for _, t := range terms {
		before := s.get(s.at + t.Offset)
		inside.set(s.at+t.Offset, a.fit(before.Plus(finished.times(t.N))))
		s.set(s.at+t.Offset, a.fit(before.Plus(rounds.times(t.N))))
	}
	a.run(n.Body, inside)
	s.setCell(Only(0))
	a.see(s)
}
