package pipe

import "esokit/translate/internal/hub"

// A zeroSet has a bit for each of the 64 cells round the pointer, which is set
// if that cell is sure to hold 0. It moves with the pointer, so it also holds
// across loops that walk along the tape.
type zeroSet uint64

const (
	allZero     = ^zeroSet(0)
	currentCell = zeroSet(1) << 32
)

// moved returns the set as seen after a move. Cells that come into view are unknown.
func (s zeroSet) moved(by int64) zeroSet {
	if by < 0 {
		return s << hub.Abs(by)
	}
	return s >> by
}

// zeroCells holds, for each block, the cells that are 0 before it and after it.
// For each Add that may wrap upwards, it holds those before.
type zeroCells map[*hub.Node]nodeZeros

type nodeZeros struct{ before, after zeroSet }

func findZeroCells(body []hub.Node) zeroCells {
	z := zeroCells{}
	z.run(body, allZero)
	return z
}

// before reports whether the cell at an offset is 0 whenever a node is reached.
func (z zeroCells) before(n *hub.Node, offset int64) bool {
	return z[n].before.moved(offset)&currentCell != 0
}

func (z zeroCells) run(body []hub.Node, s zeroSet) zeroSet {
	for i := range body {
		switch n := &body[i]; {
		case n.Kind == hub.Move:
			s = s.moved(n.N)
		case n.Kind.IsBlock():
			s = z.block(n, s)
		case n.Kind == hub.Set && n.N == 0:
			s |= currentCell
		case n.Kind == hub.Add && n.Wraps && n.N > 0:
			z.add(n, s)
			s &^= currentCell
		case !n.Kind.IsWrite():
			s &^= currentCell
		}
	}
	return s
}

func (z zeroCells) add(n *hub.Node, before zeroSet) {
	if known, ok := z[n]; ok {
		before &= known.before
	}
	z[n] = nodeZeros{before: before}
}

// block looks at a body again only if less is known than the last time. That
// can happen once for each bit, so nested loops take linear time.
func (z zeroCells) block(n *hub.Node, before zeroSet) (after zeroSet) {
	if known, ok := z[n]; ok {
		before &= known.before
		if before == known.before {
			return known.after
		}
	}
	if n.Kind.IsLoop() {
		head := before &^ currentCell
		for {
			end := z.run(n.Body, head)
			if head&end == head {
				break
			}
			head &= end
		}
		after = head | currentCell
	} else {
		after = before & z.run(n.Body, before)
	}
	z[n] = nodeZeros{before, after}
	return after
}
