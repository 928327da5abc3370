package lower

import "esokit/translate/internal/hub"

// length returns the size of a body in Brainfuck commands.
func length(body []hub.Node) (sum int64) {
	for n := range hub.All(body) {
		switch n.Kind {
		case hub.Move, hub.Add:
			sum += hub.Abs(n.N)
		case hub.Set:
			sum += int64(len("[-]"))
		default: // two brackets, and about as much for a read or a write
			sum += 2
		}
	}
	return sum
}

// expandShortest expands p with and without the cells f and t, where the blocks allow
// that, and returns the shortest result. Those cells lengthen every move, but also
// serve to build constants by multiplying.
func expandShortest(l layout, p *hub.Program) *frame {
	best := expandIn(l, p)
	if l != (layout{machine: Bytes, limbs: 1}) || p.First(hub.DoWhile, hub.IfZero) != nil {
		return best
	}
	mostOmitted := 2
	if p.First(hub.If) != nil { // which needs t
		mostOmitted = 1
	}
	for l.omit < mostOmitted {
		l.omit++
		if f := expandIn(l, p); length(f.nodes) <= length(best.nodes) {
			best = f
		}
	}
	return best
}

// expandIn returns a frame that holds the code for all of p.
func expandIn(l layout, p *hub.Program) *frame {
	f := newFrame(l)
	f.at = -f.origin
	body := p.Body
	// The tape of Counters goes both ways, so there the first Move can be dropped.
	startsAnywhere := l.machine == Counters && p.Span.Bounded() && !l.edge
	if startsAnywhere && len(body) > 0 && body[0].Kind == hub.Move {
		body = body[1:]
	}
	if l.edge {
		f.markEdge()
	}
	if l.ring != noRing {
		f.ringFrame.start(p)
	}
	w := expander{f, make([]bool, l.stacks)}
	for n := range hub.All(p.Body) {
		if n.Kind == hub.Len && l.stacks > 0 {
			w.keepsLength[n.N] = true
		}
	}
	for i := 0; i < len(body) && !f.full(); i++ {
		n := &body[i]
		if n.Kind != hub.Move {
			w.node(body, i)
			continue
		}
		// A move outside all blocks is made only once, so it may be slow and short.
		f.pos = n.Pos
		f.routine = 0
		f.moved = n
		f.longMove(n.N)
	}
	return f
}

// An expander replaces the nodes of a program by templates.
type expander struct {
	*frame
	keepsLength []bool // for each stack, whether the program asks for its length
}

func (w expander) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && !w.full(); i++ {
		w.node(nodes, i)
	}
	w.routine = 0
}

// discardsRegister reports whether node i is a Push that need not keep the register,
// because the next node overwrites it.
func (w expander) discardsRegister(nodes []hub.Node, i int) bool {
	if w.stacks == 0 || i < 0 || i+1 == len(nodes) || nodes[i].Kind != hub.Push {
		return false
	}
	next := &nodes[i+1]
	// A Set is shorter from a known value that is near its own than from 0.
	adjusts := next.Kind == hub.Set && next.In.Exact() && hub.Abs(next.N-next.In.Lo) < hub.Abs(next.N)
	return next.Kind.Overwrites() && !adjusts
}

// node writes the code for node i.
func (w expander) node(nodes []hub.Node, i int) {
	n := nodes[i]
	w.pos, w.routine = n.Pos, n.Kind
	if w.discardsRegister(nodes, i-1) {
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
		w.ringFrame.expand(&n)
	case n.Kind.OnStack() && w.stacks > 0:
		keepRegister := !w.discardsRegister(nodes, i)
		w.onStack(n.Kind, n.N, n.In, w.keepsLength[n.N], keepRegister)
	case w.tests && w.limbs == 1: // the machine has the operation itself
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
