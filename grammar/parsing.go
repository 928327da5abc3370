package grammar

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

// The kinds of token. Each grammar uses a few.
const (
	codeToken lexer.TokenType = iota + 1
	commentToken
	blockToken
	openToken
	closeToken
	openScopeToken
	closeScopeToken
)

// symbols names the kinds of token for the grammars. It is the whole lexer
// definition: each language lexes by hand, before Participle starts.
type symbols struct{}

func (symbols) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Code": codeToken, "Comment": commentToken, "Block": blockToken,
		"Open": openToken, "Close": closeToken, "OpenScope": openScopeToken, "CloseScope": closeScopeToken,
	}
}

func (symbols) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.ErrUnsupported
}

// A token is half the size of Participle's.
type token struct {
	text   string
	offset int32
	kind   int8
}

func (t token) is(kind lexer.TokenType) bool { return t.kind == int8(kind) }

func (t token) bracket() Bracket { return Bracket{t.offset, t.offset + int32(len(t.text))} }

// maxGrammarTokens is the most tokens that go through Participle, which takes
// some microseconds for each. Few programs that people write have more. Those
// that do get the same tree from a direct builder, and a test holds the two equal.
var maxGrammarTokens = 4096

// A treeParser turns tokens into a tree of type T, by the grammar in T's struct tags.
type treeParser[T any] struct {
	grammar func() *participle.Parser[T]
	direct  func([]token) *T
}

// newParser puts off compiling the grammar, which takes longer than parsing a
// small file.
func newParser[T any](direct func([]token) *T) treeParser[T] {
	return treeParser[T]{sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(symbols{}))
	}), direct}
}

func (t treeParser[T]) parse(p *parsing) (*T, error) {
	tokens := p.tokens
	p.tokens = nil
	if len(tokens) == 0 || len(tokens) > maxGrammarTokens || p.fromTree {
		return t.direct(tokens), nil
	}
	stream, err := lexer.Upgrade(&replay{tokens})
	if err != nil {
		return nil, err
	}
	tree, err := t.grammar().ParseFromLexer(stream)
	if syntax, ok := errors.AsType[participle.Error](err); ok {
		return nil, p.errorf(diag.SyntaxError, syntax.Position().Offset, "", "%s", syntax.Message())
	}
	return tree, err
}

// replay hands finished tokens to Participle.
type replay struct{ tokens []token }

func (r *replay) Next() (lexer.Token, error) {
	if len(r.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{}), nil
	}
	t := r.tokens[0]
	r.tokens = r.tokens[1:]
	return lexer.Token{Type: lexer.TokenType(t.kind), Value: t.text, Pos: lexer.Position{Offset: int(t.offset)}}, nil
}

// leaf is the Parse method of a node that is one token.
func leaf(tokens *lexer.PeekingLexer, kind lexer.TokenType, offset *int, text *string) error {
	if tokens.Peek().Type != kind {
		return participle.NextMatch
	}
	t := tokens.Next()
	*offset, *text = t.Pos.Offset, t.Value
	return nil
}

// A pool hands out parts of larger slices, which saves allocations.
type pool[T any] struct {
	free []T
	size int // of the last slice
}

// take returns n zero values, with no room to append to.
func (p *pool[T]) take(n int) []T {
	if n == 0 {
		return nil
	}
	if n > len(p.free) {
		p.size = min(2*p.size+8, 4096)
		p.free = make([]T, max(n, p.size))
	}
	taken := p.free[:n:n]
	p.free = p.free[n:]
	return taken
}

func (p *pool[T]) new(value T) *T {
	taken := &p.take(1)[0]
	*taken = value
	return taken
}

// parsing is the state of one call of Parse.
type parsing struct {
	*Source
	lang     Language
	row      *language
	tokens   []token
	items    int
	warnings []*Diagnostic
	// fromTree says that the tokens come from a tree that was built by hand, not from
	// a file. The translator builds many of those, so they go to the direct builder.
	fromTree bool
}

