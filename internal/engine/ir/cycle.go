package ir

import "slices"

// Cycle makes a Stretch a row of cycles. A cycle is a pass in which a second
// counter has run out and is wound up, and then the leap that runs it out again.
// That is how Brainfuck divides:
//
//	while a { a -= 1; b -= 1; if !b { b = d; q += 1 } }   leaps by a/d cycles
type Cycle struct {
	Length Expr   // in passes; the one bound, divided by it, is the number of cycles
	Gains  []Node // each cycle adds Value, which reads none of their cells, to Off
}

// findCycle looks for the cycle of a loop that leaps by s. The loop must count
// down by one, and s must have one other counter, which is a single cell.
func (f *pathfinder) findCycle(loop *Node, s *Stretch) *Stretch {
	if len(s.Bounds) != 2 || !s.Bounds[0].isCell(loop.Off) || len(s.Bounds[1].Terms) != 1 {
		return nil
	}
	second := s.Bounds[1].Terms[0]
	if second.A == loop.Off || second.K%2 == 0 {
		return nil
	}
	runOut := *loop.ends
	runOut.set(second.A, f.wrap(-s.Bounds[1].Const*f.inverse(second.K)))
	return f.find(loop, &runOut, func(p path) *Stretch { return f.cycle(p, loop.Off, s) })
}

// cycle follows a whole pass p with the leap s, and makes a Stretch of the two
// if all cycles change the cells by the same amounts.
func (f *pathfinder) cycle(p path, counter int32, s *Stretch) *Stretch {
	left, ok := f.eval(&p, s.Bounds[0])
	if !ok || !left.Offsets(counter) || left.Const != uint32(f.ring) {
		return nil
	}
	passes, ok := f.takeLeap(&p, s)
	if !ok {
		return nil
	}
	c := &Cycle{Length: f.save(Expr{f.wrap(passes.Const + 1), passes.Terms})}
	if !f.assume(&p, c.Length, true) {
		return nil
	}
	if c.Gains, ok = f.gains(&p); !ok {
		return nil
	}

	// Only the first test, which is the loop's own, may vary from cycle to cycle.
	varies := func(e Expr) bool { return slices.ContainsFunc(c.Gains, func(g Node) bool { return e.Reads(g.Off) }) }
	l := &Stretch{Zero: s.Bounds[1:], Bounds: s.Bounds[:1], Cycle: c}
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

// takeLeap extends p by s, for as many passes as its second counter allows.
func (f *pathfinder) takeLeap(p *path, s *Stretch) (passes Expr, ok bool) {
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

// gains returns how much p adds to each cell. One that is known, or that does
// not build on itself, is required to come back to its value instead.
func (f *pathfinder) gains(p *path) (gains []Node, ok bool) {
	for i, n := range p.writes {
		if effect(p.writes[i+1:]).index(n.Off) >= 0 {
			continue
		}
		var gain Expr
		before := f.value(&path{}, n.Off)
		f.add(&gain, 1, n.Value)
		f.add(&gain, ^uint32(0), before)
		switch {
		case before.IsConst() || gain.Reads(n.Off):
			if !f.assume(p, gain, false) {
				return nil, false
			}
		case !gain.equal(Expr{}):
			gains = append(gains, assign(n.Off, gain))
		}
	}
	return gains, true
}

// exprs returns all that c evaluates.
func (c *Cycle) exprs() []Expr {
	all := []Expr{c.Length}
	for _, g := range c.Gains {
		all = append(all, g.Value)
	}
	return all
}
