package pipe

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lift"
	"esokit/translate/internal/lower"
)

func tokenize(code string) (tokens []lift.Token) {
	for i := range len(code) {
		tokens = lift.Append(tokens, lift.Token{Op: code[i], Pos: int32(i), N: 1})
	}
	return tokens
}

// A phrasebook enters templates in a phrase book.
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

var phrases = sync.OnceValue(func() *lift.Book {
	b := phrasebook{&lift.Book{Hole: '<'}}
	for _, frame := range [...]string{"(", ")", openByteScope} {
		b.Add(tokenize(frame), 0, lift.Means())
	}
	samples := []hub.Node{hub.Op(hub.Move, 1), hub.Op(hub.Move, -1), hub.Op(hub.Set, 0), hub.Op(hub.ReadChar, 0), hub.Op(hub.WriteChar, 0)}
	for _, n := range samples {
		b.phrase(func(w *writer) { w.body([]hub.Node{n}) }, lift.Means(n))
	}
	for kind := hub.While; kind.IsBlock(); kind++ {
		n := hub.Block(kind, hub.Op(hub.ReadChar, 0))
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
	for extra := range 2 { // a side loop is one scope further in
		wrapping := func(template func(*writer), meaning lift.Meaning) {
			b.phrase(func(w *writer) { w.nested = extra; template(w) }, meaning)
		}
		for n := int64(1); n <= maxIncrements; n++ {
			wrapping(func(w *writer) { w.increment(n) }, lift.Means(hub.Op(hub.Add, n)))
		}
		wrapping((*writer).decrement, lift.Means(hub.Op(hub.Add, -1)))
		wrapping(func(w *writer) { w.add(lift.X, true) }, lift.Scales(hub.Add, 1))
		wrapping(func(w *writer) { w.add(-lift.X, true) }, lift.Scales(hub.Add, -1))
	}
}

// sideLoops enters the moves within a side loop as those of the right side are
// spelled: away from the loop's cell is Move -1.
func (b phrasebook) sideLoops() {
	b.Add(tokenize(leftSide.away()), 0, lift.Means(hub.Op(hub.Move, -1)))
	b.Add(tokenize(leftSide.back()), 0, lift.Means(hub.Op(hub.Move, 1)))
	for _, s := range [...]*side{rightSide, leftSide} {
		loop := func(_, _ int64, body []hub.Node) []hub.Node {
			own := []hub.Node{hub.Op(hub.Add, -1), hub.Op(hub.Move, -1), hub.Op(hub.Move, 1)}
			if len(body) > 0 {
				own[0].Pos, own[1].Pos, own[2].Pos = body[0].Pos, body[0].Pos, body[len(body)-1].Pos
			}
			body = slices.Concat(own[:2], body, own[2:])
			for i := range body {
				if body[i].Kind == hub.Move {
					body[i].N *= -s.direction
				}
			}
			return []hub.Node{hub.Block(hub.While, body...)} // foldLoops joins its moves
		}
		b.block(func(w *writer) { w.sideLoop(s, func() { w.Put("<") }) }, loop)
		b.block(func(w *writer) { w.fixedLoop(lift.X, s, func() { w.Put("<") }) }, func(x, y int64, body []hub.Node) []hub.Node {
			return append([]hub.Node{hub.Op(hub.Set, x)}, loop(x, y, body)...)
		})
	}
}

func (b phrasebook) countdowns() {
	for _, limit := range [...]int{rightScope, leftScope, countScope} {
		for _, repeats := range [...]bool{false, true} {
			level := func(w *writer) { w.level(limit, repeats, func() { w.Put("<") }) }
			b.block(func(w *writer) { w.withLimit(limit, func() { level(w) }) }, countedDown)
			b.block(func(w *writer) { w.unlessAtLimit(limit); level(w) }, countedDown)
		}
	}
	b.block(func(w *writer) { w.afterLevels(func() { w.Put("<") }) }, func(_, _ int64, body []hub.Node) []hub.Node { return body })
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

// foldTransfers turns the parts of each transfer in body back into loops, and
// joins moves.
//
//	Push; Set 0; Move 2; Pop; Move 1   =>   While{Add -1; Move 2; Add 1; Move -2}; Move 3
func foldTransfers(body []hub.Node) (out []hub.Node) {
	for len(body) > 0 {
		nodes, taken := body[:1], 1
		if body[0].Kind == hub.Push || body[0].Kind == hub.Pop {
			nodes, taken = readTransfer(body)
			for n := range hub.All(nodes) {
				n.Pos = body[0].Pos
			}
		}
		for _, n := range nodes {
			if last := len(out) - 1; n.Kind != hub.Move || last < 0 || out[last].Kind != hub.Move {
				out = append(out, n)
			} else if out[last].N += n.N; out[last].N == 0 {
				out = out[:last]
			}
		}
		body = body[taken:]
	}
	return out
}

// readTransfer reads the transfer or copy at the start of body. If the parts are
// none, the nodes that it returns make the guess wrong.
func readTransfer(body []hub.Node) (nodes []hub.Node, taken int) {
	var offsets []int64
	var waiting, at, temporary int64
	isCopy := true
	for ; taken < len(body) && (taken == 0 || waiting > 0); taken++ {
		switch n := body[taken]; {
		case n.Kind == hub.Push:
			waiting++
		case n.Kind == hub.Move:
			at += n.N
		case n.Kind == hub.Pop:
			offsets, waiting = append(offsets, at), waiting-1
		case at == 0:
			isCopy = false
		default:
			offsets, temporary = append(offsets, at), at
		}
	}
	if !isCopy {
		return []hub.Node{transferLoop(offsets...), hub.Op(hub.Move, at)}, taken
	}
	if temporary == 0 {
		temporary = justPast(at)
		offsets = append(offsets, temporary)
	}
	return []hub.Node{transferLoop(offsets...), hub.Op(hub.Move, temporary), transferLoop(-temporary), hub.Op(hub.Move, at-temporary)}, taken
}

// transferLoop returns the loop that adds its cell to those at the offsets.
func transferLoop(offsets ...int64) hub.Node {
	body, at := []hub.Node{hub.Op(hub.Add, -1)}, int64(0)
	for _, offset := range offsets {
		body, at = append(body, hub.Op(hub.Move, offset-at), hub.Op(hub.Add, 1)), offset
	}
	return hub.Block(hub.While, append(body, hub.Op(hub.Move, -at))...)
}

// foldLoops finishes the nodes that the phrase book has read. It folds each
// transfer, and takes the guard off a loop that has one.
//
//	If{While{b}}   =>   While{b}
func foldLoops(body []hub.Node) []hub.Node {
	return foldTransfers(hub.Rewrite(body, func(n hub.Node) hub.Node {
		n.Body = foldTransfers(n.Body)
		if n.Kind == hub.If && len(n.Body) == 1 && n.Body[0].Kind == hub.While {
			return n.Body[0]
		}
		return n
	}))
}

func guess(src *lang.Source, _ *hub.Program) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		code := src.File.Tree.(*grammar.PipeTree).Commands()
		if !strings.HasSuffix(code, ")") || len(code) > lang.MaxLiftedText {
			return
		}
		low, ok := phrases().Read(tokenize(code), 0)
		if !ok {
			return
		}
		low = foldLoops(low)
		for p := range lower.Origins(low, lower.Counters, false) {
			if !yield(p) {
				return
			}
		}
		// A ">" stands for a write with a guard or without. Integers come first
		// if nothing wraps, because they need no condition.
		forms := [...]*hub.Program{{Body: low}, {Body: hub.GuardWrites(low)}}
		for _, p := range forms {
			if !strings.Contains(code, openByteScope) && !yield(hub.Recast(p, hub.Integer, hub.OfCharacters)) {
				return
			}
		}
		for _, console := range [...]hub.Console{hub.OfBytes, hub.OfCharacters} {
			for _, p := range forms {
				if !yield(hub.Recast(p, hub.Byte, console)) {
					return
				}
			}
		}
	}
}
