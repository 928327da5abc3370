package ir

// maxSweep bounds the nodes of a sweep, which runs without looking at the budget.
const maxSweep = 64

// isSweep reports whether a loop is a Scan that does some work on its way: it
// has a fixed stride, stays near its test, and never writes a cell that it will
// test later. The zeros of Margin stop it, so it needs no check on each pass.
//
//	[->+>>]   is a sweep, and   [>+]   is not
func isSweep(loop *Node) bool {
	if !loop.Moves || loop.size > maxSweep {
		return false
	}
	last := len(loop.Body) - 1
	by := loop.Body[last].By
	near := func(off int32) bool { return off == None || max(off-loop.Off, loop.Off-off) <= MaxStride }
	var harmless func(nodes []Node) bool
	harmless = func(nodes []Node) bool {
		for i := range nodes {
			n := &nodes[i]
			ahead := n.Off - loop.Off
			switch {
			case !near(n.Off):
				return false
			case n.Kind == If:
				if !harmless(n.Body) {
					return false
				}
			case n.Kind != Assign, ahead%by == 0 && ahead/by > 0:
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
	return loop.Body[last].Kind == Move && near(loop.Off+by) && harmless(loop.Body[:last])
}
