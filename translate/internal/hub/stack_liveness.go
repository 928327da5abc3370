package hub

// A liveness says what may still be read, after one point of a program.
type liveness struct {
	cell   bool
	stacks stackSet
}

// dropUnread removes what stores a value that is never read. It goes backward
// through body, and takes live from its end to its start. A Push goes together with
// its Pop, if nothing uses the popped value and nothing between them looks at the stack.
//
//	Push; ReadChar; WriteChar; Pop; Set 1   =>   ReadChar; WriteChar; Set 1
func (f stackFolder) dropUnread(body []Node, live *liveness) []Node {
	// For each stack, the Pops that have not met their Push yet. Each is an index
	// in body, or needed if the popped value is read.
	var pops [maxFoldedStacks][]int
	const needed = -1
	dropped := make([]bool, len(body))
	for i := len(body) - 1; i >= 0; i-- {
		n := &body[i]
		looks := n.Kind == Len || n.Kind == Equals || n.Kind == NonEmpty
		switch {
		case n.Kind.IsBlock():
			for s := range pops {
				if f.uses[n].touched()&(1<<s) != 0 {
					pops[s] = nil
				}
			}
			f.dropUnreadInBlock(n, live)
		case (looks || n.Kind == Set || n.Kind == Add) && !live.cell:
			dropped[i] = true
		case !n.Kind.OnStack():
			live.cell = !n.Kind.Overwrites()
		case looks:
			pops[n.N] = nil
			live.cell = n.Kind == Equals
			live.stacks |= stackOf(n)
		case n.Kind == Pop && live.cell:
			pops[n.N] = append(pops[n.N], needed)
			live.cell = false
			live.stacks |= stackOf(n)
		case live.stacks&stackOf(n) == 0:
			dropped[i] = true
		case n.Kind == Pop:
			pops[n.N] = append(pops[n.N], i)
		case n.Kind == Drop:
			pops[n.N] = nil
			live.stacks &^= stackOf(n)
		default: // a Push
			pop := needed
			if last := len(pops[n.N]) - 1; last >= 0 {
				pop = pops[n.N][last]
				pops[n.N] = pops[n.N][:last]
			}
			if pop == needed {
				live.cell = true
			} else {
				dropped[i], dropped[pop] = true, true
			}
		}
	}
	out := body[:0]
	for i, n := range body {
		if !dropped[i] {
			out = append(out, n)
		}
	}
	return out
}

// dropUnreadInBlock is dropUnread for a block's body. It counts the cell as live before
// every block, even a DoWhile, which does not test it there. That is because a DoWhile
// must fold as a While does; see [entersLoop].
func (f stackFolder) dropUnreadInBlock(n *Node, live *liveness) {
	inside := *live
	if n.Kind.IsLoop() {
		inside.cell = true
		inside.stacks |= f.uses[n].reads
	}
	n.Body = f.dropUnread(n.Body, &inside)
	live.cell = true
	if entersLoop(n) {
		live.stacks = inside.stacks
	} else {
		live.stacks |= inside.stacks
	}
}
