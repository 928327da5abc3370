package pipe

import (
	"cmp"
	"slices"

	"esokit/translate/internal/hub"
)

// A transfer is a loop that only adds its cell to others, such as
// [->>+>+<<<]. The pointer makes the trip once: the value is pushed on the count
// stack once for each target, and each target pops it.
//
// A copy is a transfer and a second one that brings the value back from a
// temporary cell, such as [->+>+<<]>>[-<<+>>]. It leaves both cells as they are.
type transfer struct {
	targets   []transferTarget
	nodes     int   // how many it stands for
	temporary int64 // the offset of a copy's temporary cell, where it ends; else 0
	mayBeZero bool
}

type transferTarget struct {
	offset int64
	wraps  bool
	zero   bool // it holds 0, so the value is just stored
}

const (
	// minTripPerSum is the least number of moves that a round must make, for
	// each target that needs a sum, to pay for the longer template.
	minTripPerSum = 6
	// maxDetour is the most moves that a transfer may waste on a value of 0. A test
	// for 0 has its own price: the pointer must then come back from the last target,
	// and cannot go straight on to the next cell.
	maxDetour = 10
)

// findTransfer returns nil unless nodes start with a transfer that is better not
// written as a loop.
func (w *writer) findTransfer(nodes []hub.Node) *transfer {
	targets := w.transferTargets(&nodes[0])
	if len(targets) == 0 {
		return nil
	}
	t := &transfer{targets: targets, nodes: 1, mayBeZero: nodes[0].In.Has(0)}
	if len(nodes) > 2 && nodes[1].Kind == hub.Move && t.becomeCopy(nodes[1].N, w.transferTargets(&nodes[2])) {
		return t
	}
	var sums int64
	for _, target := range targets {
		if !target.zero {
			sums++
		}
	}
	if trip(targets, 0) < sums*minTripPerSum {
		return nil
	}
	return t
}

// becomeCopy makes t a copy, if the next transfer, which is at an offset and has the
// targets in back, brings the value back. Lifting must be able to tell which cell was
// the temporary. So that is either just past the last target, or else the pointer
// passes it on the way and marks it with a "-".
func (t *transfer) becomeCopy(offset int64, back []transferTarget) bool {
	last := len(t.targets) - 1
	i := slices.IndexFunc(t.targets, func(target transferTarget) bool { return target.offset == offset && target.zero })
	bringsBack := len(back) == 1 && back[0].zero && back[0].offset == -offset
	if last == 0 || i < 0 || !bringsBack {
		return false
	}
	if i == last {
		if offset != justPast(t.targets[last-1].offset) {
			return false
		}
		t.targets = t.targets[:last]
	}
	t.nodes = 3
	t.temporary = offset
	return true
}

// justPast returns the next offset away from 0.
func justPast(offset int64) int64 { return offset + int64(cmp.Compare(offset, 0)) }

// transferTargets returns nil if n is no transfer.
func (w *writer) transferTargets(n *hub.Node) (targets []transferTarget) {
	terms, ok := n.Terms()
	if !ok || !alternates(n, terms) {
		return nil
	}
	for i, term := range terms {
		if term.N != 1 {
			return nil
		}
		t := transferTarget{offset: term.Offset, wraps: n.Body[2*i+2].Wraps} // the body is Add -1; Move; Add; Move; ...
		t.zero = w.zeros.Before(n, t.offset) && (!t.wraps || n.In.Hi <= 0xff)
		targets = append(targets, t)
	}
	return targets
}

// trip returns the number of moves that visit the targets and end at an offset.
func trip(targets []transferTarget, end int64) (moves int64) {
	var at int64
	for _, t := range targets {
		moves += hub.Abs(t.offset - at)
		at = t.offset
	}
	return moves + hub.Abs(end-at)
}

// transfer writes t, which the nodes of rest follow. It returns how far ahead it
// leaves the pointer; see [writer.node].
func (w *writer) transfer(t *transfer, rest []hub.Node) (ahead int64) {
	var at, next int64
	if len(rest) > 0 && rest[0].Kind == hub.Move {
		next = rest[0].N
	}
	end := t.temporary + next
	detour := trip(t.targets, end) - hub.Abs(end)
	guarded := t.mayBeZero && t.temporary == 0 && detour > maxDetour
	w.unlessZero(guarded, func() {
		for _, target := range t.targets {
			if target.offset != t.temporary {
				w.at(countScope, "#")
			}
		}
		if t.temporary == 0 {
			w.Put("-")
		}
		for _, target := range t.targets {
			w.move(target.offset - at)
			at = target.offset
			if at == t.temporary {
				w.Put("-")
			} else {
				w.receive(target)
			}
		}
		if guarded || next == 0 {
			w.move(t.temporary - at)
			at = t.temporary
		}
	})
	return at - t.temporary
}

// receive pops a value from the count stack, and adds it to the register. The
// sum takes a loop, which is skipped at run time if the register is 0: it often is,
// where analysis cannot tell.
func (w *writer) receive(t transferTarget) {
	if !t.zero {
		w.Put("?")
		w.scoped(func() {
			w.Put("~#")
			w.at(countScope, "^?[+#[~^")
			if t.wraps {
				w.addWrapping(1)
			} else {
				w.add(1)
			}
			w.Put("~#" + untilCounted + "!]~^")
			w.at(countScope, "#")
		})
	}
	w.at(countScope, "^")
}
