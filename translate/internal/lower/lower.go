// Package lower rewrites the hub in terms of what a target machine has.
//
// Where a machine lacks something, each cell of the program becomes a frame of
// machine cells: a word that holds the value, and scratch cells beside it.
//
//	... | scratch ... word ... | scratch ... word ... | ...
//	                  ^ origin
//
// Every operation is a template that starts and ends at its frame's origin,
// with all scratch cells 0. A frame has only the cells that its program needs,
// so a program that fits the machine passes through unchanged.
//
// It may use hub, lift and internal/limit.
package lower

import "esokit/translate/internal/hub"

// passes are the steps of [To], in order.
var passes = []hub.Pass[*lowering]{
	// Every choice below rests on the ranges that this finds.
	{Name: "prepare", Run: (*lowering).prepare},
	// A length may need a wide word and an emptiness test never does, so this comes
	// before the choice of the word.
	{Name: "prefer NonEmpty", If: (*lowering).lacksStacks, Run: (*lowering).preferNonEmpty},
	{Name: "choose word", Run: (*lowering).chooseWord},
	{Name: "narrow", If: (*lowering).changesModel, Run: (*lowering).narrow},
	// Narrowing prepares the program again, which may drop what needed a cell.
	{Name: "choose frame", Run: (*lowering).chooseFrame},
	{Name: "expand", Run: (*lowering).expand},
	// The templates read and write bytes too, so this comes after them.
	{Name: "transcode", If: (*lowering).needsTranscoding, Run: (*lowering).transcode},
}

// To returns source as a program that uses only what the machine has, and
// the prepared program from which that was made. Both have the conditions.
// With unicode, bytes and characters are bridged by a codec.
func To(source *hub.Program, m Machine, unicode bool) (low, prepared *hub.Program, err error) {
	s := &lowering{Unit: hub.Unit{Program: source}, machine: m, unicode: unicode}
	// Whoever needed wide cells for the source may well run the result with them too.
	s.anyCell = m == Bytes && source.Model > hub.Byte && source.First(hub.ReadChar, hub.WriteChar) == nil
	hub.RunPasses("lower", passes, s)
	if s.Err != nil {
		return nil, nil, s.Err
	}
	if s.withLengths != nil {
		s.withLengths.Conditions = s.prepared.Conditions
		return s.Program, s.withLengths, nil
	}
	return s.Program, s.prepared, nil
}

// A lowering is the state of one call of [To].
type lowering struct {
	hub.Unit
	machine Machine
	unicode bool
	anyCell bool // see [layout]
	codec   bool // bytes and characters meet, and not only in ASCII
	layout  layout
	// prepared is the program just before it was expanded.
	prepared *hub.Program
	// withLengths is the program before it got a NonEmpty, if it did. Only lowering
	// knows that operation, so the caller gets this as the prepared program.
	withLengths *hub.Program
}

// prepare simplifies and analyses the program; see [hub.PrepareFor].
func (s *lowering) prepare() {
	s.Program, s.codec = hub.PrepareFor(s.Program, s.machine.console(), s.unicode)
}

func (s *lowering) lacksStacks() bool { return s.machine != Counters }

// preferNonEmpty asks only whether a stack is empty, where that will do. On a tape,
// a stack's length takes a counter of its own.
//
//	Len; If{b}   =>   NonEmpty; If{b}
func (s *lowering) preferNonEmpty() {
	if p := hub.PreferNonEmpty(s.Program); p != nil {
		s.withLengths = s.Program
		s.Program = p
		s.prepare()
	}
}

// chooseWord decides how the machine keeps one value. It relies on Seen, and
// changes no node.
//
//	Seen 0..300, on Bytes   =>   a word of two limbs
func (s *lowering) chooseWord() {
	s.layout = choose(s.Program, s.machine)
	s.layout.codec = s.codec && s.machine == Bytes
	s.layout.anyCell = s.anyCell
}

func (s *lowering) changesModel() bool {
	return s.layout.wraps(s.Program) && s.layout.model() != s.Program.Model
}

// narrow gives the program cells that wrap as its word does. That keeps its meaning,
// because the word was chosen so that no value in Seen wraps to 0.
//
//	integers: Set 256; WriteByte   =>   8 bits: WriteByte
func (s *lowering) narrow() {
	text := hub.ASCII
	if s.codec || s.Program.First(s.machine.reading()) != nil {
		text = hub.Characters
	}
	narrowed := *s.Program
	narrowed.Model = s.layout.model()
	s.Program = hub.Prepare(&narrowed, text)
}

// chooseFrame decides which cells a frame needs beside its word. It changes no node.
//
//	a program with Left   =>   a cell that marks the first frame
func (s *lowering) chooseFrame() {
	l, p := &s.layout, s.Program
	isLongAdd := func(n *hub.Node) bool { return n.Kind == hub.Add && hub.Abs(n.N) > maxCount }
	l.longAdds = l.digits > 0 && p.Find(isLongAdd) != nil
	l.edge = p.First(hub.Left) != nil
	if s.lacksStacks() {
		l.stacks = p.Stacks()
	}
	l.stackForm = chooseStackForm(*l, p)
	l.ring = chooseShape(p)
}

// expand replaces each node by its template. It relies on each node's In to pick
// a short one.
//
//	Move 1; Set 2, on Bytes, in frames of 3 cells   =>   Move 3; Set 0; Add 2
func (s *lowering) expand() {
	p := s.Program
	f := expandShortest(s.layout, p)
	if f.full() {
		s.Err = hub.ErrTooLarge
		return
	}
	low := &hub.Program{Body: f.nodes, Floored: p.Floored, Conditions: p.Conditions, Trace: p.Trace}
	switch {
	case !p.Floored:
		low.Span = hub.Any
	case p.Span.Hi >= 1<<32 || s.layout.ring != noRing: // as good as no bound
		low.Span = hub.Naturals
	default:
		// Stacks have a row before their values, and look at two past them.
		frames, rows := p.Span.Hi+1, p.Deepest+3
		low.Span.Hi = frames*int64(f.stride) + rows*int64(f.row()) - 1
	}
	s.prepared = p
	s.Program = low
}

// needsTranscoding reports whether a program of bytes meets a console of characters.
// For the opposite case, the codec is part of the templates.
func (s *lowering) needsTranscoding() bool { return s.codec && s.machine != Bytes }

func (s *lowering) transcode() { s.Err = transcode(s.Program) }
