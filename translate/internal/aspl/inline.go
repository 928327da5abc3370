package aspl

import (
	"slices"

	"esokit/translate/internal/hub"
)

// inlineLoops appends nodes to out, with its body in place of each needless loop.
// It relies on In and Once.
//
//	While{WriteByte; Set 0}, in 1..9   =>   WriteByte; Set 0
//
// What analysis found in that body was found behind the loop's test. So where a
// loop holds only another, and the outer test goes, the inner one must do its work:
//
//	While{While{b}, in 1..9}, in 0..9   =>   While{b}, in 0..9
func inlineLoops(out, nodes []hub.Node) []hub.Node {
	for _, n := range nodes {
		if isNeedless(&n) {
			n.Body[0].In = n.In
			out = inlineLoops(out, n.Body)
		} else {
			n.Body = inlineLoops(slices.Grow([]hub.Node(nil), len(n.Body)), n.Body)
			out = append(out, n)
		}
	}
	return out
}

// isNeedless reports whether a loop does just what its body does.
func isNeedless(n *hub.Node) bool {
	holdsOnlyLoop := len(n.Body) == 1 && n.Body[0].Kind == hub.While
	return n.RunsOnce() && (!n.In.Has(0) || holdsOnlyLoop)
}
