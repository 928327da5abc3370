//go:build amd64 && (linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

func (g *generator) leap(n *ir.Node) {
	var misses []x86.Forward
	var common cache // what the registers hold on all the ways past the leap
	missIf := func(cond x86.Cond) {
		if misses == nil {
			common = g.cache
		}
		common.meet(&g.cache)
		misses = append(misses, g.Jump(cond))
	}
	if !n.Entered {
		g.test(n.Off)
		missIf(x86.Zero)
	}
	for _, e := range n.Stretch.Zero {
		g.Test(g.size, g.sum(e))
		missIf(x86.NotZero)
	}
	for _, e := range n.Stretch.Nonzero {
		g.Test(g.size, g.sum(e))
		missIf(x86.Zero)
	}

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

	for _, jump := range misses {
		g.Land(jump)
	}
	if misses != nil {
		g.cache.meet(&common)
	}
}
