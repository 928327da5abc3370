//go:build amd64 && (linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// regCount holds the rounds or the periods of an Accelerate node.
const regCount = regZero

func (g *generator) accelerate(n *ir.Node) {
	var missed junction
	if !n.Entered {
		g.test(n.Off)
		g.jumpTo(&missed, x86.Zero)
	}
	for _, e := range n.Summary.Zero {
		g.Test(g.size, g.sum(e))
		g.jumpTo(&missed, x86.NotZero)
	}
	for _, e := range n.Summary.Nonzero {
		g.Test(g.size, g.sum(e))
		g.jumpTo(&missed, x86.Zero)
	}

	g.zeroExtend(regCount, n.Summary.Bounds[0])
	for _, e := range n.Summary.Bounds[1:] {
		g.zeroExtend(regSum, e)
		g.Do(x86.Cmp, x86.Dword, regSum, x86.R(regCount))
		g.MoveIf(x86.Below, x86.Dword, regCount, x86.R(regSum))
	}
	if c := n.Summary.Period; c != nil {
		g.periods(c)
	}
	for _, step := range n.Summary.Steps {
		op, amount := g.scale(regCount, step.K)
		r := g.fetch(step.A)
		g.Do(op, x86.Dword, r, x86.R(amount))
		g.Store(g.size, g.cell(step.A), r)
	}
	g.LoadImm(regZero, 0)
	g.join(&missed)
}

// zeroExtend puts the value of e in a register, with no garbage above the cell's size.
func (g *generator) zeroExtend(dst x86.Reg, e ir.Expr) {
	if e.IsConst() {
		g.LoadImm(dst, e.Const)
	} else {
		g.Load(g.size, dst, x86.R(g.sum(e)))
	}
}

// periods does as many periods as fit in regCount rounds.
func (g *generator) periods(c *ir.Period) {
	g.zeroExtend(regTerm, c.Length)
	g.Load(x86.Dword, x86.AX, x86.R(regCount))
	g.Load(x86.Dword, regCount, x86.R(x86.DX)) // save DX, which may hold a cell, across the division
	g.LoadImm(x86.DX, 0)
	g.Div(x86.R(regTerm))
	g.Load(x86.Dword, x86.DX, x86.R(regCount))
	g.Load(x86.Dword, regCount, x86.R(x86.AX))
	for _, delta := range c.Deltas {
		g.zeroExtend(regTerm, delta.Value)
		g.Mul(regTerm, x86.R(regCount))
		r := g.fetch(delta.Off)
		g.Do(x86.Add, x86.Dword, r, x86.R(regTerm))
		g.Store(g.size, g.cell(delta.Off), r)
	}
}
