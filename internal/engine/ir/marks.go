package ir

// nonzeroRun is a row of cells that a Scan or a strided loop has found to be
// nonzero.
//
//	mark                    off
//	 x  .  .  x  .  .  x  .  .  0      stride 3
//	 3        2        1        0      strides back from off
type nonzeroRun struct {
	source *Node // the Scan or the loop; nil if no run is known
	off    int32 // the zero at which it ended
	dirty  int32 // cells up to this many strides back may have been written since
	branch *Node // an If since then; if its body runs, it must clear the marks
}

// back returns how many strides before the end of run a cell is, and whether
// that is a whole number.
func (run nonzeroRun) back(off int32) (int32, bool) {
	if run.source == nil {
		return 0, false
	}
	stride := run.source.Stride()
	return (run.off - off) / stride, (run.off-off)%stride == 0
}

// Stride returns how far a Scan or a strided loop moves on each round.
func (n *Node) Stride() int32 {
	if n.Kind == Scan {
		return n.By
	}
	return n.Body[len(n.Body)-1].By
}

// markScans finds each Scan that goes back over a run of cells known to be
// nonzero, and lets it jump to the start of the run. Brainfuck indexes an array
// by scanning to its end and back.
//
//	[>>]+[<<]   becomes   mark, scan by 2; [0] = 1; jump to mark, scan by -2
//
// It takes the run that is known before nodes, and returns the one known after
// them.
func markScans(nodes []Node, run nonzeroRun) nonzeroRun {
	for i := range nodes {
		n := &nodes[i]
		if n.Kind == If {
			markScans(n.Body, run)
		}
		followed := run.follow(n)
		if followed {
			continue
		}
		switch n.Kind {
		case Scan:
			run.link(n)
		case Loop:
			markScansInLoop(n)
		}
		run = nonzeroRun{}
		leavesNonzero := n.Kind == Loop && n.Strided && !writesInLine(n.Body, n.Off, n.Stride())
		if n.Kind == Scan || leavesNonzero {
			run = nonzeroRun{source: n, off: n.Off}
		}
	}
	return run
}

// markScansInLoop is markScans for the body of a loop. A run that is known at the
// end of one round may serve a Scan at the start of the next. The loop then clears
// the marks first, because its first round has no such run.
func markScansInLoop(loop *Node) {
	run := markScans(loop.Body, nonzeroRun{})
	for i := range loop.Body {
		n := &loop.Body[i]
		followed := run.follow(n)
		if !followed {
			if n.Kind == Scan {
				loop.ClearsMarks = run.link(n)
			}
			return
		}
	}
}

// follow updates run for the effect of n. It returns false for a node whose
// effect it cannot describe.
func (run *nonzeroRun) follow(n *Node) bool {
	switch n.Kind {
	case Assign, Read:
		if k, ok := run.back(n.Off); ok {
			run.dirty = max(run.dirty, k)
		}
	case Move:
		run.off -= n.By
	case If:
		if run.branch != nil {
			return false
		}
		run.branch = n
	case Write:
	default:
		return false
	}
	return true
}

// link makes scan jump to the start of run, if it goes back over that run, and
// reports whether it does.
func (run nonzeroRun) link(scan *Node) bool {
	k, ok := run.back(scan.Off)
	if !ok || k < run.dirty || scan.By != -run.source.Stride() {
		return false
	}
	run.source.SetsMark, scan.JumpsToMark = true, true
	if run.branch != nil {
		run.branch.ClearsMarks = true
	}
	return true
}

// writesInLine reports whether nodes write a cell that lies a whole number of
// strides from off.
func writesInLine(nodes []Node, off, stride int32) bool {
	for i := range nodes {
		n := &nodes[i]
		if n.Kind == Assign && (n.Off-off)%stride == 0 {
			return true
		}
		if n.Kind == If && writesInLine(n.Body, off, stride) {
			return true
		}
	}
	return false
}
