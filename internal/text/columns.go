package text

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// runeWidth returns the columns that a character takes on a terminal: 0 for a
// combining mark or an invisible format character, 2 for a wide character such
// as 語, and otherwise 1.
func runeWidth(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	return nonASCIIWidth(r)
}

func nonASCIIWidth(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}

// Width returns the columns that s takes on a terminal, if it holds no tab and no line feed.
func Width(s string) int {
	columns := 0
	for _, r := range s {
		columns += runeWidth(r)
	}
	return columns
}

// NextTabStop returns the column to which a tab moves from a column.
func NextTabStop(column, tabWidth int) int {
	return column + tabWidth - column%tabWidth
}

// ColumnAfter returns the column that follows s, if s starts at a column. A tab
// moves to the next tab stop, and a line feed back to column 0.
func ColumnAfter(column int, s string, tabWidth int) int {
	for _, r := range s {
		switch r {
		case '\n':
			column = 0
		case '\t':
			column = NextTabStop(column, tabWidth)
		default:
			column += runeWidth(r)
		}
	}
	return column
}
