package text

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// UTF16Len returns the length of s in UTF-16 units. A byte that is not UTF-8
// counts as one unit.
func UTF16Len(s string) int {
	units := 0
	for _, r := range s {
		units += UTF16RuneLen(r)
	}
	return units
}

// UTF16RuneLen returns the length of a character in UTF-16 units: 1 or 2.
func UTF16RuneLen(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	return utf16.RuneLen(r)
}

// UTF16Offsets returns a table for converting many offsets of s, in any order.
// If a character starts at i, or i is len(s), then entry i is UTF16Len(s[:i]).
func UTF16Offsets(s string) []int32 {
	table := make([]int32, len(s)+1)
	units := 0
	for i, r := range s {
		table[i] = int32(units)
		units += UTF16RuneLen(r)
	}
	table[len(s)] = int32(units)
	return table
}

// A UTF16Cursor moves forward through one text, and keeps count of its line and
// of its column in UTF-16 units. The zero value stands at the start.
type UTF16Cursor struct{ Offset, Line, Column int }

// Advance moves the cursor to an offset of s, but never backwards or past the end.
func (c *UTF16Cursor) Advance(s string, offset int) {
	offset = max(c.Offset, min(offset, len(s)))
	passed := s[c.Offset:offset]
	if start := LineStart(passed, len(passed)); start > 0 {
		c.Line += strings.Count(passed, "\n")
		c.Column = 0
		passed = passed[start:]
	}
	c.Column += UTF16Len(passed)
	c.Offset = offset
}
