package bf

import (
	"strings"

	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// plainDialect reports whether the source is Brainfuck as the hub means it.
func plainDialect(src *lang.Source) bool {
	return src.Dialect.Cell <= 8 && (src.Dialect.EOF == interp.EOFZero || !strings.Contains(src.File.Tree.(*grammar.BFTree).Commands(), ","))
}

// A bfReader reads commands as they stand, but for runs. A node's position is
// the index of its first command.
type bfReader struct {
	hub.Builder
	program *hub.Program
	eof     interp.EOF
	stride  int64
	next    int32 // the index of the next command
}

func readBF(src *lang.Source) (*hub.Program, error) {
	tree := src.File.Tree.(*grammar.BFTree)
	r := bfReader{program: &hub.Program{Model: hub.Model(max(src.Dialect.Cell, 8))}, eof: src.Dialect.EOF, stride: 1}
	if r.eof == interp.EOFKeep && strings.Contains(tree.Commands(), ",") {
		r.stride = 2
	}
	r.items(tree.Items)
	return r.Finish(r.program)
}

func (r *bfReader) items(items []grammar.BFItem) {
	for i := 0; i < len(items) && !r.Full(); i++ {
		if items[i].Loop == nil {
			r.pieces(items[i].Pieces.List)
			continue
		}
		r.Pos, r.next = r.next, r.next+1
		r.Block(hub.While, func() { r.items(items[i].Loop.Body) })
		r.next++
		if loop := &r.Body[len(r.Body)-1]; len(loop.Body) == 1 && loop.Body[0].Kind == hub.Add && loop.Body[0].N == -1 {
			loop.Kind, loop.Body = hub.Set, nil
			r.Count--
		}
	}
}

func (r *bfReader) pieces(pieces []grammar.Piece) {
	var last byte
	for _, piece := range pieces {
		for i := 0; i < len(piece.Text) && !piece.Comment && !r.Full(); i++ {
			if c := piece.Text[i]; c > ' ' {
				r.command(c, c == last)
				last, r.next = c, r.next+1
			}
		}
	}
}

// command adds a node, or lengthens the last one if the command repeats it.
func (r *bfReader) command(c byte, repeats bool) {
	kind, unit := hub.Add, int64(1)
	r.Pos = r.next
	switch c {
	case '.':
		r.Op(hub.WriteByte, 0)
		return
	case ',':
		r.readByte(r.eof)
		if r.eof != interp.EOFZero {
			r.program.Assume(hub.Condition{Kind: hub.NoNULRead, Pos: r.Pos})
		}
		return
	case '-':
		unit = -1
	case '>':
		kind, unit = hub.Move, r.stride
	case '<':
		kind, unit = hub.Move, -r.stride
	}
	if repeats {
		r.Body[len(r.Body)-1].N += unit
	} else {
		r.Op(kind, unit)
	}
}

// readByte builds the other end-of-input modes on the hub's. To keep the cell,
// it reads into a spare one beside it.
func (r *bfReader) readByte(eof interp.EOF) {
	switch eof {
	case interp.EOFZero:
		r.Op(hub.ReadByte, 0)
	case interp.EOFMinus1:
		r.Op(hub.ReadByte, 0)
		r.Block(hub.IfZero, func() { r.Op(hub.Add, -1) })
	case interp.EOFKeep:
		r.Beside(1, func() {
			r.Op(hub.ReadByte, 0)
			r.Block(hub.While, func() {
				r.Beside(-1, func() { r.Op(hub.Set, 0) })
				r.Block(hub.While, func() {
					r.Op(hub.Add, -1)
					r.Beside(-1, func() { r.Op(hub.Add, 1) })
				})
			})
		})
	}
}
