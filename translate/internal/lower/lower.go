package lower

import (
	"math/bits"

	"esokit/translate/internal/hub"
)

// maxCounter bounds the values that Counters holds in one cell, where it takes
// time and memory in proportion to a value to subtract from it.
const maxCounter = 1 << 21

// To returns source as a program that uses only what the machine has, and
// the prepared program from which that was made. Both have the conditions.
// With unicode, bytes and characters are bridged by a codec.
func To(source *hub.Program, m Machine, unicode bool) (low, prepared *hub.Program, err error) {
	p, codec := hub.PrepareFor(source, m.console(), unicode)
	// Where a stack's length is dear, the code asks only whether it is 0 if it can.
	var withLengths *hub.Program
	if q := hub.PreferNonEmpty(p); q != nil && m != Counters {
		withLengths = p
		p, codec = hub.PrepareFor(q, m.console(), unicode)
	}
	l := choose(p, m)
	l.codec = codec && m == Bytes
	// Whoever needed wide cells for the source may well ask for them again.
	l.anyCell = m == Bytes && source.Model > hub.Byte && source.First(hub.ReadChar, hub.WriteChar) == nil
	if model := l.model(); l.wraps(p) && model != p.Model {
		text := hub.ASCII
		if codec || m != Bytes && p.First(hub.ReadChar) != nil || m == Bytes && p.First(hub.ReadByte) != nil {
			text = hub.Characters
		}
		p = hub.Narrow(p, model, text)
	}
	l.longAdds = l.digits > 0 && p.Find(func(n *hub.Node) bool { return n.Kind == hub.Add && hub.Abs(n.N) > mostRounds }) != nil
	l.edge = p.First(hub.Left) != nil
	if m != Counters {
		l.stacks = p.Stacks()
	}
	l.stackForm = chooseStackForm(l, p)
	l.ring = chooseShape(p)

	f := lowerTightly(l, p)
	low = &hub.Program{Body: f.nodes, Floored: p.Floored, Conditions: p.Conditions}
	low.Span = hub.Range{Lo: 0, Hi: hub.Any.Hi}
	if !p.Floored {
		low.Span = hub.Any
	} else if p.Span.Hi < 1<<32 && l.ring == noRing {
		// Stacks have a row before their values, and look at two past them.
		low.Span.Hi = (p.Span.Hi+1)*int64(f.stride) + (p.Deepest+3)*int64(f.row()) - 1
	}
	full := f.full()
	if codec && m != Bytes && !full {
		full = transcode(low)
	}
	if full {
		return nil, nil, hub.ErrTooLarge
	}
	if withLengths != nil {
		withLengths.Conditions, p = p.Conditions, withLengths
	}
	return low, p, nil
}

// choose picks the smallest word that holds what p.Seen does. Where that has no
// bound and the machine needs one, it gives p a condition.
func choose(p *hub.Program, m Machine) layout {
	l := layout{machine: m, limbs: 1}
	size := max(hub.Abs(p.Seen.Lo), hub.Abs(p.Seen.Hi))
	numbers := p.First(hub.ReadNumber, hub.WriteNumber) != nil
	switch {
	case p.Seen.Empty():
		size = 0
	case p.Model != hub.Integer:
	case m == Bytes && !p.Seen.Bounded():
		size = hub.Int32.Hi
		p.Assume(hub.Condition{Kind: hub.Fits32, Pos: firstUnbounded(p)})
	}
	if p.Model == hub.Integer && (m == Integers || m == Counters && !numbers && fitsCounters(p)) {
		return l
	}
	if !numbers {
		for bits.Len64(uint64(size)) > 8*l.limbs {
			l.limbs *= 2
		}
		return l
	}
	// Decimal words do not wrap, so unseen values must fit as well.
	bounded := true
	for n := range hub.All(p.Body) {
		for _, r := range [...]hub.Range{n.In, after(n)} {
			if r.Bounded() {
				size = max(size, hub.Abs(r.Lo), hub.Abs(r.Hi))
			} else {
				bounded = false
			}
		}
	}
	if !bounded && m == Bytes {
		size = max(size, hub.Int32.Hi)
		p.Assume(hub.Condition{Kind: hub.Fits32, Pos: firstUnbounded(p)})
	} else if !bounded {
		size = hub.Any.Hi
	}
	l.limbs = 0
	for _, l.digits = range decimalSizes {
		if size < pow10(min(l.digits, 18)) {
			break
		}
	}
	return l
}

// after returns what a node leaves in its cell, if it does arithmetic.
func after(n *hub.Node) hub.Range {
	switch n.Kind {
	case hub.Add:
		return n.In.Plus(hub.Only(n.N))
	case hub.Set:
		return hub.Only(n.N)
	case hub.ReadNumber:
		return hub.Any
	}
	return n.In
}

func firstUnbounded(p *hub.Program) int32 {
	for _, sure := range [...]bool{true, false} {
		if n := p.Find(func(n *hub.Node) bool {
			return !after(n).Bounded() && (!sure || n.Kind == hub.ReadNumber || n.Kind == hub.Add)
		}); n != nil {
			return n.Pos
		}
	}
	return 0
}

// fitsCounters reports whether one cell of Counters can hold each value.
func fitsCounters(p *hub.Program) bool {
	return p.Stacks() > 0 || p.Find(func(n *hub.Node) bool {
		arithmetic := n.Kind == hub.Add || n.Kind == hub.Set
		return arithmetic && (after(n).Lo < 0 || n.N > maxCounter || n.N < 0 && n.In.Hi > maxCounter)
	}) == nil
}

// wraps reports whether the layout's word is modular.
func (l layout) wraps(p *hub.Program) bool {
	if l.digits > 0 {
		return false
	}
	return p.Model != hub.Integer || l.machine == Bytes || l.machine == Counters && !fitsCounters(p)
}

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
	w := lowering{f, make([]bool, l.stacks)}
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

type lowering struct {
	*frame
	measured []bool // the stacks whose length is asked for
}

func (w lowering) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && !w.full(); i++ {
		w.node(nodes, i)
	}
	w.routine = 0
}

// spends reports whether node i is a Push that need not keep the register,
// because the next node overwrites it. A known value is kept for a Set, which
// may start from it.
func (w lowering) spends(nodes []hub.Node, i int) bool {
	if w.stacks == 0 || i < 0 || i+1 == len(nodes) || nodes[i].Kind != hub.Push {
		return false
	}
	next := nodes[i+1]
	near := next.In.Exact() && hub.Abs(next.N-next.In.Lo) < hub.Abs(next.N)
	return next.Kind == hub.Set && !near || next.Kind.IsRead() || next.Kind == hub.Pop || next.Kind == hub.Len || next.Kind == hub.NonEmpty
}

// node writes the code for node i.
func (w lowering) node(nodes []hub.Node, i int) {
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
