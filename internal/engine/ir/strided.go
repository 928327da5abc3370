package ir

// maxStrided bounds the nodes of a strided loop, which does not check its fuel
// between rounds.
const maxStrided = 64

// isStrided reports whether a loop is like a Scan with a body: it moves by a
// fixed stride, uses only cells near the one it tests, and never writes a cell
// that it will test later. The zeros of Margin end such a loop, so it needs no
// bounds check in each round.
//
//	[->+>>]   is a strided loop, and   [>+]   is not
func isStrided(loop *Node) bool {
	if !loop.Moves || loop.size > maxStrided {
		return false
	}
	last := len(loop.Body) - 1
	by := loop.Body[last].By
	near := func(off int32) bool { return off == None || max(off-loop.Off, loop.Off-off) <= MaxStride }
	var qualifies func(nodes []Node) bool
	qualifies = func(nodes []Node) bool {
		for i := range nodes {
			n := &nodes[i]
			ahead := n.Off - loop.Off
			switch {
			case !near(n.Off):
				return false
			case n.Kind == If:
				if !qualifies(n.Body) {
					return false
				}
			case n.Kind != Assign:
				return false
			case ahead%by == 0 && ahead/by > 0: // a later round tests this cell
				return false
			}
			for _, t := range n.Value.Terms {
				if !near(t.A) || !near(t.B) {
					return false
				}
			}
		}
		return true
	}
	return loop.Body[last].Kind == Move && near(loop.Off+by) && qualifies(loop.Body[:last])
}
