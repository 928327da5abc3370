package grammar

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// fullWidth is the distance from a visible ASCII character to its full-width
// form, which stands in for it in a comment where it would be code.
const fullWidth = '！' - '!'

// Escape makes text fit to be a comment in the language. A character that would
// be code becomes its full-width form, such as "．" for ".", and in dhstix a
// space becomes "_". A word that would be a command loses its last character to
// such a stand-in.
//
// With portable, it also replaces what only other interpreters take for code,
// such as "!" in Brainfuck.
func (l Language) Escape(text string, portable bool) string {
	row := l.row()
	if reserved := row.reservedInComments(portable); reserved != "" {
		return replace(text, reserved)
	}
	var b strings.Builder
	for row.scan != nil {
		at := row.firstWord(text)
		if at < 0 {
			break
		}
		b.WriteString(text[:at-1])
		b.WriteRune(rune(text[at-1]) + fullWidth)
		text = text[at:]
	}
	return b.String() + text
}

// Unescape undoes [Language.Escape], except that it leaves each "_".
func (l Language) Unescape(text string, portable bool) string {
	row := l.row()
	reserved := row.reservedInComments(portable)
	var b strings.Builder
	for i, r := range text {
		if plain := r - fullWidth; '!' <= plain && plain <= '~' {
			const context = 16 // bytes, more than any word has
			before := text[max(i-context, 0):i] + string(plain)
			after := text[i+utf8.RuneLen(r):]
			if strings.ContainsRune(reserved, plain) || reserved == "" && row.endsWord(before, after[:min(len(after), utf8.UTFMax)]) {
				r = plain
			}
		}
		b.WriteRune(r)
	}
	return b.String()
}

func (l *language) reservedInComments(portable bool) string {
	if portable {
		return cmp.Or(l.reserved, l.code) + l.risky
	}
	return cmp.Or(l.reserved, l.code)
}

func replace(text, reserved string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case !strings.ContainsRune(reserved, r):
			return r
		case r == ' ':
			return '_'
		}
		return r + fullWidth
	}, text)
}

// firstWord returns the end of the first word in text that is a command or half
// of one, or -1.
func (l *language) firstWord(text string) int {
	_, end, _ := nextWord(l.vocabulary, text, 0)
	return end
}

// endsWord reports whether such a word ends between two texts.
func (l *language) endsWord(before, after string) bool {
	for end := 0; l.scan != nil && end >= 0 && end < len(before); {
		if _, end, _ = nextWord(l.vocabulary, before+after, end); end == len(before) {
			return true
		}
	}
	return false
}
