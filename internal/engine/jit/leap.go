//go:build amd64 && (linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// leap ends a pass of loop with its Leap.
func (g *generator) leap(loop *ir.Node) {
	var misses []x86.Forward
	var common cache // what the registers hold on all the ways past the leap
	missIf := func(cond x86.Cond) {
		if misses == nil {
			common = g.cache
		}
		common.meet(&g.cache)
		misses = append(misses, g.Jump(cond))
	}
	g.test(loop.Off)
	missIf(x86.Zero)
	for _, e := range loop.Leap.Zero {
		g.Test(g.size, g.sum(e))
		missIf(x86.NotZero)
	}
	for _, e := range loop.Leap.Nonzero {
		g.Test(g.size, g.sum(e))
		missIf(x86.Zero)
	}

	g.Load(g.size, regCount, x86.R(g.sum(loop.Leap.Bounds[0])))
	for _, e := range loop.Leap.Bounds[1:] {
		g.Load(g.size, regSum, x86.R(g.sum(e)))
		g.Do(x86.Cmp, x86.Dword, regSum, x86.R(regCount))
		g.MoveIf(x86.Below, x86.Dword, regCount, x86.R(regSum))
	}
	for _, step := range loop.Leap.Steps {
		op, amount := g.scale(regCount, step.K)
		r := g.fetch(step.A)
		g.Do(op, x86.Dword, r, x86.R(amount))
		g.Store(g.size, g.cell(step.A), r)
	}

	for _, jump := range misses {
		g.Land(jump)
	}
	g.cache.meet(&common)
}
