package aspl

import (
	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

// passes are the steps of [write], in order. Those for programs of bytes save guards
// and biases, which wrap.go explains.
var passes = []hub.Pass[*writing]{
	{Name: "lower", Run: (*writing).lower},
	// A needless loop leaves no trace in the text. To be lifted, the program must be
	// what analysis makes of it without that loop, so it is lowered again.
	{If: (*writing).hasNeedlessLoops, Repeat: []hub.Pass[*writing]{
		{Name: "inline loops", Run: (*writing).inlineLoops},
		{Name: "lower", Run: (*writing).lower},
	}},
	{Name: "restore findings", If: (*writing).hasBytes, Run: (*writing).restoreFindings},
	// After this a cell may leave the range of a byte, so no analysis may follow.
	{Name: "wrap late", If: (*writing).hasBytes, Run: (*writing).wrapLate},
	// Only the guards that are left by now are worth a loop.
	{Name: "roll additions", If: (*writing).hasBytes, Run: (*writing).rollAdds},
	{Name: "place on tape", Run: (*writing).placeOnTape},
	// The plan is kept by the address of each node, so none may change later.
	{Name: "plan biases", If: (*writing).hasBytes, Run: (*writing).planBiases},
	{Name: "spell", Run: (*writing).spell},
}

// maxInlinings bounds how often a program is lowered again.
const maxInlinings = 3

func write(p *hub.Program, options lang.WriteOptions) (*lang.Draft, error) {
	s := &writing{Unit: hub.Unit{Program: p}, unicode: options.Unicode}
	s.writer.marker = options.Marker
	hub.RunPasses("aspl", passes, s)
	if s.Err != nil {
		return nil, s.Err
	}
	return &lang.Draft{Tree: &grammar.AsPLTree{Items: s.writer.items}, From: s.prepared}, nil
}

// A writing is the state of one call of [write].
type writing struct {
	hub.Unit
	unicode   bool
	prepared  *hub.Program // from which Program was lowered
	inlinings int
	writer    writer
}

// lower leaves only what AsPL's cells can do; see [lower.Integers].
func (s *writing) lower() {
	s.Program, s.prepared, s.Err = lower.To(s.Program, lower.Integers, s.unicode)
	if s.Err == nil {
		s.writer.bytes = s.prepared.Model == hub.Byte && hub.Equal(s.Program.Body, s.prepared.Body)
	}
}

func (s *writing) hasBytes() bool { return s.writer.bytes }

func (s *writing) hasNeedlessLoops() bool {
	return s.hasBytes() && s.inlinings < maxInlinings && s.prepared.Find(isNeedless) != nil
}

func (s *writing) inlineLoops() {
	s.inlinings++
	s.Program = s.prepared
	s.Program.Body = inlineLoops(nil, s.Program.Body)
}

// restoreFindings goes back to a copy of the prepared nodes. Lowering has kept the
// operations of a program of bytes, but not all that analysis found.
//
//	While{b}   =>   While{b}, once
func (s *writing) restoreFindings() { s.Program.Body = hub.Clone(s.prepared.Body) }

func (s *writing) wrapLate() { wrapLate(s.Program.Body) }

func (s *writing) rollAdds() {
	// A counter may lie past the program's own cells, unless that could make a
	// program outgrow the tape that would otherwise fit.
	p := s.Program
	r := roller{mayExtend: mayOutgrowTape(p) || p.Span.Hi+maxCounterDistance < tapeCells-startCell}
	p.Body = r.rollAdds(p.Body, nil)
}

// placeOnTape starts a program at cell 0 if it needs the room, and adds a condition
// if even that may not be enough. It relies on Span.
//
//	b, with Span 0..700   =>   Move -500; b
func (s *writing) placeOnTape() {
	p := s.Program
	s.writer.shifted = p.Floored && p.Span.Hi >= tapeCells-startCell
	if s.writer.shifted {
		p.Body = hub.Shifted(p.Body, -startCell)
	}
	if mayOutgrowTape(p) {
		pos := int32(-1)
		if n := s.prepared.Find(hub.MayGrowTape); n != nil {
			pos = n.Pos
		}
		s.prepared.Assume(hub.Condition{Kind: hub.TapeFits, Pos: pos})
		p.Conditions = s.prepared.Conditions
	}
}

func mayOutgrowTape(p *hub.Program) bool { return !p.Floored || p.Span.Hi >= tapeCells }

func (s *writing) planBiases() { s.writer.choices = planBiases(s.Program.Body, s.writer.shifted) }

// spell turns the nodes into items. It relies on In, Wraps and Once to pick each template.
//
//	ReadChar; DoWhile{WriteChar; Move 1}   =>   s B: c>[j,B]
func (s *writing) spell() {
	s.writer.body(s.Program.Body)
	if s.writer.label() > limit.Items {
		s.Err = hub.ErrTooLarge
	}
	s.writer.placeMarks()
}
