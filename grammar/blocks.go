package grammar

import (
	"fmt"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/limit"
)

// Brainfuck, its respellings and Pipe are commands and comments in nested
// brackets. This file holds what their trees and lexers share.

// A Piece is a comment, or a stretch of commands and white space. In a parsed
// tree it holds no bracket of a loop or scope. One that is built by hand may:
// see [File.Normalize].
type Piece struct {
	Offset  int
	Text    string
	Comment bool
}

// Pos returns the offset.
func (p *Piece) Pos() int          { return p.Offset }
func (*Piece) children(func(Node)) {}

// Pieces is all that lies between two brackets.
type Pieces struct {
	List []Piece
}

// Parse implements [participle.Parseable] for the rule (Code | Comment)+.
func (p *Pieces) Parse(tokens *lexer.PeekingLexer) error {
	for t := tokens.Peek(); t.Type == codeToken || t.Type == commentToken; t = tokens.Peek() {
		p.List = append(p.List, Piece{t.Pos.Offset, t.Value, t.Type == commentToken})
		tokens.Next()
	}
	if len(p.List) == 0 {
		return participle.NextMatch
	}
	return nil
}

func (p *Pieces) children(visit func(Node)) {
	for i := 0; p != nil && i < len(p.List); i++ {
		visit(&p.List[i])
	}
}

// A Bracket is one end of a loop or scope. It lies from Start to End.
type Bracket struct{ Start, End int32 }

// Parse implements [participle.Parseable] for the token that the grammar has
// looked ahead at.
func (b *Bracket) Parse(tokens *lexer.PeekingLexer) error {
	t := tokens.Next()
	*b = Bracket{int32(t.Pos.Offset), int32(t.Pos.Offset + len(t.Value))}
	return nil
}

// walkBlocks visits the pieces and brackets of a tree in order.
func walkBlocks(tree Node, piece func(*Piece), bracket func(c byte, at Bracket)) {
	var visit func(Node)
	block := func(n Node, pair string, open, end Bracket) {
		bracket(pair[0], open)
		n.children(visit)
		bracket(pair[1], end)
	}
	visit = func(n Node) {
		switch n := n.(type) {
		case *Piece:
			piece(n)
		case *BFLoop:
			block(n, "[]", n.Open, n.Close)
		case *PipeLoop:
			block(n, "[]", n.Open, n.Close)
		case *PipeScope:
			block(n, "()", n.Open, n.Close)
		}
	}
	tree.children(visit)
}

// A blockItem is a [BFItem] or a [PipeItem].
type blockItem[Item any] interface {
	// parts returns how many of the item's fields are set, and the body of a block.
	parts() (fields int, body []Item)
}

// checkItems makes sure that a tree can be walked.
func checkItems[Item blockItem[Item]](items []Item, depth int) error {
	for _, item := range items {
		fields, body := item.parts()
		if fields != 1 {
			return errItem
		}
		if depth > limit.Depth {
			return fmt.Errorf("brackets are nested too deeply: the nesting limit is %d", limit.Depth)
		}
		if err := checkItems(body, depth+1); err != nil {
			return err
		}
	}
	return nil
}
