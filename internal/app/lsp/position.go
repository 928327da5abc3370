package lsp

import (
	"strings"
	"unicode/utf8"

	"esokit/internal/text"
)

// An encoding names the unit in which the characters of a line are counted.
type encoding string

const (
	inUTF8  encoding = "utf-8"
	inUTF16 encoding = "utf-16"
	inUTF32 encoding = "utf-32"
)

// chooseEncoding returns the first of the client's encodings that the server
// knows, or else the protocol's default.
func chooseEncoding(offered []encoding) encoding {
	for _, e := range offered {
		if e == inUTF8 || e == inUTF16 || e == inUTF32 {
			return e
		}
	}
	return inUTF16
}

// length returns the length of s in the encoding's units.
func (e encoding) length(s string) int {
	switch e {
	case inUTF8:
		return len(s)
	case inUTF32:
		return utf8.RuneCountInString(s)
	}
	return text.UTF16Len(s)
}

// A span is the bytes of a text from start up to end.
type span struct{ start, end int }

func (s span) holds(offset int) bool { return s.start <= offset && offset < s.end }

// A lineIndex converts between the offsets of a text and the editor's positions.
type lineIndex struct {
	text     string
	starts   text.LineStarts
	encoding encoding
	// markLength is the length, in the encoding, of a byte-order mark that the
	// editor has before the text.
	markLength int
}

// indexLines takes "\n", "\r\n" and "\r" for line ends, as the protocol does.
func indexLines(s string, e encoding) lineIndex {
	return lineIndex{text: s, starts: text.IndexLinesWithCR(s), encoding: e}
}

// lineEnd returns the offset of a line's line end, or of the text's end.
func (x lineIndex) lineEnd(line int) int {
	if line+1 == len(x.starts) {
		return len(x.text)
	}
	next := x.starts[line+1]
	if strings.HasSuffix(x.text[:next], "\r\n") {
		return next - 2
	}
	return next - 1
}

func (x lineIndex) position(offset int) position {
	line := x.starts.Line(offset)
	p := position{line, x.encoding.length(x.text[x.starts[line]:offset])}
	if line == 0 {
		p.Character += x.markLength
	}
	return p
}

func (x lineIndex) rangeOf(s span) textRange {
	return textRange{x.position(s.start), x.position(s.end)}
}

// offset returns the offset of a position. A position outside its line or the
// text gives the nearest end, and one inside a character gives that character's start.
func (x lineIndex) offset(p position) int {
	switch {
	case p.Line < 0:
		return 0
	case p.Line >= len(x.starts):
		return len(x.text)
	}
	start, end := x.starts[p.Line], x.lineEnd(p.Line)
	units := 0
	if p.Line == 0 {
		units = x.markLength
	}
	for i, r := range x.text[start:end] {
		units += x.encoding.length(string(r))
		if units > p.Character {
			return start + i
		}
	}
	return end
}

func (x lineIndex) spanOf(r textRange) span {
	start, end := x.offset(r.Start), x.offset(r.End)
	return span{min(start, end), max(start, end)}
}

// character returns the span of the character at an offset. At a line's end it is empty.
func (x lineIndex) character(offset int) span {
	r, size := utf8.DecodeRuneInString(x.text[offset:])
	if r == '\n' {
		size = 0
	}
	return span{offset, offset + size}
}
