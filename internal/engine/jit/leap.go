//go:build amd64 && (linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// regCount holds the passes or the cycles of a leap.
const regCount = regZero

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

	g.exact(regCount, n.Stretch.Bounds[0])
	for _, e := range n.Stretch.Bounds[1:] {
		g.exact(regSum, e)
		g.Do(x86.Cmp, x86.Dword, regSum, x86.R(regCount))
		g.MoveIf(x86.Below, x86.Dword, regCount, x86.R(regSum))
	}
	if c := n.Stretch.Cycle; c != nil {
		g.cycles(c)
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

// exact puts the value of e in a register, with no rubbish above the cell's size.
func (g *generator) exact(dst x86.Reg, e ir.Expr) {
	if e.IsConst() {
		g.LoadImm(dst, e.Const)
	} else {
		g.Load(g.size, dst, x86.R(g.sum(e)))
	}
}

// cycles does as many cycles as fit in regCount passes.
func (g *generator) cycles(c *ir.Cycle) {
	g.exact(regTerm, c.Length)
	g.Load(x86.Dword, x86.AX, x86.R(regCount))
	g.Load(x86.Dword, regCount, x86.R(x86.DX)) // which may hold a cell
	g.LoadImm(x86.DX, 0)
	g.Div(x86.R(regTerm))
	g.Load(x86.Dword, x86.DX, x86.R(regCount))
	g.Load(x86.Dword, regCount, x86.R(x86.AX))
	for _, gain := range c.Gains {
		g.exact(regTerm, gain.Value)
		g.Mul(regTerm, x86.R(regCount))
		r := g.fetch(gain.Off)
		g.Do(x86.Add, x86.Dword, r, x86.R(regTerm))
		g.Store(g.size, g.cell(gain.Off), r)
	}
}
