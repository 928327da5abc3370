// Package lift matches generated code against the templates that wrote it. That is
// the first step of lifting, which lift.go in package translate describes.
//
// A writer fills a [Book] by spelling samples with its own templates, so there
// is no second description of them to keep in step. What [Book.Read] returns
// is only a guess: the caller must write it again and compare.
//
// It may use hub and internal/limit.
package lift

import (
	"slices"

	"esokit/translate/internal/hub"
)

// A Token is a run of one operation, in any language.
type Token struct {
	Op  byte
	Pos int32
	// Gap is how far the pointer moves before the run, where moves are no tokens.
	Gap int64
	N   int64 // the length of the run
}

// Append adds a token, or lengthens the last one.
func Append(tokens []Token, t Token) []Token {
	if last := len(tokens) - 1; last >= 0 && tokens[last].Op == t.Op && t.Gap == 0 {
		tokens[last].N += t.N
		return tokens
	}
	return append(tokens, t)
}

// A sample is spelled with X and Y for the numbers that vary. In a sample, a run whose
// length is X-1, X or X+1 matches a run of any length, and so gives x. Likewise for Y.
const (
	X = 77
	Y = 177
)

// A Meaning returns the nodes that a phrase stands for, given the numbers that it
// matched. For a phrase with a hole, body is what the hole holds. For any other, it is
// the nodes before the phrase in its block. In a book that is shared, a Meaning must
// keep no state, because the book serves many programs at once.
type Meaning func(x, y int64, body []hub.Node) []hub.Node

// Means is the meaning of a phrase that stands for fixed nodes.
func Means(nodes ...hub.Node) Meaning {
	return func(_, _ int64, _ []hub.Node) []hub.Node { return nodes }
}

// Scales is the meaning of a phrase that stands for one node, with x times unit.
func Scales(kind hub.Kind, unit int64) Meaning {
	return func(x, _ int64, _ []hub.Node) []hub.Node { return []hub.Node{hub.Op(kind, x*unit)} }
}

// Encloses is the meaning of a phrase that stands for one block around its hole.
func Encloses(kind hub.Kind) Meaning {
	return func(_, _ int64, body []hub.Node) []hub.Node { return []hub.Node{hub.Block(kind, body...)} }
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

// A Book holds the phrases of one writer. A phrase is the tokens of one template.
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

// An entry is a whole phrase, or else the part before the hole that some blocks have in
// common. Its closers are then the parts after the hole, and those have the meanings.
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
		i = len(b.entries)
		b.entries = append(b.entries, &entry{spelling: opener})
	}
	closer := &entry{spelling: spelling{tokens[hole+1:], tail}, meaning: meaning}
	b.entries[i].closers = append(b.entries[i].closers, closer)
}

// same compares two tokens, apart from their positions.
func same(a, b Token) bool { return a.Op == b.Op && a.Gap == b.Gap && a.N == b.N }
