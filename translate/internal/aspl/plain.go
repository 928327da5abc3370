package aspl

import (
	"slices"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Plain AsPL has each guard next to its own step and bias, as the first release
// wrote it. The writer cannot confirm such a program, so analysis does.

// readPlain returns plain AsPL as a program of bytes, and nil for any other.
func readPlain(src *lang.Source, items []grammar.AsPLItem) *hub.Program {
	if !mayLift(src) || !slices.ContainsFunc(items, mayBeGuard) {
		return nil
	}
	m := newMatcher(items)
	m.exact = true
	body := m.all()
	if m.failed || !m.guarded {
		return nil
	}
	p := onAuthorsTape(body)
	if p.Find(needsIntegers) != nil {
		return nil
	}
	p = hub.AsBytes(p)
	if p == nil || !src.Tolerates(p) {
		return nil
	}
	return p
}

func mayBeGuard(item grammar.AsPLItem) bool {
	return item.Block != nil && item.Block.Kind == 'k' && item.Block.Value == byteValues
}

func needsIntegers(n *hub.Node) bool {
	return n.Kind == hub.ReadNumber || n.Kind == hub.WriteNumber || n.Kind == hub.Set && !hub.Byte.Values().Has(n.N)
}

// guardNodes returns what a guard that adds 256 or -256 does, as a step that wraps
// a byte. The other additions cancel against the step and the bias around the guard.
func guardNodes(by int64) []hub.Node {
	step := hub.Node{Kind: hub.Add, N: -by / byteValues, In: hub.Any, Wraps: true}
	if by > 0 {
		return []hub.Node{step, hub.Op(hub.Add, 1)}
	}
	return []hub.Node{hub.Op(hub.Add, byteValues-1), step, hub.Op(hub.Add, -byteValues)}
}
