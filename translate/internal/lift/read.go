package lift

import (
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// maxPhrasesInRun bounds the phrases within one run, which may be very long.
const maxPhrasesInRun = 64

// A cursor is a point in a list of tokens. It may stand within a run, since one
// phrase can end with the operation that the next starts with.
type cursor struct {
	index int
	used  int64 // how much of that token's run lies before the cursor
}

func (c cursor) after(d cursor) bool {
	return c.index > d.index || c.index == d.index && c.used > d.used
}

// A match is an entry that was found in the tokens. The zero value means none.
type match struct {
	*entry
	end  cursor
	move int64 // the Move that the gap before it stands for
	x, y int64
}

// An openBlock is a block whose closer is still to come.
type openBlock struct {
	opener match
	pos    int32
	outer  []hub.Node // the nodes before it
}

// A parser is the state of one call of [Book.Read].
type parser struct {
	stride int64
	tokens []Token
	at     cursor
	tail   int64      // of the last phrase
	body   []hub.Node // of the innermost open block
	open   []openBlock
}

// Read parses tokens as phrases, taking the longest each time. The lead is the
// gap before the first phrase starts.
func (b *Book) Read(tokens []Token, lead int64) (body []hub.Node, ok bool) {
	p := parser{stride: b.Stride, tokens: tokens, tail: lead}
	phrasesInRun := 0
	for phrases := 1; p.at.index < len(tokens); phrases++ {
		next, closes := p.next(b.entries)
		phrasesInRun++
		if next.end.index > p.at.index {
			phrasesInRun = 0
		}
		tooLarge := phrases > limit.Operations || phrasesInRun > maxPhrasesInRun || len(p.open) > 2*limit.Depth
		if next.entry == nil || tooLarge {
			return nil, false
		}
		p.accept(next, closes)
	}
	return p.body, len(p.open) == 0
}

// next returns the longest match, and whether that closes the open block. In a tie it does.
func (p *parser) next(entries []*entry) (best match, closes bool) {
	best = p.longest(entries)
	if len(p.open) == 0 {
		return best, false
	}
	closer := p.longest(p.open[len(p.open)-1].opener.closers)
	if closer.entry == nil || best.end.after(closer.end) {
		return best, false
	}
	return closer, true
}

// accept turns a match into nodes, and goes past it.
func (p *parser) accept(m match, closes bool) {
	pos := p.tokens[p.at.index].Pos
	if m.move != 0 {
		p.body = append(p.body, hub.Op(hub.Move, m.move))
	}
	switch {
	case closes:
		block := p.open[len(p.open)-1]
		p.open = p.open[:len(p.open)-1]
		p.body = appendNodes(block.outer, m.meaning(block.opener.x, block.opener.y, p.body), block.pos)
	case m.closers != nil:
		p.open = append(p.open, openBlock{opener: m, pos: pos, outer: p.body})
		p.body = nil
	default:
		p.body = appendNodes(p.body, m.meaning(m.x, m.y, p.body), pos)
	}
	p.at = m.end
	p.tail = m.tail
}

// appendNodes gives nodes a position and appends them. A Move joins one before it.
func appendNodes(body, nodes []hub.Node, pos int32) []hub.Node {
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

// longest returns the first of the longest matches at the cursor.
func (p *parser) longest(entries []*entry) (best match) {
	op := p.tokens[p.at.index].Op
	for _, e := range entries {
		if e.tokens[0].Op != op {
			continue
		}
		if m, ok := p.match(e); ok && m.end.after(best.end) {
			best = m
		}
	}
	return best
}

// match compares an entry with the tokens at the cursor.
func (p *parser) match(e *entry) (m match, ok bool) {
	at := p.at
	for i, want := range e.tokens {
		if at.index == len(p.tokens) || p.tokens[at.index].Op != want.Op {
			return m, false
		}
		got := p.tokens[at.index]
		if at.used > 0 {
			got.Gap = 0
			got.N -= at.used
		}
		extraGap := got.Gap - want.Gap
		if i == 0 { // between two phrases, whole strides are a Move
			extraGap -= p.tail
			if p.stride != 0 {
				m.move = extraGap / p.stride
				extraGap %= p.stride
			}
		}
		take := want.N
		switch {
		case hub.Abs(want.N-X) <= 1:
			m.x = got.N - (want.N - X)
			take = got.N
		case hub.Abs(want.N-Y) <= 1:
			m.y = got.N - (want.N - Y)
			take = got.N
		}
		if extraGap != 0 || take > got.N {
			return m, false
		}
		at.used += take
		if take == got.N {
			at = cursor{index: at.index + 1}
		}
	}
	m.entry = e
	m.end = at
	return m, true
}
