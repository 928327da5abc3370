package grammar

// A blockBuilder makes from tokens the same items as the grammars do, much
// faster. It allocates nodes in batches. The lexer has paired the brackets.
type blockBuilder[Item any] struct {
	tokens []token // those that are left
	// piecesItem and blockItem make the two kinds of item for the language.
	piecesItem func(*Pieces) Item
	blockItem  func(opener token, open Bracket, body []Item, end Bracket) Item

	pending []Item // the items so far of every block that is open, outermost first
	items   pool[Item]
	lists   pool[Pieces]
	pieces  pool[Piece]
}

// body builds the items up to a closing bracket or the end.
func (b *blockBuilder[Item]) body() []Item {
	first := len(b.pending)
	for len(b.tokens) > 0 && !b.tokens[0].isCloser() {
		var item Item
		if b.tokens[0].isPiece() {
			item = b.piecesItem(b.takePieces())
		} else {
			opener := b.take()
			body := b.body()
			closer := b.take()
			item = b.blockItem(opener, opener.bracket(), body, closer.bracket())
		}
		b.pending = append(b.pending, item)
	}
	body := b.items.take(len(b.pending) - first)
	copy(body, b.pending[first:])
	b.pending = b.pending[:first]
	return body
}

func (b *blockBuilder[Item]) take() token {
	t := b.tokens[0]
	b.tokens = b.tokens[1:]
	return t
}

// takePieces builds the pieces up to the next bracket.
func (b *blockBuilder[Item]) takePieces() *Pieces {
	n := 0
	for n < len(b.tokens) && b.tokens[n].isPiece() {
		n++
	}
	list := b.pieces.take(n)
	for i, t := range b.tokens[:n] {
		list[i] = Piece{int(t.offset), t.text, t.is(commentToken)}
	}
	b.tokens = b.tokens[n:]
	return b.lists.new(Pieces{list})
}

func (t token) isPiece() bool  { return t.is(codeToken) || t.is(commentToken) }
func (t token) isCloser() bool { return t.is(closeToken) || t.is(closeScopeToken) }
