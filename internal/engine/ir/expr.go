package ir

import (
	"math"
	"slices"
)

// None stands for the missing second cell of a linear Term.
const None = math.MaxInt32

// Term is K times cell A, and times cell B unless that is None. A <= B.
type Term struct {
	K    uint32
	A, B int32
}

// Expr is a polynomial over cells, of degree two at most, that wraps as a cell
// does. No two of its terms have the same cells, and no K is zero.
type Expr struct {
	Const uint32
	Terms []Term
}

// maxTerms keeps substitution cheap, and its results worth computing.
const maxTerms = 8

// IsConst reports whether e reads no cell.
func (e Expr) IsConst() bool { return len(e.Terms) == 0 }

// Reads reports whether e reads the cell at off.
func (e Expr) Reads(off int32) bool {
	for _, t := range e.Terms {
		if t.A == off || t.B == off {
			return true
		}
	}
	return false
}

// IsCellPlusConst reports whether e is the cell at off plus a constant.
func (e Expr) IsCellPlusConst(off int32) bool {
	return len(e.Terms) == 1 && e.Terms[0] == Term{1, off, None}
}

func (e Expr) isCell(off int32) bool { return e.Const == 0 && e.IsCellPlusConst(off) }

func (e Expr) equal(o Expr) bool {
	return e.Const == o.Const && len(e.Terms) == len(o.Terms) &&
		!slices.ContainsFunc(e.Terms, func(t Term) bool { return !slices.Contains(o.Terms, t) })
}

// minusOne is the factor -1, for a cell of any size.
const minusOne = ^uint32(0)

// arithmetic computes modulo the size of a cell. Its value is the largest that a
// cell can hold.
type arithmetic uint32

func (r arithmetic) wrap(v uint32) uint32 { return v & uint32(r) }

// inverse returns x such that x*odd wraps to 1. The first guess, odd itself, is right
// in its lowest three bits, and each step of Newton's method doubles that number.
func (r arithmetic) inverse(odd uint32) uint32 {
	x := odd
	for range 4 {
		x *= 2 - odd*x
	}
	return r.wrap(x)
}

// addTerm adds t to sum in place, so no other Expr may share the terms of sum.
func (r arithmetic) addTerm(sum *Expr, t Term) {
	for i, have := range sum.Terms {
		if have.A == t.A && have.B == t.B {
			sum.Terms[i].K = r.wrap(have.K + t.K)
			if sum.Terms[i].K == 0 {
				sum.Terms = slices.Delete(sum.Terms, i, i+1)
			}
			return
		}
	}
	t.K = r.wrap(t.K)
	if t.K != 0 {
		sum.Terms = append(sum.Terms, t)
	}
}

// add adds k*e to sum, in place as addTerm does.
func (r arithmetic) add(sum *Expr, k uint32, e Expr) {
	sum.Const = r.wrap(sum.Const + k*e.Const)
	for _, t := range e.Terms {
		r.addTerm(sum, Term{k * t.K, t.A, t.B})
	}
}

// addProduct adds k*x*y to sum. It fails if the degree would pass two.
func (r arithmetic) addProduct(sum *Expr, k uint32, x, y Expr) bool {
	r.add(sum, k*x.Const, y)
	r.add(sum, k*y.Const, Expr{Terms: x.Terms})
	for _, s := range x.Terms {
		for _, t := range y.Terms {
			if s.B != None || t.B != None {
				return false
			}
			r.addTerm(sum, Term{k * s.K * t.K, min(s.A, t.A), max(s.A, t.A)})
		}
	}
	return true
}

// substitute replaces each cell of e for which value has an expression. It
// fails if the result is too large.
func (o *optimiser) substitute(e Expr, value func(off int32) (Expr, bool)) (Expr, bool) {
	replaced := func(off int32) bool {
		_, ok := value(off)
		return ok
	}
	if !slices.ContainsFunc(e.Terms, func(t Term) bool { return replaced(t.A) || t.B != None && replaced(t.B) }) {
		return e, true
	}
	sum := Expr{e.Const, o.scratch[:0]}
	for _, t := range e.Terms {
		a, ok := value(t.A)
		if !ok {
			a = Expr{Terms: []Term{{1, t.A, None}}}
		}
		if t.B == None {
			o.add(&sum, t.K, a)
			continue
		}
		b, ok := value(t.B)
		if !ok {
			b = Expr{Terms: []Term{{1, t.B, None}}}
		}
		if !o.addProduct(&sum, t.K, a, b) {
			return Expr{}, false
		}
	}
	return o.save(sum), len(sum.Terms) <= maxTerms
}

// fold replaces each cell of e whose value is known by that value. That cannot
// enlarge e, so it cannot fail.
func (o *optimiser) fold(e Expr, known *facts) Expr {
	e, _ = o.substitute(e, func(off int32) (Expr, bool) {
		v, ok := known.get(off)
		return Expr{Const: v}, ok
	})
	return e
}
