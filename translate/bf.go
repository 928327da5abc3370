package translate

import (
	"iter"
	"strings"

	"esokit/format"
	"esokit/grammar"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lower"
)

var brainfuck = language{
	read: readBF, guess: guessBF, skips: skipsInBF,
	codes: hub.Range{Lo: 0, Hi: 1<<21 - 1}, // four bytes of UTF-8 carry 21 bits
	write: writeBF, writePrinter: printInBF, layOut: layOutBF, keepsOwn: true,
}

// plainDialect reports whether the source is Brainfuck as the hub means it.
func (j *job) plainDialect() bool {
	return j.Dialect.Cell <= 8 && (j.Dialect.EOF == interp.EOFZero || !strings.Contains(j.file.Tree.(*grammar.BFTree).Commands(), ","))
}

// skipsInBF reports whether a loop after these commands never runs, because it
// follows another loop or nothing has changed a cell.
func skipsInBF(before []sourceCommand) bool {
	last := len(before) - 1
	for last >= 0 && before[last].op == '.' {
		last--
	}
	return last < 0 || before[last].op == ']'
}

func layOutBF(tree grammar.Tree, sections []section, _ format.Options) (grammar.Tree, error) {
	item := &tree.(*grammar.BFTree).Items[0]
	item.Pieces = commentedPieces(item.Pieces.List[0].Text, sections)
	return tree, nil
}

// A bfReader reads commands as they stand, but for runs. A node's position is
// the index of its first command.
type bfReader struct {
	treeBuilder
	program *hub.Program
	eof     interp.EOF
	stride  int64
	next    int32 // the index of the next command
}

func readBF(j *job) (*hub.Program, error) {
	tree := j.file.Tree.(*grammar.BFTree)
	r := bfReader{program: &hub.Program{Model: hub.Model(max(j.Dialect.Cell, 8))}, eof: j.Dialect.EOF, stride: 1}
	if r.eof == interp.EOFKeep && strings.Contains(tree.Commands(), ",") {
		r.stride = 2
	}
	r.items(tree.Items)
	return r.finish(r.program)
}

func (r *bfReader) items(items []grammar.BFItem) {
	for i := 0; i < len(items) && !r.full(); i++ {
		if items[i].Loop == nil {
			r.pieces(items[i].Pieces.List)
			continue
		}
		r.pos, r.next = r.next, r.next+1
		r.block(hub.While, func() { r.items(items[i].Loop.Body) })
		r.next++
		if loop := &r.body[len(r.body)-1]; len(loop.Body) == 1 && loop.Body[0].Kind == hub.Add && loop.Body[0].N == -1 {
			loop.Kind, loop.Body = hub.Set, nil
			r.count--
		}
	}
}

func (r *bfReader) pieces(pieces []grammar.Piece) {
	var last byte
	for _, piece := range pieces {
		for i := 0; i < len(piece.Text) && !piece.Comment && !r.full(); i++ {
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
	r.pos = r.next
	switch c {
	case '.':
		r.op(hub.WriteByte, 0)
		return
	case ',':
		r.readByte(r.eof)
		if r.eof != interp.EOFZero {
			r.program.Assume(hub.Condition{Kind: hub.NoNULRead, Pos: r.pos})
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
		r.body[len(r.body)-1].N += unit
	} else {
		r.op(kind, unit)
	}
}

// readByte builds the other end-of-input modes on the hub's. To keep the cell,
// it reads into a spare one beside it.
func (t *treeBuilder) readByte(eof interp.EOF) {
	switch eof {
	case interp.EOFZero:
		t.op(hub.ReadByte, 0)
	case interp.EOFMinus1:
		t.op(hub.ReadByte, 0)
		t.block(hub.IfZero, func() { t.op(hub.Add, -1) })
	case interp.EOFKeep:
		t.beside(1, func() {
			t.op(hub.ReadByte, 0)
			t.block(hub.While, func() {
				t.beside(-1, func() { t.op(hub.Set, 0) })
				t.block(hub.While, func() {
					t.op(hub.Add, -1)
					t.beside(-1, func() { t.op(hub.Add, 1) })
				})
			})
		})
	}
}

func guessBF(j *job, general *hub.Program) iter.Seq[*hub.Program] {
	if !j.plainDialect() {
		return func(func(*hub.Program) bool) {}
	}
	return guessLowered(general.Body, lower.Bytes, false)
}

func writeBF(p *hub.Program, w writeOptions) (*draft, error) {
	low, from, err := lower.To(p, lower.Bytes, w.unicode)
	if err != nil {
		return nil, err
	}
	var code speller
	code.twice(w.marker, func() { spellBF(&code, low.Body) })
	pieces, err := code.pieces()
	if err != nil {
		return nil, err
	}
	tree := &grammar.BFTree{Items: []grammar.BFItem{{Pieces: pieces}}}
	tree.SetLanguage(w.lang)
	return &draft{tree: tree, from: from}, nil
}

func spellBF(s *speller, body []hub.Node) {
	for i := range body {
		n := &body[i]
		s.marker.start(s.size, n)
		switch n.Kind {
		case hub.Move:
			s.signed(n.N, ">", "<")
		case hub.Add:
			s.signed(n.N, "+", "-")
		case hub.Set:
			s.put("[-]")
		case hub.While:
			s.put("[")
			spellBF(s, n.Body)
			s.marker.end(s.size, n)
			s.put("]")
		case hub.ReadByte:
			s.put(",")
		case hub.WriteByte:
			s.put(".")
		}
	}
}
