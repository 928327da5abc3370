package translate

import (
	"iter"

	"esokit/grammar"
	"esokit/internal/hub"
	"esokit/internal/hub/lift"
	"esokit/internal/hub/lower"
)

// The tokens of AsPL that are no plain command. A jump is a token where it
// stands and another where it lands.
const (
	asplRepeated    = 0x80 // added to the command
	asplJumpForward = 'J'
	asplJumpBack    = 'j'
	asplLandForward = 'L'
	asplLandBack    = 'B'
)

func asplTokens(items []grammar.AsPLItem) (tokens []lift.Token) {
	landings := map[int][2]int64{}
	for i, item := range items {
		if b := item.Block; b != nil && b.Kind == 'j' {
			count := landings[b.Target]
			if b.Target > i {
				count[0]++
			} else {
				count[1]++
			}
			landings[b.Target] = count
		}
	}
	put := func(op byte, n int64, offset int) {
		if n > 0 {
			tokens = lift.Append(tokens, lift.Token{Op: op, N: n, Pos: int32(offset)})
		}
	}
	for i, item := range items {
		put(asplLandForward, landings[i][0], item.Offset())
		put(asplLandBack, landings[i][1], item.Offset())
		switch b := item.Block; {
		case b == nil:
			for k, c := range []byte(item.Plain.Text) {
				if grammar.IsAsPLCommand(c) {
					put(c, 1, item.Offset()+k)
				}
			}
		case b.Kind == 'j' && b.Target > i:
			put(asplJumpForward, 1, b.Offset)
		case b.Kind == 'j':
			put(asplJumpBack, 1, b.Offset)
		case b.Kind == 'k' && len(b.Argument) == 1:
			put(asplRepeated+b.Argument[0], b.Value, b.Offset)
		case b.Kind != 0:
			put(b.Kind, b.Value, b.Offset)
		}
	}
	put(asplLandForward, landings[len(items)][0], 0)
	return tokens
}

func asplPhrases() *lift.Book {
	book := &lift.Book{Hole: 's'}
	spell := func(template func(*asplWriter)) []lift.Token {
		var a asplWriter
		template(&a)
		a.label()
		return asplTokens(a.items)
	}
	sample := func(n hub.Node, meaning lift.Meaning) {
		book.Add(spell(func(a *asplWriter) { a.node(&n) }), 0, meaning)
	}
	for _, kind := range [...]hub.Kind{hub.Set, hub.ReadChar, hub.ReadNumber, hub.WriteChar, hub.WriteNumber} {
		sample(hub.Op(kind, 0), lift.Means(hub.Op(kind, 0)))
	}
	sample(hub.Op(hub.Set, lift.X), lift.Scales(hub.Set, 1))
	for _, unit := range [...]int64{1, -1} {
		for _, kind := range [...]hub.Kind{hub.Move, hub.Add} {
			sample(hub.Op(kind, unit), lift.Means(hub.Op(kind, unit)))
			sample(hub.Op(kind, unit*lift.X), lift.Scales(kind, unit))
		}
		wrapped := hub.Node{Kind: hub.Add, N: unit, Wraps: true}
		sample(wrapped, lift.Means(wrapped))
	}
	book.Add(spell((*asplWriter).stepUp), 0, lift.Means(hub.Node{Kind: hub.Add, N: 1, Wraps: true}))
	for kind := hub.While; kind.IsBlock(); kind++ {
		meaning := lift.Encloses(kind)
		if kind == hub.If {
			meaning = ifOrWhile
		}
		book.AddBlock(spell(func(a *asplWriter) { a.control(kind, hub.Naturals, func() { a.put('s') }) }), 0, meaning)
	}
	return book
}

// ifOrWhile also reads the While for any value, which is spelled as an If round
// a DoWhile. Where it starts, that cannot be told from an If with more in it.
func ifOrWhile(_, _ int64, body []hub.Node) []hub.Node {
	if len(body) == 1 && body[0].Kind == hub.DoWhile {
		return []hub.Node{hub.Block(hub.While, body[0].Body...)}
	}
	return []hub.Node{hub.Block(hub.If, body...)}
}

// guessAsPL takes a program for one of bytes first if it wraps them, and else
// for one of integers, which needs no condition.
func guessAsPL(j *job, _ *hub.Program) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		if j.Dialect.LineIO || len(j.file.Text) > maxLiftedText {
			return
		}
		tokens := asplTokens(j.file.Tree.(*grammar.AsPLTree).Items)
		low, ok := asplPhrases().Read(tokens, 0)
		if !ok {
			return
		}
		placed := [...]*hub.Program{{Body: low}, {Body: hub.Shifted(low, asplStart), Floored: true}}
		for _, p := range placed {
			for q := range guessLowered(p.Body, lower.Integers, p.Floored) {
				if !yield(q) {
					return
				}
			}
		}
		wraps := placed[0].Find(func(n *hub.Node) bool { return n.Wraps }) != nil
		if !wraps && !yield(placed[1]) || placed[0].First(hub.ReadNumber, hub.WriteNumber) != nil {
			return
		}
		_ = yield(recast(placed[0], hub.Byte, hub.OfBytes)) && yield(recast(placed[1], hub.Byte, hub.OfBytes))
	}
}
