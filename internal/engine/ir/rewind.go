package ir

// trail is a row of cells that a Scan or a sweep has found not to be zero.
//
//	mark                    off
//	 x  .  .  x  .  .  x  .  .  0      stride 3
//	 3        2        1        0      strides back from off
type trail struct {
	source *Node
	off    int32
	dirty  int32 // cells up to this many strides back may have changed
	detour *Node // an If on the way, after whose body the trail is lost
}

// back returns how many strides behind the end of t a cell is, if it is in line.
func (t trail) back(off int32) (int32, bool) {
	if t.source == nil {
		return 0, false
	}
	stride := t.source.Stride()
	return (t.off - off) / stride, (t.off-off)%stride == 0
}

// Stride returns how far a Scan or a sweep moves on each pass.
func (n *Node) Stride() int32 {
	if n.Kind == Scan {
		return n.By
	}
	return n.Body[len(n.Body)-1].By
}

// rewind finds the scans that go back over a trail, and lets them jump to its
// start. Walking to the end of an array and home again is how Brainfuck indexes.
//
//	[>>]+[<<]   becomes   mark, scan by 2; [0] = 1; rewind, scan by -2
//
// It takes the trail that leads into nodes, and returns the one that leads out.
func rewind(nodes []Node, t trail) trail {
	for i := range nodes {
		n := &nodes[i]
		if n.Kind == If {
			rewind(n.Body, t)
		}
		if t.follow(n) {
			continue
		}
		switch n.Kind {
		case Scan:
			t.retrace(n)
		case Loop:
			// The end of one pass may lay a trail for the start of the next.
			around := rewind(n.Body, trail{})
			for j := 0; j < len(n.Body); j++ {
				if first := &n.Body[j]; !around.follow(first) {
					n.Forgets = first.Kind == Scan && around.retrace(first)
					break
				}
			}
		}
		t = trail{}
		if n.Kind == Scan || n.Kind == Loop && n.Sweep && !writesInLine(n.Body, n.Off, n.Stride()) {
			t = trail{source: n, off: n.Off}
		}
	}
	return t
}

// follow carries t past n, if n is simple enough.
func (t *trail) follow(n *Node) bool {
	switch n.Kind {
	case Assign, Read:
		if k, ok := t.back(n.Off); ok {
			t.dirty = max(t.dirty, k)
		}
	case Move:
		t.off -= n.By
	case If:
		if t.detour != nil {
			return false
		}
		t.detour = n
	case Write:
	default:
		return false
	}
	return true
}

// retrace joins scan to t if it runs back along it.
func (t trail) retrace(scan *Node) bool {
	k, ok := t.back(scan.Off)
	if !ok || k < t.dirty || scan.By != -t.source.Stride() {
		return false
	}
	t.source.Marks, scan.Rewinds = true, true
	if t.detour != nil {
		t.detour.Forgets = true
	}
	return true
}

// writesInLine reports whether nodes write a cell that is some strides from off.
func writesInLine(nodes []Node, off, stride int32) bool {
	for i := range nodes {
		n := &nodes[i]
		if n.Kind == Assign && (n.Off-off)%stride == 0 || n.Kind == If && writesInLine(n.Body, off, stride) {
			return true
		}
	}
	return false
}
