package lang

import (
	"slices"

	"esokit/translate/internal/hub"
)

// A Mark ties a command of a translation, and those up to the next mark, to a node
// of the hub. Comments and source maps are both placed by marks.
type Mark struct {
	// At is the index of the command in the translation.
	At int32
	// Source is the node's position. Package outline replaces it by the index of a
	// command of the source.
	Source int32
	// Kind and Routine are those of the node.
	Kind, Routine hub.Kind
	// Closes says that the command is the first after the node's body.
	Closes bool
	// Last says that no later command of the source was merged into the node.
	Last bool
}

// A Marker collects the marks of a writer. A nil one collects none, so a writer
// need not test for nil. A body is written like this:
//
//	block := marker.Block()
//	for i := range nodes {
//		marker.Start(commandsSoFar, &nodes[i])
//		write(&nodes[i])
//	}
//	marker.End(commandsSoFar, block)
type Marker struct {
	Marks []Mark
	node  *hub.Node // the one being written
}

// Start says that the code for a node starts at the command with an index.
func (m *Marker) Start(at int, n *hub.Node) {
	if m == nil {
		return
	}
	m.Marks = append(WithRoom(m.Marks), Mark{At: int32(at), Source: n.Pos, Kind: n.Kind, Routine: n.Routine})
	m.node = n
}

// Block returns the node being written, to be given to End after its body. Before
// the first node it returns nil.
func (m *Marker) Block() *hub.Node {
	if m == nil {
		return nil
	}
	return m.node
}

// End says that the command with an index is the first after the body of a block.
// It does nothing for a nil block.
func (m *Marker) End(at int, block *hub.Node) {
	if m == nil || block == nil {
		return
	}
	m.Start(at, block)
	m.Marks[len(m.Marks)-1].Closes = true
}

// AtEnd reports whether the last mark is from End.
func (m *Marker) AtEnd() bool {
	return m != nil && len(m.Marks) > 0 && m.Marks[len(m.Marks)-1].Closes
}

// Take returns the marks and empties the marker, which then no longer keeps the
// hub program in memory.
func (m *Marker) Take() []Mark {
	if m == nil {
		return nil
	}
	marks := m.Marks
	*m = Marker{}
	return marks
}

// WithRoom returns a list with room for one more element, and doubles it if it is
// full. append alone grows a long list by quarters, and so leaves four times its
// size as garbage.
func WithRoom[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
}
