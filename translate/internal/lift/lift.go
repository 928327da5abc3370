// Package lift reads generated code back into the program that it came from.
//
// A writer fills a [Book] by spelling samples with its own templates, so there
// is no second description of them to keep in step. What [Book.Read] returns
// is only a guess: the caller must write it again and compare.
package lift

import (
	"slices"

	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// A Token is a run of one operation, in any language.
type Token struct {
	Op  byte
	Pos int32
	// Gap is how far the pointer moves before the run, where moves are no tokens.
	Gap int64
	N   int64
}

// Append adds a token, or lengthens the last one.
func Append(tokens []Token, t Token) []Token {
	if last := len(tokens) - 1; last >= 0 && tokens[last].Op == t.Op && t.Gap == 0 {
		tokens[last].N += t.N
		return tokens
	}
	return append(tokens, t)
}

// A sample is spelled with X and Y for the numbers that vary. A run whose
// length is within one of them matches a run of any length.
const (
	X = 77
	Y = 177
)

// A Meaning turns a phrase's numbers, and what its hole holds, into nodes. A phrase
// with no hole gets the nodes before it in its block. A Meaning keeps no state,
// because one book serves many programs at once.
type Meaning func(x, y int64, body []hub.Node) []hub.Node

// Means is the meaning of a phrase that stands for fixed nodes.
func Means(nodes ...hub.Node) Meaning {
	return func(_, _ int64, _ []hub.Node) []hub.Node { return nodes }
}

// Scales is the meaning of a phrase that stands for one node, with x times unit.
func Scales(kind hub.Kind, unit int64) Meaning {
	return func(x, _ int64, _ []hub.Node) []hub.Node { return []hub.Node{hub.Op(kind, x*unit)} }
}

// Encloses is the meaning of a block whose body starts with first.
func Encloses(kind hub.Kind, first ...hub.Node) Meaning {
	return func(_, _ int64, body []hub.Node) []hub.Node {
		if len(first) > 0 {
			body = slices.Concat(first, body)
		}
		return []hub.Node{hub.Block(kind, body...)}
	}
}

// Multiplies is the meaning of a block that repeats additions x times.
func Multiplies(x, _ int64, body []hub.Node) []hub.Node {
	for i := range body {
		if body[i].Kind == hub.Add { // anything else makes the guess wrong
			body[i].N *= x
		}
	}
	return body
}

// A Book holds the phrases of one writer.
type Book struct {
	// Stride is the gap that stands for a Move of 1, or 0 if none does.
	Stride int64
	// Hole is the operation that a block's sample has for a body.
	Hole    byte
	entries []*entry
}

type spelling struct {
	tokens []Token
	tail   int64 // the gap after the last token
}

// An entry is a whole phrase, or the start of blocks that end in its closers.
type entry struct {
	spelling
	meaning Meaning
	closers []*entry
}

// Add enters a phrase. The tail is the gap from its last token to where the
// next phrase starts.
func (b *Book) Add(tokens []Token, tail int64, meaning Meaning) {
	if len(tokens) > 0 {
		b.entries = append(b.entries, &entry{spelling: spelling{tokens, tail}, meaning: meaning})
	}
}

// AddBlock enters a phrase that has a hole.
func (b *Book) AddBlock(tokens []Token, tail int64, meaning Meaning) {
	hole := slices.IndexFunc(tokens, func(t Token) bool { return t.Op == b.Hole })
	opener := spelling{tokens[:hole], tokens[hole].Gap}
	i := slices.IndexFunc(b.entries, func(e *entry) bool {
		return e.closers != nil && e.tail == opener.tail && slices.EqualFunc(e.tokens, opener.tokens, same)
	})
	if i < 0 {
		i, b.entries = len(b.entries), append(b.entries, &entry{spelling: opener})
	}
	closer := &entry{spelling: spelling{tokens[hole+1:], tail}, meaning: meaning}
	b.entries[i].closers = append(b.entries[i].closers, closer)
}

func same(a, b Token) bool { return a.Op == b.Op && a.Gap == b.Gap && a.N == b.N }

// maxShared bounds the phrases within one run, which may be very long.
const maxShared = 64

// A cursor may stand within a run.
type cursor struct {
	index int
	used  int64
}

func (c cursor) after(d cursor) bool {
	return c.index > d.index || c.index == d.index && c.used > d.used
}

type match struct {
	*entry
	end        cursor
	move, x, y int64
}

// Read parses tokens as phrases, taking the longest each time. The lead is the
// gap before the first phrase starts.
func (b *Book) Read(tokens []Token, lead int64) (body []hub.Node, ok bool) {
	type block struct {
		match
		pos   int32
		outer []hub.Node
	}
	var open []block
	nodes, shared := 0, 0
	for at, tail := (cursor{}), lead; at.index < len(tokens); {
		best, closes := b.longest(b.entries, tokens, at, tail), false
		if len(open) > 0 {
			if m := b.longest(open[len(open)-1].closers, tokens, at, tail); m.entry != nil && !best.end.after(m.end) {
				best, closes = m, true
			}
		}
		shared++
		if best.end.index > at.index {
			shared = 0
		}
		nodes++
		if best.entry == nil || nodes > limit.Operations || shared > maxShared || len(open) > 2*limit.Depth {
			return nil, false
		}
		pos := tokens[at.index].Pos
		if best.move != 0 {
			body = append(body, hub.Op(hub.Move, best.move))
		}
		switch {
		case closes:
			last := open[len(open)-1]
			open, body = open[:len(open)-1], place(last.outer, best.meaning(last.x, last.y, body), last.pos)
		case best.closers != nil:
			open, body = append(open, block{best, pos, body}), nil
		default:
			body = place(body, best.meaning(best.x, best.y, body), pos)
		}
		at, tail = best.end, best.tail
	}
	return body, len(open) == 0
}

func place(body, nodes []hub.Node, pos int32) []hub.Node {
	for _, n := range nodes {
		n.Pos = pos
		if last := len(body) - 1; last >= 0 && n.Kind == hub.Move && body[last].Kind == hub.Move {
			body[last].N += n.N
		} else {
			body = append(body, n)
		}
	}
	return body
}

func (b *Book) longest(entries []*entry, tokens []Token, at cursor, tail int64) (best match) {
	for _, e := range entries {
		if e.tokens[0].Op != tokens[at.index].Op {
			continue
		}
		if m, ok := b.match(e, tokens, at, tail); ok && m.end.after(best.end) {
			best = m
		}
	}
	return best
}

func (b *Book) match(e *entry, tokens []Token, at cursor, tail int64) (m match, ok bool) {
	for i, want := range e.tokens {
		if at.index == len(tokens) || tokens[at.index].Op != want.Op {
			return m, false
		}
		got := tokens[at.index]
		if at.used > 0 {
			got.Gap, got.N = 0, got.N-at.used
		}
		excess := got.Gap - want.Gap
		if i == 0 {
			excess -= tail
			if b.Stride != 0 {
				m.move, excess = excess/b.Stride, excess%b.Stride
			}
		}
		take := want.N
		if hub.Abs(want.N-X) <= 1 {
			m.x, take = got.N-(want.N-X), got.N
		} else if hub.Abs(want.N-Y) <= 1 {
			m.y, take = got.N-(want.N-Y), got.N
		}
		if excess != 0 || take > got.N {
			return m, false
		}
		at.used += take
		if take == got.N {
			at = cursor{index: at.index + 1}
		}
	}
	m.entry, m.end = e, at
	return m, true
}