func (p *parsing) token(kind lexer.TokenType, offset int, text string) {
	if len(p.tokens) == cap(p.tokens) { // append would grow a long slice by only a quarter
		p.tokens = slices.Grow(p.tokens, min(len(p.tokens), 4<<20))
	}
	p.tokens = append(p.tokens, token{text, int32(offset), int8(kind)})
}

// expect makes room for n tokens, or for about as many as the limits allow.
func (p *parsing) expect(n int) {
	p.tokens = make([]token, 0, min(n, max(2*limit.Items, 4*limit.Loops)+1))
}

// incomplete marks a fault that more text could mend, if it is one.
func incomplete(d *Diagnostic, mendable bool) *Diagnostic {
	d.Incomplete = mendable
	return d
}

// warnOfOpenEnd is warn for a construct that the text ends in.
func (p *parsing) warnOfOpenEnd(code string, offset int, hint, message string) {
	p.warnings = append(p.warnings, incomplete(p.DiagnoseAs(code, offset, message, hint), true))
}

// count charges n items of the tree to the limit.
func (p *parsing) count(offset, n int, what string) error {
	p.items += n
	if p.items <= limit.Items {
		return nil
	}
	return p.errorf(diag.ItemLimit, offset, "split the program, or minify it", "too many %s: the limit is %d items in a file", what, limit.Items)
}

func (p *parsing) errorf(code string, offset int, hint, format string, args ...any) error {
	return p.DiagnoseAs(code, offset, fmt.Sprintf(format, args...), hint)
}

func (p *parsing) warn(code string, offset int, hint, format string, args ...any) {
	switch n := len(p.warnings); {
	case n < limit.Warnings:
		p.warnings = append(p.warnings, p.DiagnoseAs(code, offset, fmt.Sprintf(format, args...), hint))
	case n == limit.Warnings:
		p.warnings = append(p.warnings, p.DiagnoseAs(diag.WarningLimit, -1, "further warnings are left out", ""))
	}
}

// heard reports whether a warning would still be kept.
func (p *parsing) heard() bool { return len(p.warnings) <= limit.Warnings }

// warnOfCodePage warns of a character that means something to the program
// but may not be Latin-1: Windows-1252 differs, or it looks like UTF-8.
func (p *parsing) warnOfCodePage(offset int, text string) {
	if p.encoding != inLatin1 {
		return
	}
	last := rune(0)
	for i, r := range text {
		if 0xc2 <= last && last <= 0xf4 && 0x80 <= r && r < 0xc0 {
			p.warn(diag.DoubtfulEncoding, offset+i-2, "save the whole file as UTF-8", "this looks like UTF-8, but is read as Latin-1 because other bytes of the file are not UTF-8")
			return
		}
		last = r
		if 0x80 <= r && r < 0xa0 {
			p.warn(diag.DoubtfulEncoding, offset+i, "save the file as UTF-8", "the file is not UTF-8, and byte %#x is read as Latin-1, where it is a control character", r)
			return
		}
	}
}

// blanks is the white space of all the languages. It is ASCII only, so that
// nothing is trimmed from text in an unknown code page.
const blanks = " \t\n\v\f"

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }

// trimmed takes the white space off both ends of a text that starts at offset.
func trimmed(offset int, text string) (start int, words string) {
	for text != "" && isBlank(text[0]) {
		offset, text = offset+1, text[1:]
	}
	for text != "" && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return offset, text
}

// parseInt reads a decimal number of 64 bits. Atoi is faster, but may have only 32.
func parseInt(text string) (int64, error) {
	if n, err := strconv.Atoi(text); err == nil {
		return int64(n), nil
	}
	return strconv.ParseInt(text, 10, 64)
}

// trim is strings.Trim of blanks, and several times faster on a short text.
func trim(text string) string {
	_, text = trimmed(0, text)
	return text
}
