package grammar

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/limit"
)

// Brainfuck, its respellings and Pipe are commands and comments in nested
// brackets. This file holds what their trees share.

// A Piece is a comment, or a run of commands and white space. In a parsed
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

func (p *Piece) end(f *File) int {
	if row := f.Language().row(); row.scan != nil {
		return row.respeltEnd(f.Source, p)
	}
	return p.Offset + len(p.Text)
}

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
	if p == nil {
		return
	}
	for i := 0; i < len(p.List); i++ { //nolint:intrange // visit may change the list
		visit(&p.List[i])
	}
}

func (p *Pieces) hash(h *hasher) {
	for _, piece := range p.List {
		h.add(h.textAt(piece.Offset, piece.Text), flagBits(piece.Comment))
	}
}

// A Bracket is one end of a loop or scope. It lies from Start to End.
type Bracket struct{ Start, End int32 }

func (b Bracket) bits() uint64 { return spanBits(b.Start, b.End) }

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

// spellBlocks writes a tree out. Where the language has a separator, it goes between
// two commands on one line, and between a comment and whatever touches it.
func spellBlocks(tree syntaxTree) string {
	row := tree.Language().row()
	var spellings [256]string
	for _, c := range row.Commands {
		spellings[c.Op] = c.Text
	}
	var (
		text         strings.Builder
		gap          []byte // the white space since the last command or comment
		afterCommand bool
	)
	write := func(word string, isCommand bool) {
		touches := len(gap) == 0 && text.Len() > 0
		continuesLine := isCommand && afterCommand && !slices.Contains(gap, '\n')
		if touches || continuesLine {
			text.WriteString(row.Separator)
		}
		text.Write(gap)
		text.WriteString(word)
		gap = gap[:0]
		afterCommand = isCommand
	}
	walkBlocks(tree, func(p *Piece) {
		if start, words := trimAt(0, p.Text); p.Comment && words != "" {
			gap = append(gap, p.Text[:start]...)
			write(words, false)
			gap = append(gap, p.Text[start+len(words):]...)
			return
		}
		for _, c := range []byte(p.Text) {
			if isBlank(c) {
				gap = append(gap, c)
			} else {
				write(spellings[c], true)
			}
		}
	}, func(c byte, _ Bracket) { write(spellings[c], true) })
	text.Write(gap)
	return text.String()
}

// A blockItem is a [BFItem] or a [PipeItem].
type blockItem[Item any] interface {
	// parts returns how many of the item's fields are set, and the body of a block.
	parts() (fields int, body []Item)
}

// checkItems makes sure that a tree can be walked: each item has one field set, and
// the nesting is within the limit, which also rules out a cycle.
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

// checkPieces makes sure that no comment of a tree holds code. It also reports whether
// the pieces are as the parser makes them: no piece of code holds a bracket or a comment.
func checkPieces(tree syntaxTree, classes *[256]class) (asParsed bool, err error) {
	row := tree.Language().row()
	asParsed = true
	walkBlocks(tree, func(p *Piece) {
		switch {
		case err != nil:
		case p.Comment && row.holdsCode(p.Text):
			err = fmt.Errorf("the comment %s holds a command", quote(p.Text))
		case strings.IndexByte(p.Text, 0) >= 0:
			err = errors.New("a piece holds a NUL")
		case !p.Comment:
			asParsed = asParsed && isStraightCode(p.Text, classes)
		}
	}, func(byte, Bracket) {})
	return asParsed, err
}

// isStraightCode reports whether a text has no bracket and no comment.
func isStraightCode(text string, classes *[256]class) bool {
	for i := range len(text) {
		if class := classes[text[i]]; class != commandClass && class != blankClass {
			return false
		}
	}
	return true
}
