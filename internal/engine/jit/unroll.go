//go:build amd64 && (linux || darwin)

package jit

import (
	"slices"

	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// maxUnrolled bounds the assignments of a strided loop that is worth unrolling.
const maxUnrolled = 4

// unrolledLoop writes out several rounds of a strided loop that only assigns. If a round
// stores a constant that the next one overwrites, that store is deferred: the next round
// uses the constant itself, and the store happens only if the loop ends first. So a loop
// that shifts an array,
//
//	while [0] { [1] += [3]; [3] = 0; move 2 }
//
// costs one load and one store for most cells.
func (g *generator) unrolledLoop(top *head) {
	n := top.loop
	body := n.Body[:len(n.Body)-1]
	by := n.Stride()
	var ended junction
	var deferred []ir.Node // with the offsets of the next round
	for i := range body {
		if isOverwrittenConstant(body, i, by) {
			deferred = append(deferred, ir.Node{Off: body[i].Off - by, Value: body[i].Value})
		}
	}
	for round := range unroll {
		assigns := body
		if round > 0 {
			g.test(n.Off)
			g.jumpTo(&ended, x86.Zero)
			assigns = withConstants(body, deferred)
		}
		for i, a := range assigns {
			if round < unroll-1 && isOverwrittenConstant(body, i, by) {
				g.cache.forget(a.Off)
			} else {
				g.assign(a.Off, a.Value, isReadSoon(a.Off, assigns[i+1:], ir.None))
			}
		}
		g.advance(by)
	}
	g.repeat(top, unroll*n.Cost)
	g.join(&ended)
	for _, a := range deferred {
		const keepInRegister = false
		g.assign(a.Off, a.Value, keepInRegister)
	}
}

// isOverwrittenConstant reports whether body[i] stores a constant that the rest
// of its round leaves alone, in a cell that the next round assigns.
func isOverwrittenConstant(body []ir.Node, i int, by int32) bool {
	off := body[i].Off
	uses := func(a ir.Node) bool { return a.Off == off || a.Value.Reads(off) }
	assignsNextRound := func(a ir.Node) bool { return a.Off == off-by }
	return body[i].Value.IsConst() && !slices.ContainsFunc(body[i+1:], uses) && slices.ContainsFunc(body, assignsNextRound)
}

// withConstants returns a copy of body that uses the values of some deferred stores,
// where body would read their cells.
func withConstants(body, constants []ir.Node) []ir.Node {
	body = slices.Clone(body)
	for _, c := range constants {
		for i := range body {
			body[i].Value = withConstant(body[i].Value, c.Off, c.Value.Const)
			if body[i].Off == c.Off {
				break
			}
		}
	}
	return body
}

// withConstant replaces a cell of e by its value.
func withConstant(e ir.Expr, off int32, value uint32) ir.Expr {
	folded := ir.Expr{Const: e.Const}
	for _, t := range e.Terms {
		if t.B == off {
			t.K *= value
			t.B = ir.None
		}
		if t.A == off {
			t.K *= value
			t.A, t.B = t.B, ir.None
		}
		if t.A == ir.None {
			folded.Const += t.K
		} else if t.K != 0 {
			folded.Terms = append(folded.Terms, t)
		}
	}
	return folded
}
