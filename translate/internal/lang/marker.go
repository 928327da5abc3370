package lang

import (
	"slices"

	"esokit/translate/internal/hub"
)

// WithRoom doubles a list that is full. append alone grows a long one by quarters,
// and leaves four times its size behind.
func WithRoom[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
}

// A Mark ties a command of a translation, and those up to the next mark, to the
// Source. Comments and source maps are both placed by marks.
type Mark struct {
	At int32 // the index of the command
	// Source is the position of the node that it was written for. Once the marks
	// are resolved, it is the index of a command of the source.
	Source int32
	Kind   hub.Kind
	// Routine is the operation whose library routine the node is part of, or 0.
	Routine hub.Kind
	// Closes says that the command starts the end of a block, after its body.
	Closes bool
	// Last says that no later command of the source was merged into the node.
	Last bool
}

// A Marker collects the marks of a writer. A nil one collects none.
type Marker struct {
	Marks []Mark
	node  *hub.Node // the one being written
}

// Start marks the command with an index as the first for a node.
func (m *Marker) Start(at int, n *hub.Node) {
	if m != nil {
		m.Marks, m.node = append(WithRoom(m.Marks), Mark{At: int32(at), Source: n.Pos, Kind: n.Kind, Routine: n.Routine}), n
	}
}

// Block returns the node being written, to be given to end after its body.
func (m *Marker) Block() *hub.Node {
	if m == nil {
		return nil
	}
	return m.node
}

// End marks a command as the first after the body of a block, unless that is nil.
func (m *Marker) End(at int, block *hub.Node) {
	if m != nil && block != nil {
		m.Start(at, block)
		m.Marks[len(m.Marks)-1].Closes = true
	}
}

func (m *Marker) Reset() {
	if m != nil {
		*m = Marker{}
	}
}

// AtEnd reports whether the last mark is for the end of a block.
func (m *Marker) AtEnd() bool { return m != nil && len(m.Marks) > 0 && m.Marks[len(m.Marks)-1].Closes }

// Absorbs reports whether a pass may have merged later commands into a mark's node.
func (m Mark) Absorbs() bool { return !m.Closes && !m.Last && !m.Kind.IsRead() && !m.Kind.IsWrite() }
