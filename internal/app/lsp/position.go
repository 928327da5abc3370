package lsp

import (
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// An encoding names the unit in which the characters of a line are counted.
type encoding string

const (
	inUTF8  encoding = "utf-8"
	inUTF16 encoding = "utf-16"
	inUTF32 encoding = "utf-32"
)

// agree picks the first of the client's encodings that the server knows.
func agree(offered []encoding) encoding {
	for _, e := range offered {
		if e == inUTF8 || e == inUTF16 || e == inUTF32 {
			return e
		}
	}
	return inUTF16
}

func (e encoding) runeWidth(r rune) int {
	switch e {
	case inUTF8:
		return utf8.RuneLen(r)
	case inUTF32:
		return 1
	}
	return utf16.RuneLen(r)
}

func (e encoding) width(text string) (units int) {
	for _, r := range text {
		units += e.runeWidth(r)
	}
	return units
}

// A span is the bytes of a text from start up to end.
type span struct{ start, end int }

func (s span) holds(offset int) bool { return s.start <= offset && offset < s.end }

// A lineIndex converts between the offsets of a text and the editor's positions.
type lineIndex struct {
	text     string
	starts   []int
	encoding encoding
	// hidden counts the units of a byte-order mark that the editor has before the text.
	hidden int
}

// indexLines takes "\n", "\r\n" and "\r" for line ends, as the protocol does.
func indexLines(text string, e encoding) lineIndex {
	return lineIndex{text: text, starts: lineStarts(text, true), encoding: e}
}

// lineStarts returns the offset of each line. A line ends at "\n", and with
// atCR also at a "\r" that no "\n" follows.
func lineStarts(text string, atCR bool) []int {
	starts := make([]int, 1, strings.Count(text, "\n")+1)
	for i := range len(text) {
		if c := text[i]; c == '\n' || atCR && c == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			starts = append(starts, i+1)
		}
	}
	return starts
}

// lineEnd returns the offset at which a line's own text ends.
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

func (x lineIndex) line(offset int) int {
	next, _ := slices.BinarySearch(x.starts, offset+1)
	return next - 1
}

func (x lineIndex) position(offset int) position {
	line := x.line(offset)
	p := position{line, x.encoding.width(x.text[x.starts[line]:offset])}
	if line == 0 {
		p.Character += x.hidden
	}
	return p
}

func (x lineIndex) rangeOf(s span) textRange {
	return textRange{x.position(s.start), x.position(s.end)}
}

// offset takes a position outside its line or the text to the nearest end, and
// one inside a character to that character's start.
func (x lineIndex) offset(p position) int {
	switch {
	case p.Line < 0:
		return 0
	case p.Line >= len(x.starts):
		return len(x.text)
	}
	start, end, units := x.starts[p.Line], x.lineEnd(p.Line), 0
	if p.Line == 0 {
		units = x.hidden
	}
	for i, r := range x.text[start:end] {
		units += x.encoding.runeWidth(r)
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

// commonEnds counts the bytes with which two texts both start, and of the rest
// those with which both end.
func commonEnds(a, b string) (prefix, suffix int) {
	most := min(len(a), len(b))
	for prefix < most && a[prefix] == b[prefix] {
		prefix++
	}
	for prefix+suffix < most && a[len(a)-1-suffix] == b[len(b)-1-suffix] {
		suffix++
	}
	return prefix, suffix
}
