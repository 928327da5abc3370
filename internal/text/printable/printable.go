// Package printable makes any text safe to show on a terminal. [Line] and
// [Lines] replace characters, for messages; [Escape] loses nothing, for files.
// It uses no other package of esokit.
package printable

import (
	"strings"
	"unicode"
)

// Line replaces every character that is not plainly printable, one for one,
// so that columns are kept. Control characters get their Unicode pictures.
func Line(s string) string { return strings.Map(substitute, s) }

// Lines is like [Line], but keeps line feeds and tabs.
func Lines(s string) string {
	return strings.Map(func(r rune) rune {
		if r == '\n' || r == '\t' {
			return r
		}
		return substitute(r)
	}, s)
}

func substitute(r rune) rune {
	switch {
	case r == '\t':
		return '→'
	case r < ' ':
		return '␀' + r
	case r == 0x7f:
		return '␡'
	case unicode.Is(unicode.Zs, r) && r != ' ':
		return '⍽'
	case !unicode.IsPrint(r):
		return unicode.ReplacementChar
	}
	return r
}
