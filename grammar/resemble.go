package grammar

import (
	"fmt"
	"slices"
	"strings"
)

// Nearly any text is a valid program in most of these languages, so one that
// is read in the wrong language would quietly do nothing.

// resembles returns another language whose marks text bears, unless it also
// bears those of lang. If there is none, it returns 0.
func resembles(lang Language, text string) Language {
	looksLike := func(l Language) bool { return l.row().looksLike != nil && l.row().looksLike(head(text)) }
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

// isBFReadAsComment reports whether a file has no commands, but a loop of
// Brainfuck's. That finds a program with too much prose for [resembles].
func isBFReadAsComment(f *File) bool {
	text := head(f.Text)
	hasLoop := hasAny(text, "[") && hasAny(text, "]") && hasAny(text, "++", "--", "[-", "-]", ",]")
	if !hasLoop || f.Language().Info().Base != BF {
		return false
	}
	for t := range f.Tokens() {
		if t.Command != nil {
			return false
		}
	}
	return true
}

// renameHint says how to have a file read in the language that it resembles.
func renameHint(lang Language) string {
	return fmt.Sprintf("if it is %v, give it the extension %s or name that language", lang, lang.Extensions()[0])
}

// head returns the part of a text by which its language is guessed.
func head(text string) string { return text[:min(len(text), 2048)] }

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
