package format

import (
	"unicode"

	"golang.org/x/text/width"
)

// terminalWidth returns the columns that a character takes on a terminal.
func terminalWidth(r rune) int32 {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}
