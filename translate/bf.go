package translate

import (
	"iter"
	"strings"

	"esokit/grammar"
	"esokit/internal/frames"
	"esokit/internal/hub"
	"esokit/interp"
)

const bfSyntax = "><+-.,[]"

func brainfuck() language {
	return language{
		read: readBF, guess: guessBF, heading: headingOfBF,
		codes: hub.Range{Lo: 0, Hi: 1<<21 - 1}, bytes: true, // four bytes of UTF-8 carry 21 bits
		write: writeBF, recite: reciteWith(writeBF, hub.OfBytes),
		syntax: bfSyntax + "!", // at which some interpreters end the program
	}
}

// plainDialect reports whether the source is Brainfuck as the hub means it.
func (j *job) plainDialect() bool {
	return j.Dialect.Cell <= 8 && (j.Dialect.EOF == interp.EOFZero || !strings.Contains(j.file.Tree.(*grammar.BFTree).Commands(), ","))
}

func headingOfBF(tree grammar.Tree) string {
	var p prose
	var add func(items []grammar.BFItem, dead bool)
	first := true // no command has run, so a loop is a comment loop
	add = func(items []grammar.BFItem, dead bool) {
		for _, item := range items {
			switch {
			case item.Loop == nil:
				p.add(item.Pieces.List, dead)
				for _, piece := range item.Pieces.List {
					first = first && (dead || piece.Comment || !strings.ContainsAny(piece.Text, "+-,"))
				}
			case !p.done && (dead || first):
				add(item.Loop.Body, true)
			default:
				p.done = true
			}
		}
	}
	add(tree.(*grammar.BFTree).Items, false)
	return tidyHeading(p.text.String())
}

// readBF reads commands as they stand, but for runs. A node's position is the
// index of its first command.
func readBF(j *job) (*hub.Program, error) {
	p := &hub.Program{Model: hub.Model(max(j.Dialect.Cell, 8))}
	code := j.file.Tree.(*grammar.BFTree).Commands()
	stride := int64(1)
	if j.Dialect.EOF == interp.EOFKeep && strings.Contains(code, ",") {
		stride = 2
	}
	var t treeBuilder
	for i := 0; i < len(code) && !t.full(); i++ {
		t.pos = int32(i)
		switch c := code[i]; {
		case strings.HasPrefix(code[i:], "[-]"):
			t.op(hub.Set, 0)
			i += 2
		case c == '[':
			t.open(hub.While)
		case c == ']':
			t.close()
		case c == '.':
			t.op(hub.WriteByte, 0)
		case c == ',':
			t.readByte(j.Dialect.EOF)
			if j.Dialect.EOF != interp.EOFZero {
				p.Assume(hub.Proviso{Condition: hub.NoNULRead, Pos: t.pos})
			}
		default:
			run := len(code[i:]) - len(strings.TrimLeft(code[i:], code[i:i+1]))
			kind, unit := hub.Add, int64(1)
			if c == '<' || c == '>' {
				kind, unit = hub.Move, stride
			}
			if c == '<' || c == '-' {
				unit = -unit
			}
			t.op(kind, unit*int64(run))
			i += run - 1
		}
	}
	return t.finish(p)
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
	return unframe(general.Body, frames.Bytes, false)
}

func writeBF(p *hub.Program, w wishes) (*draft, error) {
	low, from, err := frames.Lower(p, frames.Bytes, w.unicode)
	if err != nil {
		return nil, err
	}
	var code speller
	code.twice(func() { spellBF(&code, low.Body) })
	pieces, err := code.pieces(w.heading)
	if err != nil {
		return nil, err
	}
	return &draft{tree: &grammar.BFTree{Items: []grammar.BFItem{{Pieces: pieces}}}, from: from}, nil
}

func spellBF(s *speller, body []hub.Node) {
	for _, n := range body {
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
			s.put("]")
		case hub.ReadByte:
			s.put(",")
		case hub.WriteByte:
			s.put(".")
		}
	}
}
