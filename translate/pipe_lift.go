package translate

import (
	"iter"
	"strings"

	"esokit/grammar"
	"esokit/internal/hub"
	"esokit/internal/hub/lift"
	"esokit/internal/hub/lower"
)

func pipeTokens(code string) (tokens []lift.Token) {
	for i := range len(code) {
		tokens = lift.Append(tokens, lift.Token{Op: code[i], Pos: int32(i), N: 1})
	}
	return tokens
}

// A pipeBook enters templates in a phrase book.
type pipeBook struct{ *lift.Book }

func spellPipe(template func(*pipeWriter)) []lift.Token {
	var w pipeWriter
	template(&w)
	return pipeTokens(w.text.String())
}

func (b pipeBook) phrase(template func(*pipeWriter), meaning lift.Meaning) {
	b.Add(spellPipe(template), 0, meaning)
}

func (b pipeBook) block(template func(*pipeWriter), meaning lift.Meaning) {
	b.AddBlock(spellPipe(template), 0, meaning)
}

func pipePhrases() *lift.Book {
	b := pipeBook{&lift.Book{Hole: '<'}}
	for _, frame := range [...]string{"(", ")", openByteScope} {
		b.Add(pipeTokens(frame), 0, lift.Means())
	}
	samples := []hub.Node{hub.Op(hub.Move, 1), hub.Op(hub.Move, -1), hub.Op(hub.Set, 0), hub.Op(hub.ReadChar, 0), hub.Op(hub.WriteChar, 0)}
	for _, n := range samples {
		b.phrase(func(w *pipeWriter) { w.node(&n, 0, 0) }, lift.Means(n))
	}
	for kind := hub.While; kind.IsBlock(); kind++ {
		n := hub.Block(kind, hub.Op(hub.ReadChar, 0))
		b.block(func(w *pipeWriter) { w.block(&n) }, lift.Encloses(kind))
	}
	b.arithmetic()
	b.countdowns()
	b.transfers()
	return b.Book
}

func (b pipeBook) arithmetic() {
	b.phrase(func(w *pipeWriter) { w.repeat("+", lift.X) }, lift.Scales(hub.Add, 1))
	b.phrase(func(w *pipeWriter) { w.subtract(lift.X) }, lift.Scales(hub.Add, -1))
	b.phrase(func(w *pipeWriter) { w.times(lift.X, func() { w.repeat("+", lift.Y) }) }, func(x, y int64, _ []hub.Node) []hub.Node {
		return []hub.Node{hub.Op(hub.Add, x*y)}
	})
	b.phrase((*pipeWriter).increment, lift.Means(hub.Op(hub.Add, 1)))
	b.phrase((*pipeWriter).decrement, lift.Means(hub.Op(hub.Add, -1)))
	b.phrase(func(w *pipeWriter) { w.times(lift.X, w.increment) }, lift.Scales(hub.Add, 1))
	b.phrase(func(w *pipeWriter) { w.subtractWrapping(lift.X) }, lift.Scales(hub.Add, -1))
}

func (b pipeBook) countdowns() {
	for _, limit := range [...]int{rightScope, leftScope, countScope} {
		for _, repeats := range [...]bool{false, true} {
			level := func(w *pipeWriter) { w.level(limit, repeats, func() { w.put("<") }) }
			b.block(func(w *pipeWriter) { w.withLimit(limit, func() { level(w) }) }, countedDown)
			b.block(func(w *pipeWriter) { w.unlessAtLimit(limit); level(w) }, countedDown)
		}
	}
	b.block(func(w *pipeWriter) { w.afterLevels(func() { w.put("<") }) }, func(_, _ int64, body []hub.Node) []hub.Node { return body })
	b.phrase(func(w *pipeWriter) { w.remainder(lift.X) }, lift.Means())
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

// transfers enters the parts of a transfer as Push, and as Pop with the factor
// for N. [foldTransfers] puts them together.
func (b pipeBook) transfers() {
	b.phrase(func(w *pipeWriter) { w.at(countScope, "#") }, lift.Means(hub.Op(hub.Push, 0)))
	for _, t := range [...]transferTarget{{factor: 1, zero: true}, {factor: 1}, {factor: 1, wraps: true}} {
		b.phrase(func(w *pipeWriter) { w.receive(t) }, lift.Means(hub.Op(hub.Pop, 1)))
	}
	b.phrase(func(w *pipeWriter) { w.receive(transferTarget{factor: lift.X}) }, lift.Scales(hub.Pop, 1))
}

// foldTransfers turns the parts of each transfer in body back into a loop.
//
//	Push; Set 0; Move 2; Pop 3; Move 1   =>   While{Add -1; Move 2; Add 3; Move -2}; Move 3
func foldTransfers(body []hub.Node) (out []hub.Node) {
	var loop []hub.Node
	var waiting, at int64
	for _, n := range body {
		switch last := len(out) - 1; {
		case n.Kind == hub.Push:
			loop, waiting, at = []hub.Node{hub.Op(hub.Add, -1)}, waiting+1, 0
		case waiting > 0 && n.Kind == hub.Move:
			loop, at = append(loop, n), at+n.N
		case waiting > 0 && n.Kind == hub.Pop:
			loop = append(loop, hub.Op(hub.Add, n.N))
			if waiting--; waiting == 0 {
				whole := hub.Block(hub.While, append(loop, hub.Op(hub.Move, -at))...)
				whole.Pos = n.Pos
				out = append(out, whole, hub.Op(hub.Move, at))
			}
		case waiting > 0, n.Kind == hub.Pop: // anything but the Set makes the guess wrong
		case n.Kind == hub.Move && last >= 0 && out[last].Kind == hub.Move:
			if out[last].N += n.N; out[last].N == 0 {
				out = out[:last]
			}
		default:
			out = append(out, n)
		}
	}
	return out
}

// foldLoops finishes the nodes that the phrase book has read. It folds each
// transfer, and takes the guard off a loop that has one.
//
//	If{While{b}}   =>   While{b}
func foldLoops(body []hub.Node) []hub.Node {
	return foldTransfers(hub.Rewrite(body, func(n hub.Node) hub.Node {
		if n.Body = foldTransfers(n.Body); n.Kind == hub.If && len(n.Body) == 1 && n.Body[0].Kind == hub.While {
			return n.Body[0]
		}
		return n
	}))
}

func guessPipe(j *job, _ *hub.Program) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		code := j.file.Tree.(*grammar.PipeTree).Commands()
		if !strings.HasSuffix(code, ")") || len(code) > maxLiftedText {
			return
		}
		low, ok := pipePhrases().Read(pipeTokens(code), 0)
		if !ok {
			return
		}
		low = foldLoops(low)
		for p := range guessLowered(low, lower.Counters, false) {
			if !yield(p) {
				return
			}
		}
		// A ">" stands for a write with a guard or without. Integers come first
		// if nothing wraps, because they need no condition.
		forms := [...]*hub.Program{{Body: low}, {Body: guardWrites(low)}}
		for _, p := range forms {
			if !strings.Contains(code, openByteScope) && !yield(recast(p, hub.Integer, hub.OfCharacters)) {
				return
			}
		}
		for _, console := range [...]hub.Console{hub.OfBytes, hub.OfCharacters} {
			for _, p := range forms {
				if !yield(recast(p, hub.Byte, console)) {
					return
				}
			}
		}
	}
}
