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
	items    int // counted against the limit
	warnings []*Diagnostic
	// fromTree says that the text or tokens were made from a tree, not read from a file.
	// Then there are no warnings, and the direct builder is used, which is faster.
	fromTree bool
}

// silentParsing stands in for a parse when the Text of one node is decoded again. It can
// be shared, because it collects no warnings and so never changes.
var silentParsing = &parsing{Source: &Source{}, fromTree: true}

// token adds a token.
func (p *parsing) token(kind lexer.TokenType, offset int, text string) {
	if len(p.tokens) == cap(p.tokens) { // append would grow a long slice by only a quarter
		const maxGrowth = 4 << 20 // tokens
		p.tokens = slices.Grow(p.tokens, min(len(p.tokens), maxGrowth))
	}
	p.tokens = append(p.tokens, token{text, int32(offset), int8(kind)})
}

// expect makes room for n tokens, or for about as many as the limits allow.
func (p *parsing) expect(n int) {
	p.tokens = make([]token, 0, min(n, max(2*limit.Items, 4*limit.Loops)+1))
}

// incomplete marks a fault as one that more text could mend.
func incomplete(d *Diagnostic) *Diagnostic {
	d.Incomplete = true
	return d
}

// warnOfOpenEnd warns of a construct that is still open at the end of the text. The
// limit on warnings does not apply, because the caller may be waiting for more text.
func (p *parsing) warnOfOpenEnd(code string, offset int, hint, message string) {
	if !p.fromTree {
		p.warnings = append(p.warnings, incomplete(p.DiagnoseAs(code, offset, message, hint)))
	}
}

// count counts n more items of the tree against the limit. what names them in the
// error, as "comments" does.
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
	case p.fromTree:
	case n < limit.Warnings:
		p.warnings = append(p.warnings, p.DiagnoseAs(code, offset, fmt.Sprintf(format, args...), hint))
	case n == limit.Warnings:
		p.warnings = append(p.warnings, p.DiagnoseAs(diag.WarningLimit, -1, "further warnings are left out", ""))
	}
}

// keepsWarnings reports whether a warning would still be kept.
func (p *parsing) keepsWarnings() bool { return !p.fromTree && len(p.warnings) <= limit.Warnings }

// warnOfCodePage checks text that the program stores or prints, in a file that was read
// as Latin-1. It warns if the text suggests another encoding: it holds a sequence of
// UTF-8, or a control character that is printable in Windows-1252.
func (p *parsing) warnOfCodePage(offset int, text string) {
	if p.encoding != inLatin1 {
		return
	}
	afterLeadByte := false
	for i, r := range text {
		isContinuationByte := 0x80 <= r && r < 0xc0
		isControl := 0x80 <= r && r < 0xa0
		if afterLeadByte && isContinuationByte {
			const leadSize = 2 // in the decoded text
			p.warn(diag.DoubtfulEncoding, offset+i-leadSize, "save the whole file as UTF-8",
				"this looks like UTF-8, but is read as Latin-1 because other bytes of the file are not UTF-8")
			return
		}
		if isControl {
			p.warn(diag.DoubtfulEncoding, offset+i, "save the file as UTF-8",
				"the file is not UTF-8, and byte %#x is read as Latin-1, where it is a control character", r)
			return
		}
		afterLeadByte = 0xc2 <= r && r <= 0xf4
	}
}

// parseInt reads a decimal number of 64 bits. Atoi is faster, but may have only 32.
func parseInt(text string) (int64, error) {
	if n, err := strconv.Atoi(text); err == nil {
		return int64(n), nil
	}
	return strconv.ParseInt(text, 10, 64)
}
