package check

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/internal/probe"
)

// punctuation finds the marks in prose that run as commands.
func (c checker) punctuation() []Finding {
	if lang := c.Language(); lang != lang.Info().Base {
		return nil // a respelling's commands are no punctuation
	}
	var findings []Finding
	for at := 0; ; at++ {
		next := strings.IndexAny(c.Text[at:], c.marks)
		if next < 0 {
			break
		}
		at += next
		if inProse(c.Text, at) {
			findings = append(findings, c.mark(at))
		}
	}
	if len(findings) == 0 {
		return nil
	}
	comments := slices.Clone(c.faults.Dead)
	for _, s := range c.measure(c.faults.Untried) {
		if s.isProse() {
			comments = append(comments, s.Span)
		}
	}
	slices.SortFunc(comments, func(a, b probe.Span) int { return a.Start - b.Start })
	return slices.DeleteFunc(findings, func(x Finding) bool {
		for len(comments) > 0 && comments[0].End <= x.Start {
			comments = comments[1:]
		}
		return len(comments) > 0 && comments[0].Start <= x.Start
	})
}

// mark reports the mark at an offset, with its repeats as in "...".
func (c checker) mark(at int) Finding {
	char, rest := c.Text[at:at+1], strings.TrimLeft(c.Text[at:], c.Text[at:at+1])
	end, meaning := len(c.Text)-len(rest), ""
	for _, command := range c.Language().Info().Commands {
		if command.Text == char {
			meaning = command.Meaning
		}
	}
	fix := &Fix{Title: fmt.Sprintf("Remove the %q", char), Start: at, End: end}
	if wordAfter(c.Text, end) != "" {
		fix.Title, fix.Text = fmt.Sprintf("Replace the %q with a space", char), " "
	}
	return Finding{
		Name: punctuation, Start: at, End: end, Fix: fix,
		Message: fmt.Sprintf("this %q reads as punctuation, but is a command: %s", char, meaning),
		Hint:    "remove it; if it is meant to run, put a space before it",
	}
}

// inProse reports whether the mark at an offset stands where a sentence would have
// it. It ends or joins words, and there is a further word beside those: so
// "x[y+x-]" and "print." are code, while "clear it, then" is prose.
func inProse(text string, at int) bool {
	start := len(strings.TrimRight(text[:at], `)"'`))
	word := wordBefore(text, start)
	if word == "" {
		return false
	}
	end := at + 1
	if strings.HasPrefix(text[at:], "...") {
		end = at + len("...")
	}
	joined := wordAfter(text, end)
	after := text[end+len(joined):]
	next, _ := utf8.DecodeRuneInString(after)
	if joined == "" && (text[at] == '-' || after != "" && !unicode.IsSpace(next) && !strings.ContainsRune(`)"'`, next)) {
		return false
	}
	start -= len(word)
	if start > 0 && joined != "" && strings.ContainsAny(text[start-1:start], "+<>[]") {
		return false
	}
	before := strings.TrimRight(text[:start], `("'`)
	var previous, following string
	if r, size := utf8.DecodeLastRuneInString(before); unicode.Is(unicode.Zs, r) {
		previous = wordBefore(text, len(strings.TrimRight(before[:len(before)-size], ",.:;")))
	}
	after = strings.TrimLeft(after, ",.")
	if r, size := utf8.DecodeRuneInString(after); unicode.Is(unicode.Zs, r) {
		following = wordAfter(after, size)
	}
	if first, size := utf8.DecodeRuneInString(word); unicode.IsUpper(first) && text[at] == '.' && isWord(word[size:]) {
		return true // a sentence of one word, as in "Done."
	}
	return (previous != "" || following != "") && slices.ContainsFunc([]string{previous, word, joined, following}, isWord)
}

// isWord tells a word from a number, or a name such as "x" or "c0".
func isWord(text string) bool {
	return utf8.RuneCountInString(text) > 1 && !strings.ContainsFunc(text, unicode.IsDigit)
}

func inWord(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) || r == '\'' || r == '’'
}

func wordBefore(text string, at int) string {
	return text[len(strings.TrimRightFunc(text[:at], inWord)):at]
}

func wordAfter(text string, at int) string {
	return text[at : len(text)-len(strings.TrimLeftFunc(text[at:], inWord))]
}
