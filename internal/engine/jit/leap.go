//go:build amd64 && (linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

func (g *generator) leap(n *ir.Node) {
	var missed junction
	if !n.Entered {
		g.test(n.Off)
		g.jumpTo(&missed, x86.Zero)
	}
	for _, e := range n.Stretch.Zero {
		g.Test(g.size, g.sum(e))
		g.jumpTo(&missed, x86.NotZero)
	}
	for _, e := range n.Stretch.Nonzero {
		g.Test(g.size, g.sum(e))
		g.jumpTo(&missed, x86.Zero)
	}

	const regCount = regZero
	g.Load(g.size, regCount, x86.R(g.sum(n.Stretch.Bounds[0])))
	for _, e := range n.Stretch.Bounds[1:] {
		if e.IsConst() {
			g.LoadImm(regSum, e.Const)
		} else {
			g.Load(g.size, regSum, x86.R(g.sum(e)))
		}
		g.Do(x86.Cmp, x86.Dword, regSum, x86.R(regCount))
		g.MoveIf(x86.Below, x86.Dword, regCount, x86.R(regSum))
	}
	for _, step := range n.Stretch.Steps {
		op, amount := g.scale(regCount, step.K)
		r := g.fetch(step.A)
		g.Do(op, x86.Dword, r, x86.R(amount))
		g.Store(g.size, g.cell(step.A), r)
	}
	g.LoadImm(regZero, 0)
	g.join(&missed)
}
