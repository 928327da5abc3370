package pf

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"esokit/internal/diag"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// passes are the steps of write, in order.
var passes = []hub.Pass[*writer]{
	// Most programs stop here, before any time goes into preparing them.
	{Name: "check ring", Run: (*writer).checkRing},
	{Name: "prepare", Run: (*writer).prepare},
	// This needs the value of each byte, which preparing has found.
	{Name: "spell lines", Run: (*writer).spellLines},
	{Name: "spell ring", Run: (*writer).spellRing},
}

// A writer is the state of one call of write.
type writer struct {
	hub.Unit
	speller
	marker *lang.Marker
	remark lang.Remark
}

// write takes only a program on a ring, which came from pythonf--k. It has the form
// that [read] describes.
func write(p *hub.Program, opts lang.WriteOptions) (*lang.Draft, error) {
	w := &writer{Unit: hub.Unit{Program: p}, marker: opts.Marker}
	hub.RunPasses("pf", passes, w)
	if w.Err != nil {
		return nil, w.Err
	}
	return w.draft(w.Program, w.remark)
}

func (w *writer) checkRing() {
	if w.Program.First(hub.WriteRing) == nil {
		w.Err = &lang.Obstacle{Pos: hub.FirstPos(w.Program, hub.Kind.IsBlock), What: "cannot compute with what it reads or stores"}
	}
}

// prepare simplifies and analyses the program; see [hub.Prepare].
func (w *writer) prepare() { w.Program = hub.Prepare(w.Program, hub.Characters) }

// spellLines writes the lines that the program prints, and takes their nodes out of it.
//
//	Set 'a'; WriteByte; Set '\n'; WriteByte; Set 0; Paste; WriteRing   =>   _a   and   Paste; WriteRing
func (w *writer) spellLines() {
	var text []byte
	ring := w.Program.Body
	for i, n := range w.Program.Body {
		if n.Kind == hub.WriteByte {
			text = append(text, byte(n.In.Lo))
			ring = w.Program.Body[i+1:]
		}
	}
	if len(text) == 0 {
		return
	}
	if rest := w.printLines(text, isLine); len(rest) > 0 {
		w.Err = &lang.Obstacle{Pos: -1, What: "prints only whole lines before its memory"}
		return
	}
	for line := range bytes.Lines(text) {
		if !isPortableLine(line[:len(line)-1]) {
			w.remark = lang.Remark{Code: diag.LinesMayDiffer, Message: "the author's interpreter may print some of these lines differently"}
			break
		}
	}

	// Those nodes leave a newline in the first cell, and "_" leaves 0 there.
	switch {
	case ring[0].Kind != hub.Set:
		ring = slices.Concat([]hub.Node{hub.Op(hub.Set, '\n')}, ring)
	case ring[0].N == 0:
		ring = ring[1:]
	}
	w.Program.Body = ring
}

// isLine reports whether "_" can hold a text at all.
func isLine(text []byte) bool {
	return len(text) > 0 && utf8.Valid(text) && !bytes.ContainsAny(text, "\r\x00")
}

// spellRing writes a line for each node that is left. It relies on a WriteRing being the last.
//
//	Rewind; Turn 3; Paste; WriteRing 1   =>   ,3   /   .
func (w *writer) spellRing() {
	body := w.Program.Body
	for i := 0; i < len(body); i++ {
		n := &body[i]
		w.marker.Start(w.lines, n)
		switch n.Kind {
		case hub.Set:
			w.store(byte(n.N))
		case hub.Turn:
			if n.N > 0 {
				w.numbered(">", n.N)
			} else {
				w.numbered("<", -n.N)
			}
		case hub.Rewind:
			var cell int64
			if body[i+1].Kind == hub.Turn {
				i++
				cell = (body[i].N + hub.RingSize) % hub.RingSize
			}
			w.numbered(",", cell)
		case hub.Wipe:
			w.line("!")
		case hub.Paste:
			w.line("/")
		case hub.Stash:
			w.numbered(".", nextPeriod(body[i:]))
		case hub.Unstash:
			w.line(`\`)
		case hub.WriteRing:
			w.numbered(".", n.N)
		}
	}
}

// nextPeriod returns the period of the first Unstash, or 1. The hub keeps it there,
// and pythonf--k gives it to the "." before.
func nextPeriod(nodes []hub.Node) int64 {
	for _, n := range nodes {
		if n.Kind == hub.Unstash {
			return n.N
		}
	}
	return 1
}
