package ir

import "slices"

// Period describes a loop with a second counter that is reloaded whenever it
// reaches zero. One period is the round that reloads it and the rounds that count
// it down again. Brainfuck divides this way:
//
//	while a { a -= 1; b -= 1; if !b { b = d; q += 1 } }   runs a/d periods at once
type Period struct {
	// Length is the rounds in one period. The summary has a single bound, and that
	// divided by Length is the number of periods.
	Length Expr
	// Deltas says what a period does: each adds its Value to the cell at its Off.
	// No Value reads any of those cells.
	Deltas []Node
}

// findPeriod looks for the period of a loop with the summary s. The loop must
// count down by one, and s must have one other counter, which is a single cell.
func (f *pathSearch) findPeriod(loop *Node, s *Summary) *Summary {
	if len(s.Bounds) != 2 || !s.Bounds[0].isCell(loop.Off) || len(s.Bounds[1].Terms) != 1 {
		return nil
	}
	second := s.Bounds[1].Terms[0]
	if second.A == loop.Off || second.K%2 == 0 {
		return nil
	}
	// Search for the round that starts when the second counter has run out.
	runOut := *loop.ends
	runOut.set(second.A, f.wrap(-s.Bounds[1].Const*f.inverse(second.K)))
	return f.find(loop, &runOut, func(p path) *Summary { return f.period(p, loop.Off, s) })
}

// period takes the path p of the round that reloads the second counter, and extends
// it by the rounds of s, which count that down. It returns a summary of this whole
// period, if every period changes the cells by the same amounts.
func (f *pathSearch) period(p path, counter int32, s *Summary) *Summary {
	left, ok := f.eval(&p, s.Bounds[0])
	countsDownByOne := ok && left.IsCellPlusConst(counter) && left.Const == f.wrap(minusOne)
	if !countsDownByOne {
		return nil
	}
	rounds, ok := f.applySummary(&p, s)
	if !ok {
		return nil
	}
	period := &Period{Length: f.save(Expr{f.wrap(rounds.Const + 1), rounds.Terms})}
	if possible := f.assume(&p, outcome{value: period.Length, nonzero: true}); !possible {
		return nil
	}
	period.Deltas, ok = f.deltas(&p)
	if !ok {
		return nil
	}

	// Only the first test, which is the loop's own, may vary from period to period.
	varies := func(e Expr) bool {
		return slices.ContainsFunc(period.Deltas, func(delta Node) bool { return e.Reads(delta.Off) })
	}
	summary := &Summary{Zero: s.Bounds[1:], Bounds: s.Bounds[:1], Period: period}
	for _, t := range p.tests[1:] {
		if t.nonzero {
			summary.Nonzero = append(summary.Nonzero, f.save(t.value))
		} else {
			summary.Zero = append(summary.Zero, f.save(t.value))
		}
	}
	invariants := slices.Concat(summary.Zero, summary.Nonzero, period.exprs())
	if len(p.tests) > maxGuards || slices.ContainsFunc(invariants, varies) {
		return nil
	}
	return summary
}

// applySummary extends p by s, for as many rounds as its second counter allows.
func (f *pathSearch) applySummary(p *path, s *Summary) (rounds Expr, ok bool) {
	for i, guard := range slices.Concat(s.Zero, s.Nonzero) {
		e, ok := f.eval(p, guard)
		if !ok {
			return Expr{}, false
		}
		if possible := f.assume(p, outcome{value: e, nonzero: i >= len(s.Zero)}); !possible {
			return Expr{}, false
		}
	}
	rounds, ok = f.eval(p, s.Bounds[1])
	for _, step := range s.Steps {
		var sum Expr
		f.add(&sum, 1, f.value(p, step.A))
		f.add(&sum, step.K, rounds)
		p.writes = append(p.writes, assign(step.A, sum))
	}
	return rounds, ok
}

// deltas returns how much p adds to each cell. If a cell's value is known, or
// its new value is not its old one plus something, p gets a guard that the cell
// ends as it began.
func (f *pathSearch) deltas(p *path) (deltas []Node, ok bool) {
	for i, n := range p.writes {
		if effect(p.writes[i+1:]).index(n.Off) >= 0 {
			continue // a later write replaces this one
		}
		var delta Expr
		before := f.value(&path{}, n.Off)
		f.add(&delta, 1, n.Value)
		f.add(&delta, minusOne, before)
		switch {
		case before.IsConst() || delta.Reads(n.Off):
			if possible := f.assume(p, outcome{value: delta, nonzero: false}); !possible {
				return nil, false
			}
		case !delta.equal(Expr{}):
			deltas = append(deltas, assign(n.Off, delta))
		}
	}
	return deltas, true
}

// exprs returns all the expressions that a period evaluates.
func (p *Period) exprs() []Expr {
	all := []Expr{p.Length}
	for _, delta := range p.Deltas {
		all = append(all, delta.Value)
	}
	return all
}
