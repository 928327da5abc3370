package grammar

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"

	"esokit/internal/diag"
	"esokit/internal/limit"
)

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

// parseInt reads a decimal number of 64 bits. Atoi is faster, but may have only 32.
func parseInt(text string) (int64, error) {
	if n, err := strconv.Atoi(text); err == nil {
		return int64(n), nil
	}
	return strconv.ParseInt(text, 10, 64)
}
