package translate

import (
	"slices"
	"sort"

	"esokit/translate/internal/hub"
)

// A mark ties a command of a translation, and those up to the next mark, to the
// source. Comments and source maps are both placed by marks.
type mark struct {
	at int32 // the index of the command
	// source is the position of the node that it was written for. Once the marks
	// are resolved, it is the index of a command of the source.
	source int32
	kind   hub.Kind
	// routine is the operation whose library routine the node is part of, or 0.
	routine hub.Kind
	// closes says that the command starts the end of a block, after its body.
	closes bool
	// last says that no later command of the source was merged into the node.
	last bool
}

// A marker collects the marks of a writer. A nil one collects none.
type marker struct {
	marks []mark
	node  *hub.Node // the one being written
}

// start marks the command with an index as the first for a node.
func (m *marker) start(at int, n *hub.Node) {
	if m != nil {
		m.marks, m.node = append(roomy(m.marks), mark{at: int32(at), source: n.Pos, kind: n.Kind, routine: n.Routine}), n
	}
}

// block returns the node being written, to be given to end after its body.
func (m *marker) block() *hub.Node {
	if m == nil {
		return nil
	}
	return m.node
}

// end marks a command as the first after the body of a block, unless that is nil.
func (m *marker) end(at int, block *hub.Node) {
	if m != nil && block != nil {
		m.start(at, block)
		m.marks[len(m.marks)-1].closes = true
	}
}

func (m *marker) reset() {
	if m != nil {
		*m = marker{}
	}
}

// atEnd reports whether the last mark is for the end of a block.
func (m *marker) atEnd() bool { return m != nil && len(m.marks) > 0 && m.marks[len(m.marks)-1].closes }

// resolve turns positions into the source's commands. A node has no position for
// its end, which is the first command after its body that can end it.
func (o *outline) resolve(marks []mark) {
	for i := range marks {
		if marks[i].source >= 0 {
			marks[i].source = o.index(marks[i].source)
		} else if i > 0 {
			marks[i].source = marks[i-1].source
		} else {
			marks[i].source = 0
		}
	}
	next := int32(len(o.commands)) // the source of the next mark that closes nothing
	limits := make([]int32, len(marks))
	for i, m := range slices.Backward(marks) {
		limits[i] = next
		if !m.closes {
			next = m.source
		}
	}
	for i := 1; i < len(marks); i++ {
		if m, before := &marks[i], marks[i-1].source; m.closes {
			end, ok := o.closer(m.source, before+1, limits[i])
			if !ok {
				end = before
			}
			m.source = end
		}
	}
}

// inOrder returns as many marks as possible whose sources are in order too. A
// pass may have moved the code of the others.
func inOrder(marks []mark) []mark {
	var ends []int32 // of the best run of each length
	before := make([]int32, len(marks))
	for i, m := range marks {
		n := len(ends)
		if n > 0 && marks[ends[n-1]].source > m.source {
			n = sort.Search(n, func(k int) bool { return marks[ends[k]].source > m.source })
		}
		if n > 0 {
			before[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, 0)
		}
		ends[n] = int32(i)
	}
	run := make([]mark, len(ends))
	for k, i := len(ends)-1, int32(0); k >= 0; k, i = k-1, before[i] {
		if k == len(ends)-1 {
			i = ends[k]
		}
		run[k] = marks[i]
	}
	return run
}

// absorbs reports whether a pass may have merged later commands into a mark's node.
func (m mark) absorbs() bool { return !m.closes && !m.last && !m.kind.IsRead() && !m.kind.IsWrite() }
