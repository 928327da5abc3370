package grammar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"esokit/internal/diag"
)

// Nearly any text is a valid program in most of these languages, so one that
// is read in the wrong language would quietly do nothing.

// resembles returns another language that text looks like. It returns 0 if there is
// none, or if the text looks like lang too.
func resembles(lang Language, text string) Language {
	looksLike := func(l Language) bool { return l.row().looksLike != nil && l.row().looksLike(head(text)) }
	if looksLike(lang) {
		return 0
	}
	// Brainfuck's test is the easiest to pass, so it is tried last.
	for _, other := range slices.Backward(Languages()) {
		if looksLike(other) {
			return other
		}
	}
	return 0
}

// noCommands returns the warning for a text that has no commands in a language. It
// also returns the other language in which the text is likely written, or 0.
func noCommands(lang Language, src *Source) (*Diagnostic, Language) {
	start, text := trimAt(0, src.Text)
	message := fmt.Sprintf("this has no %v commands, so it does nothing", lang)
	other := cmp.Or(resembles(lang, src.Text), likelyRespelling(head(text)))
	switch other {
	case 0:
		return src.DiagnoseAs(diag.NoCommands, start, message, "if it is a program, it is in another language"), 0
	case lang:
		hint := fmt.Sprintf("it looks like %v with spaces inside its words; remove them, as in %s", lang, quote(lang.row().Commands[0].Text))
		return src.DiagnoseAs(diag.NoCommands, start, message, hint), 0
	default:
		return src.DiagnoseAs(diag.WrongLanguage, start, fmt.Sprintf("this has no %v commands, and looks like %v", lang, other), renameHint(other)), other
	}
}

// likelyRespelling returns Brainfuck or the respelling whose commands make up most of
// a text, or 0. It takes less evidence than [resembles], since it is asked only about
// a text that is no program as it is read.
func likelyRespelling(text string) Language {
	// A text may have a space before the mark that ends a half, as in "Ook .".
	joined := strings.NewReplacer(" .", ".", " ?", "?", " !", "!").Replace(text)
	var best Language
	most := max(countVisible(text)/2, 3) // the bytes of code that a language must exceed
	for _, lang := range Languages() {
		if lang.Info().Base != BF {
			continue
		}
		covered := 0
		for t := range lang.Tokens(joined) {
			if t.Command != nil {
				covered += countVisible(joined[t.Start:t.End])
			}
		}
		if covered > most {
			best, most = lang, covered
		}
	}
	// A loop with typical commands shows Brainfuck, however much prose is around it.
	if best == 0 && hasAny(text, "[") && hasAny(text, "]") && hasAny(text, "++", "--", "[-", "-]", ",]") {
		return BF
	}
	return best
}

// renameHint says how to have a file read in the language that it resembles.
func renameHint(lang Language) string {
	return fmt.Sprintf("if it is %v, give it the extension %s or name that language", lang, lang.Extensions()[0])
}

// head returns the part of a text by which its language is guessed.
func head(text string) string {
	const size = 2048
	return text[:min(len(text), size)]
}

func hasAny(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// mostly reports whether nine in ten of text's visible bytes are among chars.
func mostly(text, chars string) bool {
	among := 0
	for _, c := range []byte(text) {
		if strings.IndexByte(chars, c) >= 0 {
			among++
		}
	}
	return 10*among >= 9*countVisible(text)
}
