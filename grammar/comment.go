package grammar

import (
	"cmp"
	"slices"
	"strings"
)

// fullWidth is the distance from a visible ASCII character to its full-width
// form, which stands in for it in a comment where it would be code.
const fullWidth = '！' - '!'

// Escape makes text fit to be a comment in the language. A character that would
// be code becomes its full-width form, such as "．" for ".". In dhstix a space
// becomes "_", and in AsPL the brackets become "(|" and "|)". A word that is a
// command loses its last letter to a full-width form, even inside another word.
//
// With portable, it also replaces what only other interpreters take for code,
// such as "!" in Brainfuck.
func (l Language) Escape(text string, portable bool) string {
	row := l.row()
	reserved := row.reservedInComments(portable)
	var b strings.Builder
	for i, r := range text {
		standIn, special := row.standIns[r]
		switch {
		case special:
			b.WriteString(standIn)
		case strings.ContainsRune(reserved, r), row.endsWord(text[:i], r):
			b.WriteRune(r + fullWidth)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Unescape undoes [Language.Escape], except that it leaves each "_".
func (l Language) Unescape(text string, portable bool) string {
	row := l.row()
	reserved := row.reservedInComments(portable)
	var b strings.Builder
	for i, r := range text {
		plain := r - fullWidth
		isFullWidth := '!' <= plain && plain <= '~'
		if isFullWidth && (strings.ContainsRune(reserved, plain) || row.endsWord(text[:i], plain)) {
			r = plain
		}
		b.WriteRune(r)
	}
	text = b.String()
	for _, r := range reserved {
		if standIn, special := row.standIns[r]; special && standIn != "_" {
			text = strings.ReplaceAll(text, standIn, string(r))
		}
	}
	return text
}

func (l *language) reservedInComments(portable bool) string {
	if portable {
		return cmp.Or(l.reserved, l.code) + l.risky
	}
	return cmp.Or(l.reserved, l.code)
}

// endsWord reports whether a character after some text completes a command that is
// one word, in any letter case.
func (l *language) endsWord(before string, last rune) bool {
	return slices.ContainsFunc(l.words, func(word string) bool {
		n := len(word) - 1
		if last|lowerCaseBit != rune(word[n]) || len(before) < n {
			return false
		}
		return strings.EqualFold(before[len(before)-n:], word[:n])
	})
}

// holdsCode reports whether the parser would find a command, or part of one, in a text.
// [Language.Escape] is stricter: it also replaces the "pi" in "capital", which only other
// interpreters take for code.
func (l *language) holdsCode(text string) bool {
	if l.scan == nil {
		return strings.ContainsAny(text, l.code)
	}
	m, err := l.scan(l, &Source{Text: text}, 0)
	return err != nil || m.command >= 0
}
