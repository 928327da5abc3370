package grammar

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/limit"
)

// A Piece of Brainfuck, pipeslash or Pipe is a comment, or a stretch of
// commands and white space. A loop or scope that holds no comment lies whole
// within one piece; the others are nodes of the tree.
type Piece struct {
	Offset  int
	Text    string
	Comment bool
}

// Pieces is all that lies between two brackets of the tree.
type Pieces struct {
	List []Piece
}

// Parse implements [participle.Parseable] for one Code token, which stands for
// all the pieces. The lexer has them ready, and fills List in afterwards.
func (p *Pieces) Parse(tokens *lexer.PeekingLexer) error {
	var piece Piece
	return leaf(tokens, codeToken, &piece.Offset, &piece.Text)
}

// stretches holds the pieces of each Code token, in order.
type stretches [][]Piece

// gather replaces each row of code and comment tokens with one Code token.
func gather(p *parsing, text string) (all stretches) {
	isPiece := func(s span) bool { return s.kind == int8(codeToken) || s.kind == int8(commentToken) }
	tokens := p.spans[:0]
	for rest := p.spans; len(rest) > 0; {
		token, n := rest[0], 0
		for n < len(rest) && isPiece(rest[n]) {
			n++
		}
		if n > 0 {
			pieces := make([]Piece, n)
			for i, s := range rest[:n] {
				pieces[i] = Piece{int(s.offset), text[s.from:s.to], s.kind == int8(commentToken)}
			}
			all = append(all, pieces)
			token.kind, token.to = int8(codeToken), rest[n-1].to
		}
		tokens, rest = append(tokens, token), rest[max(n, 1):]
	}
	p.spans = tokens
	return all
}

func (s *stretches) next() (pieces []Piece) {
	pieces, *s = (*s)[0], (*s)[1:]
	return pieces
}

// A class is what a byte is to a language with brackets.
type class uint8

const (
	commentClass class = iota
	blankClass
	commandClass
	openClass
	closeClass
)

func classify(commands string) (table [256]class) {
	for _, c := range []byte(blanks) {
		table[c] = blankClass
	}
	for _, c := range []byte(commands) {
		switch c {
		case '[', '(':
			table[c] = openClass
		case ']', ')':
			table[c] = closeClass
		default:
			table[c] = commandClass
		}
	}
	return table
}

// A place is an offset in the source, and the matching index in the text from
// which tokens are cut. They differ only in pipeslash.
type place struct{ offset, index int }

type bracket struct {
	place
	char byte
}

// A nester cuts code into pieces, and checks its brackets on the way. Depth is
// checked here because Participle recurses without a bound.
type nester struct {
	*parsing
	spell func(char byte) string // how the language writes a bracket
	start place                  // of the code that has no token yet
	open  []bracket
	nodes int // how many of the open brackets have a token
	width int // of an opening bracket in the source
}

func (n *nester) emit(kind lexer.TokenType, from place, to int) {
	if from.index < to {
		n.spans = append(n.spans, span{int8(kind), int32(from.offset), int32(from.index), int32(to)})
	}
}

// cut ends the pending code with a token that runs from at to next.
func (n *nester) cut(kind lexer.TokenType, at, next place) {
	n.emit(codeToken, n.start, at.index)
	n.emit(kind, at, next.index)
	n.start = next
}

func (n *nester) opening(at place, char byte) error {
	if len(n.open) == limit.Depth {
		return n.errorf(at.offset, "", "brackets are nested too deeply: the nesting limit is %d", limit.Depth)
	}
	n.open = append(n.open, bracket{at, char})
	return nil
}

func (n *nester) closing(at, next place, char byte) error {
	kind, opener := closeToken, byte('[')
	if char == ')' {
		kind, opener = closeScopeToken, '('
	}
	if len(n.open) == 0 {
		return n.errorf(at.offset, "remove it, or add "+n.spell(opener)+" before it", "%s closes nothing", n.spell(char))
	}
	last := n.open[len(n.open)-1]
	if last.char != opener {
		pos := n.Position(last.offset)
		return n.errorf(at.offset, "close the inner bracket first",
			"%s does not match the %s at %d:%d", n.spell(char), n.spell(last.char), pos.Line, pos.Column)
	}
	n.open = n.open[:len(n.open)-1]
	if n.nodes > len(n.open) {
		n.nodes--
		n.cut(kind, at, next)
	}
	return nil
}

// comment makes a token of a comment, and nodes of the brackets around it.
func (n *nester) comment(at, next place) error {
	for _, b := range n.open[n.nodes:] {
		kind := openToken
		if b.char == '(' {
			kind = openScopeToken
		}
		n.cut(kind, b.place, place{b.offset + n.width, b.index + 1})
	}
	// A loop is an item, and so is what it holds.
	items := 1 + 2*(len(n.open)-n.nodes)
	n.nodes = len(n.open)
	n.cut(commentToken, at, next)
	return n.count(at.offset, items, "comments and commented loops")
}

func (n *nester) finish(length int) error {
	if len(n.open) > 0 {
		last := n.open[len(n.open)-1]
		closer := byte(']')
		if last.char == '(' {
			closer = ')'
		}
		return n.errorf(last.offset, "add "+n.spell(closer)+" after it, or remove it; brackets count in comments too",
			"%s is never closed", n.spell(last.char))
	}
	n.emit(codeToken, n.start, length)
	return nil
}

// lexBrackets lexes a language whose commands are single characters.
func lexBrackets(p *parsing, classes *[256]class) error {
	n := nester{parsing: p, width: 1, spell: func(c byte) string { return `"` + string(c) + `"` }}
	text := p.Text
	for i := 0; i < len(text); i++ {
		var err error
		switch classes[text[i]] {
		case commandClass, blankClass:
			continue
		case openClass:
			err = n.opening(place{i, i}, text[i])
		case closeClass:
			err = n.closing(place{i, i}, place{i + 1, i + 1}, text[i])
		case commentClass:
			end := i
			for end < len(text) && classes[text[end]] <= blankClass {
				end++
			}
			end = i + len(strings.TrimRight(text[i:end], blanks))
			err = n.comment(place{i, i}, place{end, end})
			i = end - 1
		}
		if err != nil {
			return err
		}
	}
	return n.finish(len(text))
}
