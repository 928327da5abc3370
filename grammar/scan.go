package grammar

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/internal/diag"
)

// This file holds the scanners, each of which finds the commands of some respellings.

// noMatch is the result of a scan that reaches the end of the text.
func noMatch(src *Source) match { return match{start: len(src.Text), end: len(src.Text), command: -1} }

// scanPipeslash finds "/", one to eight "|", and "/".
func scanPipeslash(_ *language, src *Source, from int) (match, error) {
	const hint = `a command is "/", one to eight "|", and "/"; both characters count in comments too`
	text := src.Text
	m := match{start: from, command: -1}
	for m.start < len(text) && text[m.start] != '/' {
		if text[m.start] == '|' {
			return m, src.DiagnoseAs(diag.MalformedCommand, m.start, `"|" stands outside a command`, hint)
		}
		m.start++
	}
	if m.start == len(text) {
		return noMatch(src), nil
	}
	for m.end = m.start + 1; m.end < len(text) && text[m.end] != '/'; m.end++ {
		if text[m.end] == '|' {
			m.command++
		} else {
			m.commented = true
		}
	}
	m.end++
	switch {
	case m.end > len(text):
		d := src.DiagnoseAs(diag.UnclosedCommand, m.start, `this command has no closing "/"`, hint)
		d.Incomplete = m.command < len(bfCode)
		return m, d
	case m.command < 0 || m.command >= len(bfCode):
		return m, src.DiagnoseAs(diag.MalformedCommand, m.start, fmt.Sprintf(`this command has %d "|"`, m.command+1), hint)
	}
	return m, nil
}

// scanWords finds a command that is one word. Commands may run together, as in
// "pikachupikachu", and then the longest comes first. A word that has anything else
// in it, such as "capital", is a comment.
func scanWords(l *language, src *Source, from int) (match, error) {
	text := src.Text
	// Every scan but the first starts where a command ended. If another command follows at
	// once, both are in one word, and an earlier scan has checked that all of it is code.
	if command := l.longestWord(text, from); from > 0 && command >= 0 {
		return match{start: from, end: from + len(l.words[command]), command: command}, nil
	}
	for start := nextWordStart(text, from); start < len(text); {
		wordEnd := endOfWord(text, start)
		first := l.longestWord(text, start)
		codeEnd := start
		for command := first; command >= 0; command = l.longestWord(text[:wordEnd], codeEnd) {
			codeEnd += len(l.words[command])
		}
		if codeEnd == wordEnd {
			return match{start: start, end: start + len(l.words[first]), command: first}, nil
		}
		start = nextWordStart(text, wordEnd)
	}
	return noMatch(src), nil
}

// nextWordStart returns where the first word from an offset on starts, or else the
// text's length.
func nextWordStart(text string, at int) int {
	for i, r := range text[at:] {
		if inWord(r) {
			return at + i
		}
	}
	return len(text)
}

// endOfWord returns the offset after the word that starts at an offset.
func endOfWord(text string, at int) int {
	for i, r := range text[at:] {
		if !inWord(r) {
			return at + i
		}
	}
	return len(text)
}

// longestWord returns the index of the longest command at an offset, in any letter
// case, or -1.
func (l *language) longestWord(text string, at int) int {
	longest := -1
	if at == len(text) || !inWord(rune(text[at])) {
		return longest
	}
	for i, word := range l.words {
		isLonger := longest < 0 || len(word) > len(l.words[longest])
		if isLonger && hasWordAt(text, at, word) {
			longest = i
		}
	}
	return longest
}

// scanPairs finds a command of two halves, each of which ends in ".", "?" or "!".
// Two "?" halves do nothing, so it passes over them as it does over a comment.
func scanPairs(l *language, src *Source, from int) (match, error) {
	for {
		start, middle, first := nextWord(l.halves, src.Text, from)
		if middle < 0 {
			return noMatch(src), nil
		}
		next, end, second := nextWord(l.halves, src.Text, middle)
		if end < 0 {
			return match{}, l.unpaired(src, start)
		}
		// The halves differ only in their last characters.
		mark := len(first) - 1
		for i := range l.Commands {
			if text := l.Commands[i].Text; text[mark] == first[mark] && text[len(text)-1] == second[mark] {
				return match{start: start, end: end, command: i, commented: trim(src.Text[middle:next]) != ""}, nil
			}
		}
		from = end
	}
}

// unpaired returns the fault for a text whose last half, at an offset, has no partner.
// One half too many shifts all the pairs after it. So the first pair that a comment
// divides is more likely to blame than the last half.
func (l *language) unpaired(src *Source, last int) *Diagnostic {
	hint := fmt.Sprintf("a command is two halves, as in %s; they count in comments too", quote(l.Commands[0].Text))
	for at := 0; ; {
		start, middle, first := nextWord(l.halves, src.Text, at)
		next, end, _ := nextWord(l.halves, src.Text, middle)
		if start == last || trim(src.Text[middle:next]) != "" {
			d := src.DiagnoseAs(diag.UnclosedCommand, start, quote(first)+" is half a command, and has no partner", hint)
			d.Incomplete = start == last
			return d
		}
		at = end
	}
}

// nextWord finds the first word of a vocabulary at or after an offset, in any
// letter case. A word that starts or ends in a letter must not be part of a
// longer one. If there is none, the end is -1.
func nextWord(vocabulary []string, text string, from int) (start, end int, word string) {
	for start = from; start < len(text); start++ {
		for _, word := range vocabulary {
			if !hasWordAt(text, start, word) {
				continue
			}
			end = start + len(word)
			before, _ := utf8.DecodeLastRuneInString(text[:start])
			after, _ := utf8.DecodeRuneInString(text[end:])
			if !joins(before, rune(word[0])) && !joins(rune(word[len(word)-1]), after) {
				return start, end, word
			}
		}
	}
	return len(text), -1, ""
}

// lowerCaseBit turns an ASCII letter into lower case.
const lowerCaseBit = 0x20

// hasWordAt reports whether a word stands at an offset, in any letter case.
func hasWordAt(text string, at int, word string) bool {
	last := len(word) - 1
	if at+last >= len(text) {
		return false
	}
	// Nearly all words fail this quick test of their ends.
	if text[at]|lowerCaseBit != word[0]|lowerCaseBit || text[at+last]|lowerCaseBit != word[last]|lowerCaseBit {
		return false
	}
	found := text[at : at+len(word)]
	return found == word || strings.EqualFold(found, word)
}

// joins reports whether two neighbouring characters belong to one word.
func joins(a, b rune) bool { return inWord(a) && inWord(b) }

// inWord reports whether a character can be part of a word.
func inWord(r rune) bool {
	if r < utf8.RuneSelf {
		lower := r | lowerCaseBit
		return 'a' <= lower && lower <= 'z' || '0' <= r && r <= '9' || r == '_'
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r)
}
