package check

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The characters that may stand between a word and its punctuation, or the space
// that goes with it.
const (
	openers = `("'`
	closers = `)"'`
)

// inProse reports whether the mark at an offset stands where a sentence would have
// it. It ends or joins words, and there is a further word beside those: so
// "x[y+x-]" and "print." are code, while "clear it, then" is prose.
//
// The variables name the words around the "-" of "a non-zero cell" like this:
//
//	a          non  -  zero   cell
//	previous   word    joined following
func inProse(code string, at int) bool {
	wordEnd := len(strings.TrimRight(code[:at], closers))
	word := wordBefore(code, wordEnd)
	if word == "" {
		return false
	}
	markEnd := at + 1
	if strings.HasPrefix(code[at:], "...") {
		markEnd = at + len("...")
	}
	joined := wordAfter(code, markEnd)
	before := code[:wordEnd-len(word)]
	after := code[markEnd+len(joined):]

	followsCommand := before != "" && strings.IndexByte("+<>[]", before[len(before)-1]) >= 0
	switch {
	case joined == "" && (code[at] == '-' || !mayFollowMark(after)):
		return false
	case joined != "" && followsCommand:
		return false // names of cells, as in "[x-y+]"
	case code[at] == '.' && isCapitalized(word):
		return true // a sentence of one word, as in "Done."
	}
	previous := previousWord(before)
	following := followingWord(after)
	return (previous != "" || following != "") && slices.ContainsFunc([]string{previous, word, joined, following}, isWord)
}

// mayFollowMark reports whether text could come after the mark that ends a clause.
func mayFollowMark(after string) bool {
	next, _ := utf8.DecodeRuneInString(after)
	return after == "" || unicode.IsSpace(next) || strings.ContainsRune(closers, next)
}

// previousWord returns the word that stands before one space at the end of a text, or "".
func previousWord(before string) string {
	before = strings.TrimRight(before, openers)
	r, size := utf8.DecodeLastRuneInString(before)
	if !unicode.Is(unicode.Zs, r) {
		return ""
	}
	before = strings.TrimRight(before[:len(before)-size], ",.:;")
	return wordBefore(before, len(before))
}

// followingWord returns the word that stands after one space at the start of a text, or "".
func followingWord(after string) string {
	after = strings.TrimLeft(after, ",.")
	r, size := utf8.DecodeRuneInString(after)
	if !unicode.Is(unicode.Zs, r) {
		return ""
	}
	return wordAfter(after, size)
}

func isCapitalized(word string) bool {
	first, size := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first) && isWord(word[size:])
}

// isWord tells a word from a number, or a name such as "x" or "c0".
func isWord(s string) bool {
	return utf8.RuneCountInString(s) > 1 && !strings.ContainsFunc(s, unicode.IsDigit)
}

func inWord(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) || r == '\'' || r == '’'
}

// wordBefore returns the letters and digits that end at an offset.
func wordBefore(s string, at int) string {
	return s[len(strings.TrimRightFunc(s[:at], inWord)):at]
}

// wordAfter returns the letters and digits that start at an offset.
func wordAfter(s string, at int) string {
	return s[at : len(s)-len(strings.TrimLeftFunc(s[at:], inWord))]
}
