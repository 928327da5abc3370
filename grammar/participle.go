package grammar

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/diag"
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

// A token is what a lexer hands to the parser: a bracket, a comment, or a whole run of
// code. It is half the size of Participle's own. The exported [Token] is one command.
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

// newParser returns the parser for T, given its direct builder. The grammar is compiled
// on first use, because that takes longer than parsing a small file.
func newParser[T any](direct func([]token) *T) treeParser[T] {
	return treeParser[T]{sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(symbols{}))
	}), direct}
}

// parse builds the tree from the tokens of p, which then lets go of them.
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
	*offset = t.Pos.Offset
	*text = t.Value
	return nil
}
