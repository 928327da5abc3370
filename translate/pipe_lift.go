package translate

import (
	"iter"
	"strings"

	"esokit/grammar"
	"esokit/internal/frames"
	"esokit/internal/hub"
	"esokit/internal/phrase"
)

func pipeTokens(code string) (tokens []phrase.Token) {
	for i := range len(code) {
		tokens = phrase.Append(tokens, phrase.Token{Op: code[i], Pos: int32(i), N: 1})
	}
	return tokens
}

func pipePhrases() *phrase.Book {
	book := &phrase.Book{Hole: '<'}
	spell := func(template func(*pipeWriter)) []phrase.Token {
		var w pipeWriter
		template(&w)
		return pipeTokens(w.text.String())
	}
	add := func(template func(*pipeWriter), meaning phrase.Meaning) { book.Add(spell(template), 0, meaning) }
	for _, frame := range [...]string{"(", ")", fillByteScope} {
		book.Add(pipeTokens(frame), 0, phrase.Means())
	}
	samples := []hub.Node{hub.Op(hub.Move, 1), hub.Op(hub.Move, -1), hub.Op(hub.Set, 0), hub.Op(hub.ReadChar, 0), hub.Op(hub.WriteChar, 0)}
	for _, n := range samples {
		add(func(w *pipeWriter) { w.node(&n) }, phrase.Means(n))
	}
	add(func(w *pipeWriter) { w.repeat("+", phrase.X) }, phrase.Scales(hub.Add, 1))
	add(func(w *pipeWriter) { w.subtract(phrase.X) }, phrase.Scales(hub.Add, -1))
	add(func(w *pipeWriter) { w.times(phrase.X, func() { w.repeat("+", phrase.Y) }) }, func(x, y int64, _ []hub.Node) []hub.Node {
		return []hub.Node{hub.Op(hub.Add, x*y)}
	})
	for _, unit := range [...]int64{1, -1} {
		add(func(w *pipeWriter) { w.wrap(unit) }, phrase.Means(hub.Op(hub.Add, unit)))
		add(func(w *pipeWriter) { w.times(phrase.X, func() { w.wrap(unit) }) }, phrase.Scales(hub.Add, unit))
	}
	for kind := hub.While; kind.IsBlock(); kind++ {
		n := hub.Block(kind, hub.Op(hub.ReadChar, 0))
		book.AddBlock(spell(func(w *pipeWriter) { w.node(&n) }), 0, phrase.Encloses(kind))
	}
	book.AddBlock(spell(func(w *pipeWriter) { w.countUp(func() { w.put("<") }) }), 0, phrase.Encloses(hub.While, hub.Op(hub.Add, -1)))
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
		for p := range unframe(low, frames.Counters, false) {
			if !yield(p) {
				return
			}
		}
		// A ">" stands for a write with a guard or without. Integers come first
		// if nothing wraps, because they need no proviso.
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
