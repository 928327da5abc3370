package pipe

import (
	"slices"
	"sync"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lift"
)

// hole is the command that stands for the body in a sample of a block.
const hole = '<'

func (w *writer) putHole() { w.Put(string(hole)) }

func tokenize(code string) (tokens []lift.Token) {
	for i := range len(code) {
		tokens = lift.Append(tokens, lift.Token{Op: code[i], Pos: int32(i), N: 1})
	}
	return tokens
}

// A phrasebook adds the writer's templates to a [lift.Book].
type phrasebook struct{ *lift.Book }

func spell(template func(*writer)) []lift.Token {
	var w writer
	template(&w)
	code, _ := w.Result() // a template is far below the limit
	return tokenize(code)
}

func (b phrasebook) phrase(template func(*writer), meaning lift.Meaning) {
	b.Add(spell(template), 0, meaning)
}

func (b phrasebook) block(template func(*writer), meaning lift.Meaning) {
	b.AddBlock(spell(template), 0, meaning)
}

// phrases returns the book of the writer's templates.
var phrases = sync.OnceValue(func() *lift.Book {
	b := phrasebook{&lift.Book{Hole: hole}}
	for _, scopeEnd := range [...]string{"(", ")", openByteScope} {
		b.Add(tokenize(scopeEnd), 0, lift.Means())
	}
	samples := []hub.Node{hub.Op(hub.Move, 1), hub.Op(hub.Move, -1), hub.Op(hub.Set, 0), hub.Op(hub.ReadChar, 0), hub.Op(hub.WriteChar, 0)}
	for _, n := range samples {
		b.phrase(func(w *writer) { w.body([]hub.Node{n}) }, lift.Means(n))
	}
	for kind := hub.While; kind.IsBlock(); kind++ {
		n := hub.Block(kind, hub.Op(hub.ReadChar, 0)) // which is spelled as the hole
		b.block(func(w *writer) { w.block(&n) }, lift.Encloses(kind))
	}
	b.arithmetic()
	b.sideLoops()
	b.countdowns()
	b.transfers()
	return b.Book
})

func (b phrasebook) arithmetic() {
	b.phrase(func(w *writer) { w.Repeat("+", lift.X) }, lift.Scales(hub.Add, 1))
	b.phrase(func(w *writer) { w.subtract(lift.X) }, lift.Scales(hub.Add, -1))
	b.phrase(func(w *writer) { w.times(lift.X, func() { w.Repeat("+", lift.Y) }) }, func(x, y int64, _ []hub.Node) []hub.Node {
		return []hub.Node{hub.Op(hub.Add, x*y)}
	})
	b.phrase(func(w *writer) { w.atByteScope(":") }, lift.Means(hub.Op(hub.Set, 0xff)))
	for nested := range 2 { // a side loop is one scope further in
		wrapping := func(template func(*writer), meaning lift.Meaning) {
			b.phrase(func(w *writer) {
				w.nested = nested
				template(w)
			}, meaning)
		}
		for n := int64(1); n <= maxIncrements; n++ {
			wrapping(func(w *writer) { w.increment(n) }, lift.Means(hub.Op(hub.Add, n)))
		}
		wrapping((*writer).decrement, lift.Means(hub.Op(hub.Add, -1)))
		wrapping(func(w *writer) { w.addWrapping(lift.X) }, lift.Scales(hub.Add, 1))
		wrapping(func(w *writer) { w.addWrapping(-lift.X) }, lift.Scales(hub.Add, -1))
	}
}

// sideLoops enters the side loops. In one on the right, a move away from the loop's
// cell is spelled as a Move of -1 is elsewhere. The moves on the left are entered to
// match, and [side.restoreLoop] gives both their true direction.
func (b phrasebook) sideLoops() {
	b.Add(tokenize(leftSide.away()), 0, lift.Means(hub.Op(hub.Move, -1)))
	b.Add(tokenize(leftSide.back()), 0, lift.Means(hub.Op(hub.Move, 1)))
	for _, s := range [...]*side{rightSide, leftSide} {
		b.block(func(w *writer) { w.sideLoop(s, w.putHole) }, func(_, _ int64, body []hub.Node) []hub.Node {
			return []hub.Node{s.restoreLoop(body)}
		})
		b.block(func(w *writer) { w.fixedLoop(lift.X, s, w.putHole) }, func(count, _ int64, body []hub.Node) []hub.Node {
			return []hub.Node{hub.Op(hub.Set, count), s.restoreLoop(body)}
		})
	}
}

// restoreLoop returns the count loop that does body on a side. It adds the decrement,
// and the steps to the neighbouring cell and back, which [foldLoops] joins to the
// body's own moves.
func (s *side) restoreLoop(body []hub.Node) hub.Node {
	decrement, away, back := hub.Op(hub.Add, -1), hub.Op(hub.Move, -1), hub.Op(hub.Move, 1)
	if len(body) > 0 {
		decrement.Pos = body[0].Pos
		away.Pos = body[0].Pos
		back.Pos = body[len(body)-1].Pos
	}
	body = slices.Concat([]hub.Node{decrement, away}, body, []hub.Node{back})
	for i := range body {
		if body[i].Kind == hub.Move {
			body[i].N *= -s.direction
		}
	}
	return hub.Block(hub.While, body...)
}

func (b phrasebook) countdowns() {
	for _, limit := range [...]int{rightScope, leftScope, countScope} {
		for _, repeats := range [...]bool{false, true} {
			level := func(w *writer) { w.level(limit, repeats, w.putHole) }
			b.block(func(w *writer) { w.withLimit(limit, func() { level(w) }) }, countedDown)
			b.block(func(w *writer) {
				w.unlessAtLimit(limit)
				level(w)
			}, countedDown)
		}
	}
	b.block(func(w *writer) { w.afterLevels(w.putHole) }, func(_, _ int64, body []hub.Node) []hub.Node { return body })
	b.phrase(func(w *writer) { w.remainder(lift.X) }, lift.Means())
}

// countedDown is the meaning of a level of a countdown, whose "+" on the loop's
// own cell stands for taking 1.
func countedDown(_, _ int64, body []hub.Node) []hub.Node {
	body = foldTransfers(body)
	var at int64
	for i, n := range body {
		if n.Kind == hub.Move {
			at += n.N
		} else if at == 0 && n.Kind == hub.Add {
			body[i].N = -n.N
			break
		}
	}
	return []hub.Node{hub.Block(hub.While, body...)}
}

// transfers enters the parts of a transfer as Push and Pop, which
// [foldTransfers] puts together.
func (b phrasebook) transfers() {
	b.phrase(func(w *writer) { w.at(countScope, "#") }, lift.Means(hub.Op(hub.Push, 0)))
	for _, t := range [...]transferTarget{{zero: true}, {}, {wraps: true}} {
		b.phrase(func(w *writer) { w.receive(t) }, lift.Means(hub.Op(hub.Pop, 0)))
	}
}
