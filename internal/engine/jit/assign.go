//go:build amd64 && (linux || darwin)

package jit

import (
	"math/bits"
	"slices"

	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// signed returns the value of a cell as the number nearest zero.
func (g *generator) signed(v uint32) int32 {
	unused := 32 - 8*uint(g.size)
	return int32(v<<unused) >> unused
}

// assign stores value in a cell, and in a register too if the cell has one or
// keep is set.
func (g *generator) assign(off int32, value ir.Expr, keep bool) {
	constant := g.signed(value.Const)
	dst, held := g.held(off)
	own := slices.Index(value.Terms, ir.Term{K: 1, A: off, B: ir.None})
	others := value.Terms
	if own >= 0 {
		others = slices.Delete(slices.Clone(others), own, own+1)
	}
	// If the cell is only added to, and needs no register, one instruction may do.
	addsInMemory := own >= 0 && !held && !keep
	switch {
	case value.IsConst():
		g.StoreImm(g.size, g.cell(off), constant)
		switch {
		case keep && !held:
			g.LoadImm(g.claim(off), value.Const)
		case keep || held && g.cache[g.cache.find(off)].pinned:
			g.LoadImm(dst, value.Const)
		default:
			g.cache.forget(off)
		}

	case addsInMemory && len(others) == 0:
		g.DoImm(x86.Add, g.size, g.cell(off), constant)

	case addsInMemory && len(others) == 1 && constant == 0 && others[0].A != off && others[0].B != off:
		// A term that read the cell would leave a stale copy of it in a register.
		op, r := g.term(others[0])
		g.DoTo(op, g.size, g.cell(off), r)

	case own >= 0 && len(others) <= 1:
		op, r := x86.Add, regTerm
		if len(others) == 1 {
			op, r = g.term(others[0])
		}
		dst = g.fetch(off)
		if len(others) == 1 {
			g.Do(op, x86.Dword, dst, x86.R(r))
		}
		if constant != 0 {
			g.DoImm(x86.Add, x86.Dword, x86.R(dst), constant)
		}
		g.Store(g.size, g.cell(off), dst)

	default:
		sum := g.sum(value)
		g.Store(g.size, g.cell(off), sum)
		// Fetching the terms may have taken the cell's register.
		dst, held = g.held(off)
		if !held && keep {
			dst = g.claim(off)
			held = true
		}
		if held {
			g.Load(x86.Dword, dst, x86.R(sum))
		}
	}
}

// sum returns a register that holds the value of e, which is not constant.
func (g *generator) sum(e ir.Expr) x86.Reg {
	terms := e.Terms
	constant := g.signed(e.Const)
	if t := terms[0]; len(terms) == 1 && constant == 0 && t.K == 1 && t.B == ir.None {
		return g.fetch(t.A)
	}
	for i, t := range terms {
		op, r := g.term(t)
		switch {
		case i > 0:
			g.Do(op, x86.Dword, regSum, x86.R(r))
		case op == x86.Add:
			g.Lea(x86.Dword, regSum, x86.At(r, constant))
		default:
			g.LoadImm(regSum, uint32(constant))
			g.Do(op, x86.Dword, regSum, x86.R(r))
		}
	}
	return regSum
}

// term returns a register to add or subtract for t.
func (g *generator) term(t ir.Term) (x86.Op, x86.Reg) {
	r := g.fetch(t.A)
	if t.B != ir.None {
		g.Load(x86.Dword, regTerm, x86.R(r))
		g.Mul(regTerm, x86.R(g.fetch(t.B)))
		r = regTerm
	}
	return g.scale(r, t.K)
}

// scale returns a register to add or subtract for r times factor.
func (g *generator) scale(r x86.Reg, factor uint32) (x86.Op, x86.Reg) {
	op, k := x86.Add, g.signed(factor)
	if k < 0 {
		op, k = x86.Sub, -k
	}
	switch k {
	case 1:
		return op, r
	case 2, 3, 5, 9: // r + r<<shift
		g.Lea(x86.Dword, regTerm, x86.Indexed(r, r, uint8(bits.TrailingZeros32(uint32(k-1))), 0))
	default:
		g.MulImm(regTerm, x86.R(r), k)
	}
	return op, regTerm
}
