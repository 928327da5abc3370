package ir

import "slices"

// Period describes a loop with a second counter that is reloaded whenever it
// reaches zero. One period is the pass that reloads it and the passes that count
// it down again. Brainfuck divides this way:
//
//	while a { a -= 1; b -= 1; if !b { b = d; q += 1 } }   runs a/d periods at once
type Period struct {
	Length Expr   // in passes; the one bound, divided by it, is the number of periods
	Deltas []Node // each period adds Value, which reads none of their cells, to Off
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
	runOut := *loop.ends
	runOut.set(second.A, f.wrap(-s.Bounds[1].Const*f.inverse(second.K)))
	return f.find(loop, &runOut, func(p path) *Summary { return f.period(p, loop.Off, s) })
}

// period appends the passes of s to the reloading pass p. It returns a summary
// of both, if every period changes the cells by the same amounts.
func (f *pathSearch) period(p path, counter int32, s *Summary) *Summary {
	left, ok := f.eval(&p, s.Bounds[0])
	if !ok || !left.Offsets(counter) || left.Const != uint32(f.arithmetic) {
		return nil
	}
	passes, ok := f.applySummary(&p, s)
	if !ok {
		return nil
	}
	c := &Period{Length: f.save(Expr{f.wrap(passes.Const + 1), passes.Terms})}
	if !f.assume(&p, c.Length, true) {
		return nil
	}
	c.Deltas, ok = f.deltas(&p)
	if !ok {
		return nil
	}

	// Only the first test, which is the loop's own, may vary from period to period.
	varies := func(e Expr) bool { return slices.ContainsFunc(c.Deltas, func(g Node) bool { return e.Reads(g.Off) }) }
	l := &Summary{Zero: s.Bounds[1:], Bounds: s.Bounds[:1], Period: c}
	for _, t := range p.tests[1:] {
		if t.nonzero {
			l.Nonzero = append(l.Nonzero, f.save(t.value))
		} else {
			l.Zero = append(l.Zero, f.save(t.value))
		}
	}
	if len(p.tests) > maxGuards || slices.ContainsFunc(slices.Concat(l.Zero, l.Nonzero, c.exprs()), varies) {
		return nil
	}
	return l
}

// applySummary extends p by s, for as many passes as its second counter allows.
func (f *pathSearch) applySummary(p *path, s *Summary) (passes Expr, ok bool) {
	for i, guard := range slices.Concat(s.Zero, s.Nonzero) {
		if e, ok := f.eval(p, guard); !ok || !f.assume(p, e, i >= len(s.Zero)) {
			return Expr{}, false
		}
	}
	passes, ok = f.eval(p, s.Bounds[1])
	for _, step := range s.Steps {
		var sum Expr
		f.add(&sum, 1, f.value(p, step.A))
		f.add(&sum, step.K, passes)
		p.writes = append(p.writes, assign(step.A, sum))
	}
	return passes, ok
}

// deltas returns how much p adds to each cell. If a cell's value is known, or
// its new value is not its old one plus something, p gets a guard that the cell
// ends as it began.
func (f *pathSearch) deltas(p *path) (deltas []Node, ok bool) {
	for i, n := range p.writes {
		if effect(p.writes[i+1:]).index(n.Off) >= 0 {
			continue
		}
		var delta Expr
		before := f.value(&path{}, n.Off)
		f.add(&delta, 1, n.Value)
		f.add(&delta, ^uint32(0), before)
		switch {
		case before.IsConst() || delta.Reads(n.Off):
			if !f.assume(p, delta, false) {
				return nil, false
			}
		case !delta.equal(Expr{}):
			deltas = append(deltas, assign(n.Off, delta))
		}
	}
	return deltas, true
}

// exprs returns all that c evaluates.
func (c *Period) exprs() []Expr {
	all := []Expr{c.Length}
	for _, g := range c.Deltas {
		all = append(all, g.Value)
	}
	return all
}
