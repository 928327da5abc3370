package lower

import "esokit/translate/internal/hub"

// length returns the size of a body in Brainfuck commands.
func length(body []hub.Node) (sum int64) {
	for n := range hub.All(body) {
		switch n.Kind {
		case hub.Move, hub.Add:
			sum += hub.Abs(n.N)
		case hub.Set:
			sum += 3
		default:
			sum += 2
		}
	}
	return sum
}

// lowerTightly leaves out the cells for tests where that is possible and shorter.
// They also serve for multiplication, so it is not always.
func lowerTightly(l layout, p *hub.Program) *frame {
	best := lowerIn(l, p)
	if l != (layout{limbs: 1}) || p.First(hub.DoWhile, hub.IfZero) != nil {
		return best
	}
	for l.omit = 1; l.omit == 1 || l.omit == 2 && p.First(hub.If) == nil; l.omit++ {
		if f := lowerIn(l, p); length(f.nodes) <= length(best.nodes) {
			best = f
		}
	}
	return best
}

func lowerIn(l layout, p *hub.Program) *frame {
	f := newFrame(l)
	f.at = -f.origin
	body := p.Body
	if l.machine == Counters && p.Span.Bounded() && !l.edge && len(body) > 0 && body[0].Kind == hub.Move {
		body = body[1:] // its tape goes both ways
	}
	if l.edge {
		f.markEdge()
	}
	if l.ring != noRing {
		f.tracks.start(p)
	}
	w := expander{f, make([]bool, l.stacks)}
	for n := range hub.All(p.Body) {
		if n.Kind == hub.Len && l.stacks > 0 {
			w.measured[n.N] = true
		}
	}
	for i := 0; i < len(body) && !f.full(); i++ {
		if body[i].Kind == hub.Move {
			f.pos, f.routine, f.moved = body[i].Pos, 0, &body[i]
			f.longMove(body[i].N) // it is made only once
		} else {
			w.node(body, i)
		}
	}
	return f
}

type expander struct {
	*frame
	measured []bool // the stacks whose length is asked for
}

func (w expander) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && !w.full(); i++ {
		w.node(nodes, i)
	}
	w.routine = 0
}

// spends reports whether node i is a Push that need not keep the register,
// because the next node overwrites it. A known value is kept for a Set, which
// may start from it.
func (w expander) spends(nodes []hub.Node, i int) bool {
	if w.stacks == 0 || i < 0 || i+1 == len(nodes) || nodes[i].Kind != hub.Push {
		return false
	}
	next := nodes[i+1]
	near := next.In.Exact() && hub.Abs(next.N-next.In.Lo) < hub.Abs(next.N)
	return next.Kind == hub.Set && !near || next.Kind.IsRead() || next.Kind == hub.Pop || next.Kind == hub.Len || next.Kind == hub.NonEmpty
}

// node writes the code for node i.
func (w expander) node(nodes []hub.Node, i int) {
	n := nodes[i]
	w.pos, w.routine = n.Pos, n.Kind
	if w.spends(nodes, i-1) {
		n.In = hub.Only(0)
	}
	switch {
	case n.Kind == hub.Move:
		w.slide(cell(n.N) * w.stride)
		w.moved = &nodes[i]
	case n.Kind == hub.Left:
		for left := n.N; left > 0 && !w.full(); left-- {
			w.left()
		}
	case n.Kind.IsLoop():
		w.loops++
		w.control(n.Kind, n.In, func() { w.body(n.Body) })
		w.loops--
	case n.Kind.IsBlock():
		w.control(n.Kind, n.In, func() { w.body(n.Body) })
	case n.Kind.OnRing():
		w.tracks.lower(&n)
	case n.Kind.OnStack() && w.stacks > 0:
		w.onStack(n.Kind, n.N, n.In, w.measured[n.N], !w.spends(nodes, i))
	case w.tests && w.limbs == 1:
		w.emit(0, n)
	case n.Kind == hub.Add:
		w.increase(n.N, n.In)
	case n.Kind == hub.Set:
		w.store(n.N, n.In)
	case n.Kind.IsRead():
		w.store(0, n.In)
		w.input(n.Kind)
	default:
		w.output(n.Kind, n.In)
	}
}
