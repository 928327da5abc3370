package grammar

import (
	"cmp"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

// A class is what a byte is to a language whose commands are characters.
// The classes from commandClass on are code.
type class uint8

const (
	commentClass class = iota
	blankClass
	commandClass
	bracketClass
)

// classify returns the class of each byte, given the characters that are code.
func classify(code string) (table [256]class) {
	for _, c := range []byte(blanks) {
		table[c] = blankClass
	}
	for _, c := range []byte(code) {
		table[c] = commandClass
		if strings.IndexByte(brackets, c) >= 0 {
			table[c] = bracketClass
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
	open     []token // the brackets that are not yet closed
	blocks   int     // the loops and scopes so far
}

// reserve allocates the list of tokens for a text at once, because growing a long list
// would take twice its memory.
func (l *blockLexer) reserve(text string) { l.expect(l.mostTokens(text)) }

// mostTokens returns how many tokens a text can have if it holds no comment: for each
// block, two brackets and the code before each.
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

// brackets lists the brackets in the order of their kinds of token, from openToken on.
// So the kind of a closing bracket is one more than that of its partner.
const brackets = "[]()"

// quoted quotes a bracket as the language writes it.
func (l *blockLexer) quoted(kind lexer.TokenType) string {
	return quote(findCommand(l.commands, brackets[kind-openToken]).Text)
}

// bracket adds the token for c, one of "[]()", which the source writes as text.
func (l *blockLexer) bracket(c byte, offset int, text string) error {
	kind := openToken + lexer.TokenType(strings.IndexByte(brackets, c))
	l.token(kind, offset, text)
	if c == '[' || c == '(' {
		return l.openBlock(offset)
	}
	return l.closeBlock(kind, offset)
}

// openBlock notes that the last token opens a block.
func (l *blockLexer) openBlock(offset int) error {
	if len(l.open) == limit.Depth {
		return l.errorf(diag.NestingLimit, offset, "", "brackets are nested too deeply: the nesting limit is %d", limit.Depth)
	}
	l.blocks++
	if l.blocks > limit.Loops {
		return l.errorf(diag.ItemLimit, offset, "split the program", "too many loops and scopes: the limit is %d in a file", limit.Loops)
	}
	l.open = append(l.open, l.tokens[len(l.tokens)-1])
	return nil
}

func (l *blockLexer) closeBlock(kind lexer.TokenType, offset int) error {
	partner := kind - 1
	if len(l.open) == 0 {
		return l.errorf(diag.UnopenedLoop, offset, "remove it, or add "+l.quoted(partner)+" before it", "%s closes nothing", l.quoted(kind))
	}
	innermost := l.open[len(l.open)-1]
	if !innermost.is(partner) {
		pos := l.Position(int(innermost.offset))
		return l.errorf(diag.MismatchedBracket, offset, "close the inner bracket first",
			"%s does not match the %s at %d:%d", l.quoted(kind), l.quoted(lexer.TokenType(innermost.kind)), pos.Line, pos.Column)
	}
	l.open = l.open[:len(l.open)-1]
	return nil
}

// finish makes sure that no block is left open.
func (l *blockLexer) finish() error {
	if len(l.open) == 0 {
		return nil
	}
	last := l.open[len(l.open)-1]
	kind := lexer.TokenType(last.kind)
	return incomplete(l.DiagnoseAs(diag.UnclosedLoop, int(last.offset), l.quoted(kind)+" is never closed",
		"add "+l.quoted(kind+1)+" after it, or remove it; brackets count in comments too"))
}

// lex adds the tokens of a text that starts at offset, and whose commands are single
// characters.
func (l *blockLexer) lex(offset int, text string, classes *[256]class) error {
	start := 0 // of the code that has no token yet
	for i := 0; i < len(text); i++ {
		switch classes[text[i]] {
		case bracketClass:
			l.code(offset+start, text[start:i])
			if err := l.bracket(text[i], offset+i, text[i:i+1]); err != nil {
				return err
			}
			start = i + 1
		case commentClass:
			l.code(offset+start, text[start:i])
			end := i
			for end < len(text) && classes[text[end]] < commandClass {
				end++
			}
			comment := trim(text[i:end])
			if err := l.comment(offset+i, comment); err != nil {
				return err
			}
			start = i + len(comment)
			i = start - 1
		}
	}
	l.code(offset+start, text[start:])
	return nil
}

// relex returns a lexer that holds the tokens of a whole tree, from which the tree
// can be built again in the parser's shape.
func relex(tree syntaxTree, classes *[256]class) (*blockLexer, error) {
	l := &blockLexer{parsing: &parsing{Source: &Source{}, fromTree: true}, commands: tree.Language().row().Commands}
	most := 0
	walkBlocks(tree, func(p *Piece) { most += l.mostTokens(p.Text) }, func(byte, Bracket) { most++ })
	l.expect(most)
	var err error // the first
	walkBlocks(tree, func(p *Piece) {
		if p.Comment {
			err = cmp.Or(err, l.comment(p.Offset, p.Text))
		} else {
			err = cmp.Or(err, l.lex(p.Offset, p.Text, classes))
		}
	}, func(c byte, at Bracket) { err = cmp.Or(err, l.bracket(c, int(at.Start), string(c))) })
	return l, err
}
