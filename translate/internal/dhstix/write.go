package dhstix

import (
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// passes are the steps of write, in order. Each but the first may meet an obstacle.
// The user is told of only one, so the order is also that of their importance.
var passes = []hub.Pass[*writer]{
	{Name: "prepare", Run: (*writer).prepare},
	{Name: "check input", Run: (*writer).checkInput},
	{Name: "spell", Run: (*writer).spell},
	{Name: "check output", Run: (*writer).checkOutput},
	{Name: "check tape", Run: (*writer).checkTape},
}

// A writer is the state of one call of write.
type writer struct {
	hub.Unit
	opts       lang.WriteOptions
	needsCodec bool // dhstix cannot have one
	code       speller
}

func write(p *hub.Program, opts lang.WriteOptions) (*lang.Draft, error) {
	w := &writer{Unit: hub.Unit{Program: p}, opts: opts}
	hub.RunPasses("dhstix", passes, w)
	if w.Err != nil {
		return nil, w.Err
	}
	text, err := w.code.Result()
	if err != nil {
		return nil, &lang.Obstacle{Pos: -1, What: "needs too many commands for these constants"}
	}
	return &lang.Draft{Tree: &grammar.DhstixTree{Text: text}, From: w.Program}, nil
}

// prepare simplifies and analyses the program; see [hub.PrepareFor].
func (w *writer) prepare() {
	w.Program, w.needsCodec = hub.PrepareFor(w.Program, hub.OfCharacters, w.opts.Unicode)
}

func (w *writer) checkInput() {
	if n := w.Program.First(hub.ReadByte, hub.ReadChar, hub.Paste); n != nil {
		w.Err = obstacleAt(n, "reads only numbers")
	}
}

// spell writes the commands. It relies on each node's In and Wraps, and on Span.
//
//	ReadNumber; DoWhile{Add -1; WriteNumber}   =>   i|-p|
func (w *writer) spell() {
	p, s := w.Program, &w.code
	s.Twice(w.opts.Marker, func() {
		s.at = 0
		s.free = p.Span.Hi + 1
		s.tracked = p.Span.Bounded() && p.First(hub.Left) == nil
		s.body(p.Body)
	})
	w.Err = s.obstacle
}

func (w *writer) checkOutput() {
	if n := w.Program.First(hub.WriteByte); n != nil && (w.needsCodec || w.Program.Broken()) {
		w.Err = obstacleAt(n, "prints whole characters, and these bytes are not ASCII")
	}
}

func (w *writer) checkTape() {
	if n := w.Program.Find(hub.MayGrowTape); n != nil && !w.Program.Floored {
		w.Err = obstacleAt(n, "has a tape that ends on the left, and this may go past it")
	}
}

func obstacleAt(n *hub.Node, what string) error { return &lang.Obstacle{Pos: n.Pos, What: what} }
