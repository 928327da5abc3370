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
	size := max(hub.Abs(p.Seen.Lo), hub.Abs(p.Seen.Hi))
	switch {
	case p.Seen.Empty():
		size = 0
	case p.Model == hub.Integer && m == Bytes && !p.Seen.Bounded():
		size = hub.Int32.Hi
		assumeFits32(p)
	}
	numbers := p.First(hub.ReadNumber, hub.WriteNumber) != nil
	l := layout{machine: m, limbs: 1}
	switch {
	case p.Model == hub.Integer && m == Integers: // one cell of the machine will do
	case numbers:
		return layout{machine: m, digits: chooseDigits(p, m, size)}
	case p.Model == hub.Integer && m == Counters && fitsCounters(p): // likewise
	default:
		for bits.Len64(uint64(size)) > 8*l.limbs {
			l.limbs *= 2
		}
	}
	return l
}

// chooseDigits returns the size of a decimal word for magnitudes of at least size. Such
// a word does not wrap, so the values outside p.Seen must fit as well.
func chooseDigits(p *hub.Program, m Machine, size int64) int {
	bounded := true
	for n := range hub.All(p.Body) {
		for _, r := range [...]hub.Range{n.In, resultOf(n)} {
			if r.Bounded() {
				size = max(size, hub.Abs(r.Lo), hub.Abs(r.Hi))
			} else {
				bounded = false
			}
		}
	}
	switch {
	case bounded:
	case m == Bytes:
		size = max(size, hub.Int32.Hi)
		assumeFits32(p)
	default:
		size = hub.Any.Hi
	}
	last := len(decimalSizes) - 1
	for _, digits := range decimalSizes[:last] {
		if size < pow10(digits) {
			return digits
		}
	}
	return decimalSizes[last]
}

// resultOf returns what a node leaves in its cell if it makes a number, and else what it finds.
func resultOf(n *hub.Node) hub.Range {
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

// assumeFits32 adds the condition Fits32. It points at the first node that may make a value
// with no bound, or else at the first that meets one.
func assumeFits32(p *hub.Program) {
	isUnbounded := func(n *hub.Node) bool { return !resultOf(n).Bounded() }
	first := p.Find(func(n *hub.Node) bool { return (n.Kind == hub.ReadNumber || n.Kind == hub.Add) && isUnbounded(n) })
	if first == nil {
		first = p.Find(isUnbounded)
	}
	condition := hub.Condition{Kind: hub.Fits32}
	if first != nil {
		condition.Pos = first.Pos
	}
	p.Assume(condition)
}

// fitsCounters reports whether one cell of Counters can hold each value. That is
// so for any program with stacks, since it comes from Pipe.
func fitsCounters(p *hub.Program) bool {
	return p.Stacks() > 0 || p.Find(exceedsCounter) == nil
}

// exceedsCounter reports whether a node may leave a negative value, has a very large
// constant, or may subtract from a very large value.
func exceedsCounter(n *hub.Node) bool {
	if n.Kind != hub.Add && n.Kind != hub.Set {
		return false
	}
	return resultOf(n).Lo < 0 || n.N > maxCounter || n.N < 0 && n.In.Hi > maxCounter
}

// wraps reports whether the word that the layout gives p wraps at a power of 256.
func (l layout) wraps(p *hub.Program) bool {
	if l.digits > 0 {
		return false
	}
	return p.Model != hub.Integer || l.machine == Bytes || l.machine == Counters && !fitsCounters(p)
}
