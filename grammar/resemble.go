package grammar

import (
	"slices"
	"strings"
)

// Nearly any text is a valid program in most of these languages, so one that
// is read in the wrong language would quietly do nothing.

// resembles returns another language whose marks text bears, unless it also
// bears those of lang. If there is none, it returns 0.
func resembles(lang Language, text string) Language {
	head := text[:min(len(text), 2048)]
	looksLike := func(l Language) bool { return l.row().looksLike != nil && l.row().looksLike(head) }
	if looksLike(lang) {
		return 0
	}
	// Brainfuck has the weakest marks, so it is tried last.
	for _, other := range slices.Backward(Languages()) {
		if looksLike(other) {
			return other
		}
	}
	return 0
}

func hasAny(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// visible counts the bytes of text that are not white space.
func visible(text string) (n int) {
	for _, c := range []byte(text) {
		if !isBlank(c) {
			n++
		}
	}
	return n
}

// mostly reports whether nine in ten of text's visible bytes are among chars.
func mostly(text, chars string) bool {
	among := 0
	for _, c := range []byte(text) {
		if strings.IndexByte(chars, c) >= 0 {
			among++
		}
	}
	return 10*among >= 9*visible(text)
}
