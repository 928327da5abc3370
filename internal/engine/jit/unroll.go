//go:build amd64 && (linux || darwin)

package jit

import (
	"slices"

	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// maxUnrolled bounds the assignments of a strided loop that is worth unrolling.
const maxUnrolled = 4

// unrolledLoop compiles several rounds of a strided loop that only assigns. A
// constant that the next round overwrites is not stored, but built into that round
// and stored if the loop ends before it. So a loop that shifts an array,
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
		g.assign(a.Off, a.Value, false)
	}
}

// isOverwrittenConstant reports whether body[i] stores a constant that the rest
// of its round leaves alone, in a cell that the next round assigns.
func isOverwrittenConstant(body []ir.Node, i int, by int32) bool {
	off := body[i].Off
	return body[i].Value.IsConst() &&
		!slices.ContainsFunc(body[i+1:], func(a ir.Node) bool { return a.Off == off || a.Value.Reads(off) }) &&
		slices.ContainsFunc(body, func(a ir.Node) bool { return a.Off == off-by })
}

// withConstants returns body as it would be after the assignments of constants,
// but without reading what those have stored.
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
