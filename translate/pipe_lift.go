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

func pipePhrases() *lift.Book {
	book := &lift.Book{Hole: '<'}
	spell := func(template func(*pipeWriter)) []lift.Token {
		var w pipeWriter
		template(&w)
		return pipeTokens(w.text.String())
	}
	add := func(template func(*pipeWriter), meaning lift.Meaning) { book.Add(spell(template), 0, meaning) }
	for _, frame := range [...]string{"(", ")", fillByteScope} {
		book.Add(pipeTokens(frame), 0, lift.Means())
	}
	samples := []hub.Node{hub.Op(hub.Move, 1), hub.Op(hub.Move, -1), hub.Op(hub.Set, 0), hub.Op(hub.ReadChar, 0), hub.Op(hub.WriteChar, 0)}
	for _, n := range samples {
		add(func(w *pipeWriter) { w.node(&n) }, lift.Means(n))
	}
	add(func(w *pipeWriter) { w.repeat("+", lift.X) }, lift.Scales(hub.Add, 1))
	add(func(w *pipeWriter) { w.subtract(lift.X) }, lift.Scales(hub.Add, -1))
	add(func(w *pipeWriter) { w.times(lift.X, func() { w.repeat("+", lift.Y) }) }, func(x, y int64, _ []hub.Node) []hub.Node {
		return []hub.Node{hub.Op(hub.Add, x*y)}
	})
	for _, unit := range [...]int64{1, -1} {
		add(func(w *pipeWriter) { w.wrap(unit) }, lift.Means(hub.Op(hub.Add, unit)))
		add(func(w *pipeWriter) { w.times(lift.X, func() { w.wrap(unit) }) }, lift.Scales(hub.Add, unit))
	}
	for kind := hub.While; kind.IsBlock(); kind++ {
		n := hub.Block(kind, hub.Op(hub.ReadChar, 0))
		book.AddBlock(spell(func(w *pipeWriter) { w.node(&n) }), 0, lift.Encloses(kind))
	}
	book.AddBlock(spell(func(w *pipeWriter) { w.countUp(func() { w.put("<") }) }), 0, lift.Encloses(hub.While, hub.Op(hub.Add, -1)))
	return book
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
		for p := range guessLowered(low, lower.Counters, false) {
			if !yield(p) {
				return
			}
		}
		// A ">" stands for a write with a guard or without. Integers come first
		// if nothing wraps, because they need no condition.
		forms := [...]*hub.Program{{Body: low}, {Body: guardWrites(low)}}
		for _, p := range forms {
			if !strings.Contains(code, fillByteScope) && !yield(recast(p, hub.Integer, hub.OfCharacters)) {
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
