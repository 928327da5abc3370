package lower

import (
	"iter"

	"esokit/translate/internal/hub"
)

// Origins yields the programs that may have been lowered to low.
func Origins(low []hub.Node, m Machine, floored bool) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		for body, model := range Guesses(low, m) {
			p := &hub.Program{Body: body}
			ring := p.First(hub.Dump) != nil
			p.Floored = floored || ring || p.First(hub.Left) != nil
			numbers := p.First(hub.ReadNumber, hub.WriteNumber) != nil
			if n := p.First(hub.ReadNumber); n != nil && m != Integers {
				p.Assume(hub.Condition{Kind: hub.NumbersRead, Pos: n.Pos})
			}
			wraps := model != hub.Integer && !numbers && p.Stacks() == 0
			if wraps && !yield(hub.Recast(p, model, hub.OfBytes)) ||
				!ring && !yield(hub.Recast(p, hub.Integer, hub.OfCharacters)) ||
				!ring && wraps && !yield(hub.Recast(p, model, hub.OfCharacters)) {
				return
			}
		}
	}
}
