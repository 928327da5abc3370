package playground

import (
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/text"
)

// byteOrderMark may start the text in the page, but never that of a [grammar.Source].
const byteOrderMark = "\ufeff"

// A span is a range of the text in the page. It counts UTF-16 units, as JavaScript does.
type span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// locate returns the span of the character at a position. If the line ends there
// it takes the line's last character, so that the page has something to underline.
func locate(pageText string, pos grammar.Position) span {
	if pos.Line == 0 {
		return span{}
	}
	source := strings.TrimPrefix(pageText, byteOrderMark)
	start := text.OffsetOf(source, pos.Line-1, pos.Column-1)
	end := start
	if r, size := utf8.DecodeRuneInString(source[start:]); size > 0 && r != '\n' {
		end += size
	} else if r, size := utf8.DecodeLastRuneInString(source[:start]); r != '\n' {
		start -= size
	}
	mark := len(pageText) - len(source) // the length of the byte-order mark, if any
	return span{text.UTF16Len(pageText[:mark+start]), text.UTF16Len(pageText[:mark+end])}
}

// pageOffsets maps each byte offset of a [grammar.Source], and its end, to
// UTF-16 units of the text in the page.
type pageOffsets []int32

func newPageOffsets(pageText string) pageOffsets {
	table := text.UTF16Offsets(pageText)
	if strings.HasPrefix(pageText, byteOrderMark) {
		return table[len(byteOrderMark):]
	}
	return table
}

func (p pageOffsets) span(start, end int) span { return span{int(p[start]), int(p[end])} }
