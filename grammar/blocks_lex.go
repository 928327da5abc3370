package grammar

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

// A class is what a byte is to a language whose commands are characters.
type class uint8

const (
	commentClass class = iota
	blankClass
	commandClass
	bracketClass
)

func classify(code string) (table [256]class) {
	for as, members := range [...]string{blankClass: blanks, commandClass: code, bracketClass: "[]()"} {
		for _, c := range []byte(members) {
			if as == int(blankClass) || strings.IndexByte(code, c) >= 0 {
				table[c] = class(as)
			}
		}
	}
	return table
}

// A blockLexer makes tokens of code, comments and brackets. It checks the
// brackets, because Participle recurses without a bound and cannot tell which
// of them is to blame.
type blockLexer struct {
	*parsing
	commands []Command
	open     []token
	blocks   int
}

// reserve makes room for the tokens of a text, most of which are brackets or
// stand before one. Growing a long list would take twice its memory.
func (l *blockLexer) reserve(text string) { l.expect(l.mostTokens(text)) }

// mostTokens leaves out the comments in a text.
func (l *blockLexer) mostTokens(text string) int {
	blocks := 0
	for _, c := range l.commands {
		if c.Op == '[' || c.Op == '(' {
			blocks += strings.Count(text, c.Text)
		}
	}
	return 4*min(blocks, limit.Loops) + 1
}

func (l *blockLexer) code(offset int, text string) {
	if text != "" {
		l.token(codeToken, offset, text)
	}
}

func (l *blockLexer) comment(offset int, text string) error {
	l.token(commentToken, offset, text)
	return l.count(offset, 1, "comments")
}

// brackets lists the brackets in the order of their tokens, from openToken on.
const brackets = "[]()"

// spell quotes a bracket as the language writes it.
func (l *blockLexer) spell(kind lexer.TokenType) string {
	return quote(command(l.commands, brackets[kind-openToken]).Text)
}

// bracket takes one of "[]()", which the source writes as text.
func (l *blockLexer) bracket(c byte, offset int, text string) error {
	kind := openToken + lexer.TokenType(strings.IndexByte(brackets, c))
	l.token(kind, offset, text)
	switch last := len(l.open) - 1; {
	case c == '[' || c == '(':
		if len(l.open) == limit.Depth {
			return l.errorf(diag.NestingLimit, offset, "", "brackets are nested too deeply: the nesting limit is %d", limit.Depth)
		}
		l.blocks++
		if l.blocks > limit.Loops {
			return l.errorf(diag.ItemLimit, offset, "split the program", "too many loops and scopes: the limit is %d in a file", limit.Loops)
		}
		l.open = append(l.open, l.tokens[len(l.tokens)-1])
	case last < 0:
		return l.errorf(diag.UnopenedLoop, offset, "remove it, or add "+l.spell(kind-1)+" before it", "%s closes nothing", l.spell(kind))
	case l.open[last].is(kind - 1):
		l.open = l.open[:last]
	default:
		pos := l.Position(int(l.open[last].offset))
		return l.errorf(diag.MismatchedBracket, offset, "close the inner bracket first",
			"%s does not match the %s at %d:%d", l.spell(kind), l.spell(lexer.TokenType(l.open[last].kind)), pos.Line, pos.Column)
	}
	return nil
}

func (l *blockLexer) finish() error {
	if len(l.open) == 0 {
		return nil
	}
	last := l.open[len(l.open)-1]
	kind := lexer.TokenType(last.kind)
	return incomplete(l.DiagnoseAs(diag.UnclosedLoop, int(last.offset), l.spell(kind)+" is never closed",
		"add "+l.spell(kind+1)+" after it, or remove it; brackets count in comments too"), true)
}

// lex cuts a text whose commands are single characters, and which starts at offset.
func (l *blockLexer) lex(offset int, text string, classes *[256]class) (err error) {
	start := 0 // of the code that has no token yet
	for i := 0; i < len(text) && err == nil; i++ {
		switch classes[text[i]] {
		case bracketClass:
			l.code(offset+start, text[start:i])
			start, err = i+1, l.bracket(text[i], offset+i, text[i:i+1])
		case commentClass:
			l.code(offset+start, text[start:i])
			end := i
			for end < len(text) && classes[text[end]] <= blankClass {
				end++
			}
			_, comment := trimmed(i, text[i:end])
			start, err = i+len(comment), l.comment(offset+i, comment)
			i = start - 1
		}
	}
	l.code(offset+start, text[start:])
	return err
}

// relex checks the pieces of a tree. If any holds a bracket or a comment in the
// text of its code, it returns a lexer with the tokens of the whole tree.
func relex(tree syntaxTree, classes *[256]class) (l *blockLexer, err error) {
	lang, regular := tree.Language(), true
	walkBlocks(tree, func(p *Piece) {
		if p.Comment && lang.row().holdsCode(p.Text) {
			err = cmp.Or(err, fmt.Errorf("the comment %s holds a command", quote(p.Text)))
		} else if strings.IndexByte(p.Text, 0) >= 0 {
			err = cmp.Or(err, errors.New("a piece holds a NUL"))
		}
		for i := 0; i < len(p.Text) && regular && !p.Comment; i++ {
			regular = classes[p.Text[i]] == commandClass || classes[p.Text[i]] == blankClass
		}
	}, func(byte, Bracket) {})
	if regular || err != nil {
		return nil, err
	}
	l = &blockLexer{parsing: &parsing{Source: &Source{}, fromTree: true}, commands: lang.row().Commands}
	most := 0
	walkBlocks(tree, func(p *Piece) { most += l.mostTokens(p.Text) }, func(byte, Bracket) { most++ })
	l.expect(most)
	walkBlocks(tree, func(p *Piece) {
		if p.Comment {
			err = cmp.Or(err, l.comment(p.Offset, p.Text))
		} else {
			err = cmp.Or(err, l.lex(p.Offset, p.Text, classes))
		}
	}, func(c byte, at Bracket) { err = cmp.Or(err, l.bracket(c, int(at.Start), string(c))) })
	return l, err
}
