package bf

import (
	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A reader gives each command a node, but only one to a run such as "+++", and a Set
// to "[-]". A node's position is the index of its first command.
type reader struct {
	hub.Builder
	program *hub.Program
	eof     interp.EOF
	stride  int64 // the hub's cells for each of the source's
	next    int32 // the index of the next command
}

func read(src *lang.Source) (*hub.Program, error) {
	r := reader{program: &hub.Program{Model: hub.Model(max(src.Dialect.Cell, 8))}, eof: src.Dialect.EOF, stride: 1}
	if r.eof == interp.EOFKeep && reads(src) {
		r.stride = 2 // for readByte's spare cell
	}
	r.items(treeOf(src).Items)
	return r.Finish(r.program)
}

func (r *reader) items(items []grammar.BFItem) {
	for i := 0; i < len(items) && !r.Full(); i++ {
		if loop := items[i].Loop; loop != nil {
			r.loop(loop)
		} else {
			r.pieces(items[i].Pieces.List)
		}
	}
}

func (r *reader) loop(loop *grammar.BFLoop) {
	r.Pos = r.next
	r.next++
	r.Block(hub.While, func() { r.items(loop.Body) })
	r.next++

	n := &r.Body[len(r.Body)-1]
	if len(n.Body) == 1 && n.Body[0].Kind == hub.Add && n.Body[0].N == -1 {
		n.Kind = hub.Set
		n.Body = nil
		r.Count--
	}
}

func (r *reader) pieces(pieces []grammar.Piece) {
	var last byte
	for _, piece := range pieces {
		if piece.Comment {
			continue
		}
		for i := 0; i < len(piece.Text) && !r.Full(); i++ {
			if c := piece.Text[i]; c > ' ' {
				r.command(c, c == last)
				last = c
				r.next++
			}
		}
	}
}

// command reads any command but a bracket. repeats says that the one before was the same.
func (r *reader) command(c byte, repeats bool) {
	r.Pos = r.next
	switch c {
	case '+':
		r.step(hub.Add, 1, repeats)
	case '-':
		r.step(hub.Add, -1, repeats)
	case '>':
		r.step(hub.Move, r.stride, repeats)
	case '<':
		r.step(hub.Move, -r.stride, repeats)
	case '.':
		r.Op(hub.WriteByte, 0)
	case ',':
		r.readByte()
	}
}

// step adds a node, or lengthens the last one.
func (r *reader) step(kind hub.Kind, by int64, repeats bool) {
	if repeats {
		r.Body[len(r.Body)-1].N += by
	} else {
		r.Op(kind, by)
	}
}

// readByte reads a ",". The hub's ReadByte stores 0 at the end of input, and the
// other modes are built on that, so they take a NUL in the input for its end.
func (r *reader) readByte() {
	if r.eof != interp.EOFZero {
		r.program.Assume(hub.Condition{Kind: hub.NoNULRead, Pos: r.Pos})
	}
	switch r.eof {
	case interp.EOFZero:
		r.Op(hub.ReadByte, 0)
	case interp.EOFMinus1:
		r.Op(hub.ReadByte, 0)
		r.Block(hub.IfZero, func() { r.Op(hub.Add, -1) })
	case interp.EOFKeep:
		// Read into a spare cell, and move that over unless it is 0: >,[<[-]>[-<+>]]<
		r.Beside(1, func() {
			r.Op(hub.ReadByte, 0)
			r.Block(hub.While, func() {
				r.Set(-1, 0)
				r.Block(hub.While, func() {
					r.Op(hub.Add, -1)
					r.Beside(-1, func() { r.Op(hub.Add, 1) })
				})
			})
		})
	}
}
