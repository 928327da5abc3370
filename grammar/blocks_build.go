package grammar

// A blockBuilder makes from tokens the same items as the grammars do, much
// faster. It allocates nodes in batches.
type blockBuilder[Item any] struct {
	tokens []token
	// These make the item for a row of pieces, and for a block.
	row   func(*Pieces) Item
	block func(opener token, open Bracket, body []Item, end Bracket) Item

	pending []Item // of the blocks that are open
	items   pool[Item]
	rows    pool[Pieces]
	pieces  pool[Piece]
}

// body takes the items up to a closing bracket or the end.
func (b *blockBuilder[Item]) body() []Item {
	first := len(b.pending)
	for len(b.tokens) > 0 && !b.tokens[0].is(closeToken) && !b.tokens[0].is(closeScopeToken) {
		n := 0
		for n < len(b.tokens) && (b.tokens[n].is(codeToken) || b.tokens[n].is(commentToken)) {
			n++
		}
		if opener := b.tokens[0]; n == 0 {
			b.tokens = b.tokens[1:]
			body := b.body()
			b.pending, b.tokens = append(b.pending, b.block(opener, opener.bracket(), body, b.tokens[0].bracket())), b.tokens[1:]
			continue
		}
		row := &b.rows.take(1)[0]
		row.List = b.pieces.take(n)
		for i, t := range b.tokens[:n] {
			row.List[i] = Piece{int(t.offset), t.text, t.is(commentToken)}
		}
		b.pending, b.tokens = append(b.pending, b.row(row)), b.tokens[n:]
	}
	body := b.items.take(len(b.pending) - first)
	copy(body, b.pending[first:])
	b.pending = b.pending[:first]
	return body
}
