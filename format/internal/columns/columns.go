// Package columns measures text in columns.
package columns

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// After returns the column that follows a text which starts at a column.
func After(column int, text string, tabWidth int) int {
	for _, r := range text {
		switch {
		case r == '\n':
			column = 0
		case r == '\t':
			column += tabWidth - column%tabWidth
		case r < utf8.RuneSelf:
			column++
		default:
			column += int(RuneWidth(r))
		}
	}
	return column
}

// RuneWidth returns the columns that a character takes on a terminal.
func RuneWidth(r rune) int32 {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}
