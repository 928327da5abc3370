package pipe

import (
	"bytes"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

// passes are the steps of [write], in order. Only the first changes a node.
var passes = []hub.Pass[*writing]{
	{Name: "lower", Run: (*writing).lower},
	{Name: "check NUL", Run: (*writing).checkNUL},
	// What this finds is kept by the address of each node, so none may change later.
	{Name: "find zeros", Run: (*writing).findZeros},
	// The scopes open before the code that uses them, and the zeros decide which do.
	{Name: "find scopes", Run: (*writing).findScopes},
	{Name: "spell", Run: (*writing).spell},
}

func write(p *hub.Program, options lang.WriteOptions) (*lang.Draft, error) {
	s := &writing{Unit: hub.Unit{Program: p}, options: options}
	hub.RunPasses("pipe", passes, s)
	if s.Err != nil {
		return nil, s.Err
	}
	return &lang.Draft{Tree: treeOf(s.code), From: s.prepared}, nil
}

// A writing is the state of one call of [write].
type writing struct {
	hub.Unit
	options  lang.WriteOptions
	prepared *hub.Program // from which Program was lowered
	writer   writer
	code     *grammar.Pieces
}

// lower leaves only what Pipe's register and stacks can do; see [lower.Counters].
func (s *writing) lower() {
	s.Program, s.prepared, s.Err = lower.To(s.Program, lower.Counters, s.options.Unicode)
}

// checkNUL adds a condition if the program may write a NUL, for which Pipe prints
// nothing. It relies on In.
//
//	WriteByte, in 0..255   =>   assumes NoNULWritten
func (s *writing) checkNUL() {
	if n := firstNUL(s.prepared.Body); n != nil {
		broken := bytes.IndexByte(s.prepared.Output, 0) >= 0
		s.prepared.Assume(hub.Condition{Kind: hub.NoNULWritten, Pos: n.Pos, Broken: broken})
		s.Program.Conditions = s.prepared.Conditions
	}
}

// findZeros finds the cells that are 0. To add to one of them takes no loop and no
// check for wrapping.
func (s *writing) findZeros() { s.writer.zeros = hub.FindZeros(s.Program.Body) }

// findScopes goes through the templates without keeping their text, to learn which
// scopes they use.
func (s *writing) findScopes() {
	w := &s.writer
	w.Measuring = true
	w.body(s.Program.Body)
	w.Size = 0
	if w.usesByteScope { // [openByteScope] fills the byte scope from one further out
		w.outermost = max(w.outermost, countScope)
	}
}

// spell turns the nodes into text. It relies on In and Wraps to pick each template.
//
//	ReadChar; While{WriteChar; Move 1}   =>   (<?[>~#^?])
func (s *writing) spell() {
	s.writer.Twice(s.options.Marker, func() { s.writer.program(s.Program.Body) })
	s.code, s.Err = s.writer.Pieces()
}

func treeOf(code *grammar.Pieces) *grammar.PipeTree {
	return &grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: code}}}
}

// firstNUL returns the first node that may write a NUL, or nil.
func firstNUL(body []hub.Node) *hub.Node {
	for i := range body {
		n := &body[i]
		if mayWriteNUL(n) {
			return n
		}
		if isGuardedWrite(n) {
			continue
		}
		if inner := firstNUL(n.Body); inner != nil {
			return inner
		}
	}
	return nil
}

func mayWriteNUL(n *hub.Node) bool {
	switch n.Kind {
	case hub.WriteChar:
		return n.In.Has(0)
	case hub.WriteByte:
		return !n.In.Within(hub.Range{Lo: 1, Hi: 0xff})
	}
	return n.Kind == hub.WriteRing
}
