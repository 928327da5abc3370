package grammar

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/limit"
)

// The kinds of token. Each grammar uses a few.
const (
	codeToken lexer.TokenType = iota + 1
	commentToken
	openToken
	closeToken
	openScopeToken
	closeScopeToken
	jumpToken
)

// symbols names the kinds of token for the grammars. It is the whole lexer
// definition: each language lexes by hand, before Participle starts.
type symbols struct{}

func (symbols) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Code": codeToken,
		"Open": openToken, "Close": closeToken, "OpenScope": openScopeToken, "CloseScope": closeScopeToken,
		"Jump": jumpToken,
	}
}

func (symbols) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.ErrUnsupported
}

// liftIterations raises Participle's cap on repetitions, a global, to our own
// limit, which the lexers check first so that the message can name it.
var liftIterations = sync.OnceFunc(func() {
	participle.MaxIterations = max(participle.MaxIterations, limit.Items+1)
})

// onFirstUse puts off building a parser, which takes longer than parsing a
// small file.
func onFirstUse[T any]() func() *participle.Parser[T] {
	return sync.OnceValue(func() *participle.Parser[T] {
		liftIterations()
		return participle.MustBuild[T](participle.Lexer(symbols{}))
	})
}

// A span is a token, in a quarter of the size of Participle's.
type span struct {
	kind     int8
	offset   int32 // in the source
	from, to int32 // in the text from which tokens are cut
}

// parsing is the state of one call of Parse.
type parsing struct {
	*Source
	spans    []span
	items    int
	warnings []*Diagnostic
}

// token adds a token whose text is the source's from offset to end.
func (p *parsing) token(kind lexer.TokenType, offset, end int) {
	p.spans = append(p.spans, span{int8(kind), int32(offset), int32(offset), int32(end)})
}

// count charges n items of the tree to the limit.
func (p *parsing) count(offset, n int, what string) error {
	if p.items += n; p.items <= limit.Items {
		return nil
	}
	return p.errorf(offset, "split the program, or minify it", "too many %s: the limit is %d items in a file", what, limit.Items)
}

func (p *parsing) errorf(offset int, hint, format string, args ...any) error {
	return p.Diagnose(offset, fmt.Sprintf(format, args...), hint)
}

func (p *parsing) warn(offset int, hint, format string, args ...any) {
	switch n := len(p.warnings); {
	case n < limit.Warnings:
		p.warnings = append(p.warnings, p.Diagnose(offset, fmt.Sprintf(format, args...), hint))
	case n == limit.Warnings:
		p.warnings = append(p.warnings, p.Diagnose(-1, "further warnings are left out", ""))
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
			p.warn(offset+i-2, "save the whole file as UTF-8", "this looks like UTF-8, but is read as Latin-1 because other bytes of the file are not UTF-8")
			return
		}
		if last = r; 0x80 <= r && r < 0xa0 {
			p.warn(offset+i, "save the file as UTF-8", "the file is not UTF-8, and byte %#x is read as Latin-1, where it is a control character", r)
			return
		}
	}
}

// parseTokens runs a grammar over the tokens, whose texts it cuts from text.
// Every grammar is a repetition, so it is run on a batch at a time, and add
// joins the results: Participle holds a kilobyte an item until it is done.
func parseTokens[T any](p *parsing, parser *participle.Parser[T], text string, add func(*T)) error {
	for len(p.spans) > 0 {
		n := batchLength(p.spans)
		tokens, err := lexer.Upgrade(&replay{p.spans[:n], text})
		if err != nil {
			return err
		}
		p.spans = p.spans[n:]
		batch, err := parser.ParseFromLexer(tokens)
		if syntax, ok := errors.AsType[participle.Error](err); ok {
			return p.errorf(syntax.Position().Offset, "", "%s", syntax.Message())
		} else if err != nil {
			return err
		}
		add(batch)
	}
	return nil
}

// batchLength ends a batch after a jump or an outermost loop.
func batchLength(spans []span) int {
	const enough = 120
	depth := 0
	for i, s := range spans {
		switch lexer.TokenType(s.kind) {
		case openToken, openScopeToken:
			depth++
			continue
		case closeToken, closeScopeToken:
			depth--
		case jumpToken:
		default:
			continue
		}
		if depth == 0 && i >= enough {
			return i + 1
		}
	}
	return len(spans)
}

// replay hands finished tokens to Participle.
type replay struct {
	spans []span
	text  string
}

func (r *replay) Next() (lexer.Token, error) {
	if len(r.spans) == 0 {
		return lexer.EOFToken(lexer.Position{}), nil
	}
	s := r.spans[0]
	r.spans = r.spans[1:]
	return lexer.Token{Type: lexer.TokenType(s.kind), Value: r.text[s.from:s.to], Pos: lexer.Position{Offset: int(s.offset)}}, nil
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

// blanks is the white space of all the languages. It is ASCII only, so that
// nothing is trimmed from text in an unknown code page.
const blanks = " \t\n\v\f"

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }
