package lower

import (
	"math/bits"

	"esokit/translate/internal/hub"
)

// maxCounter bounds the values that Counters holds in one cell, where it takes
// time and memory in proportion to a value to subtract from it.
const maxCounter = 1 << 21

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
