package c

import (
	"fmt"
	"slices"
	"strings"

	"esokit/internal/engine/ir"
)

// cell spells the cell at an offset from p.
func cell(off int32) string { return fmt.Sprintf("p[%d]", off) }

// A summand is a constant times a product, which may be empty.
type summand struct {
	k       int64
	product string
}

// signed returns the number nearest to 0 that wraps to k.
func (g *bfWriter) signed(k uint32) int64 {
	if size := int64(1) << g.bits; int64(k) > size/2 {
		return int64(k) - size
	}
	return int64(k)
}

func (g *bfWriter) summands(e ir.Expr) (all []summand) {
	for _, t := range e.Terms {
		s := summand{g.signed(t.K), cell(t.A)}
		if t.B != ir.None {
			s.product += " * " + cell(t.B)
			if g.bits == 16 && s.k*s.k == 1 {
				s.product = "1u * " + s.product // as ints, the two could overflow
			}
		}
		all = append(all, s)
	}
	if e.Const != 0 {
		all = append(all, summand{k: g.signed(e.Const)})
	}
	return all
}

// sum spells its summands, of which a positive one comes first. Factors are
// unsigned, so that products wrap.
func sum(all []summand) string {
	if i := slices.IndexFunc(all, positive); i > 0 {
		all[0], all[i] = all[i], all[0]
	}
	var b strings.Builder
	for i, s := range all {
		switch {
		case i > 0 && s.k < 0:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		case s.k < 0:
			b.WriteString("-")
		}
		switch k := max(s.k, -s.k); {
		case s.product == "":
			fmt.Fprint(&b, k)
		case k == 1:
			b.WriteString(s.product)
		default:
			fmt.Fprintf(&b, "%du * %s", k, s.product)
		}
	}
	return b.String()
}

func positive(s summand) bool { return s.k > 0 }

// expr spells e. Its value is right only once it is converted to a cell.
func (g *bfWriter) expr(e ir.Expr) string {
	if e.IsConst() {
		return fmt.Sprint(e.Const)
	}
	return sum(g.summands(e))
}

// value spells e as an operand with the type of a cell.
func (g *bfWriter) value(e ir.Expr) string {
	if e.IsConst() || isCell(e) {
		return g.expr(e)
	}
	return "(cell)(" + g.expr(e) + ")"
}

// isZero spells the test that e is 0.
func (g *bfWriter) isZero(e ir.Expr) string {
	if isCell(e) {
		return "!" + g.value(e)
	}
	return g.value(e) + " == 0"
}

// isNonzero spells the test that e is not 0.
func (g *bfWriter) isNonzero(e ir.Expr) string {
	if isCell(e) {
		return g.value(e)
	}
	return g.value(e) + " != 0"
}

// isCell reports whether e is one cell and nothing more.
func isCell(e ir.Expr) bool { return e.Const == 0 && !e.IsConst() && e.IsCellPlusConst(e.Terms[0].A) }

// add adds summands to a cell.
func (g *bfWriter) add(off int32, all ...summand) {
	op := '+'
	if !slices.ContainsFunc(all, positive) {
		op = '-'
		for i := range all {
			all[i].k = -all[i].k
		}
	}
	g.line("%s %c= %s;", cell(off), op, sum(all))
}

// assign writes an assignment, with += or -= if it adds to the cell's own value.
func (g *bfWriter) assign(off int32, e ir.Expr) {
	all := g.summands(e)
	if i := slices.Index(all, summand{1, cell(off)}); i < 0 {
		g.line("%s = %s;", cell(off), g.expr(e))
	} else if len(all) > 1 {
		g.add(off, slices.Delete(all, i, i+1)...)
	}
}
