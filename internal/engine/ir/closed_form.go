package ir

import "slices"

// closedForm replaces a loop that only assigns by its result. The counter must
// change by an odd constant: it then reaches zero from any value, and the number
// of rounds is a multiple of that value. Every other cell must be invariant
// after the first round, or grow by an invariant amount.
//
//	while a { a -= 1; b += 3*c }       becomes   b += 3*a*c; a = 0
//	while a { a -= 1; b += t; t = 5 }  becomes   if a { a -= 1; b += t; t = 5; b += a*t; a = 0 }
//	while a { b += 1 }                 becomes   if a { spin }
func (o *optimiser) closedForm(loop Node) ([]Node, bool) {
	round, ok := o.effectOf(loop.Body, &facts{})
	if !ok {
		return nil, false
	}
	guarded := func(body []Node) []Node {
		return []Node{{Kind: If, Off: loop.Off, Pos: loop.Pos, Entered: loop.Entered, Block: &Block{Body: body}}}
	}
	counter, counts := round.value(loop.Off)
	if !counts {
		return guarded([]Node{{Kind: Spin, Pos: loop.Pos}}), true
	}
	if !counter.IsCellPlusConst(loop.Off) || counter.Const%2 == 0 {
		return nil, false
	}
	roundsPerUnit := o.inverse(-counter.Const) // the loop takes this times the counter's value

	// Drop each assignment that gives the same value in the second round as in the first.
	changing := slices.DeleteFunc(slices.Clone(round), func(n Node) bool {
		twice, ok := o.substitute(n.Value, round.value)
		return ok && twice.equal(n.Value)
	})
	var rest []Node
	for _, n := range changing {
		if n.Off == loop.Off {
			continue
		}
		var growth Expr
		o.add(&growth, 1, n.Value)
		o.add(&growth, minusOne, o.cell(n.Off))
		if slices.ContainsFunc(changing, func(c Node) bool { return growth.Reads(c.Off) }) {
			return nil, false
		}
		total := o.cell(n.Off)
		fits := o.addProduct(&total, roundsPerUnit, o.cell(loop.Off), growth)
		if !fits || len(total.Terms) > maxTerms {
			return nil, false
		}
		rest = append(rest, assign(n.Off, total).at(n.Pos))
	}
	rest = append(rest, assign(loop.Off, Expr{}).at(loop.Pos))
	if len(changing) == len(round) {
		return rest, true
	}
	return guarded(append(loop.Body, rest...)), true
}
