package verify

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	// quoteColumns bounds a quoted text in a report.
	quoteColumns = 72
	// inputBytes is the longest counterexample that is quoted in full, on several lines.
	inputBytes = 400
	// A text is written as `"ab" 50 times` if the unit has at most unitBytes, and the
	// whole at least repetitionBytes.
	unitBytes       = 8
	repetitionBytes = 24
)

// describe names an input in a phrase that fits a line.
func describe(input []byte) string {
	phrase, _ := spellOut(input)
	return phrase
}

// spellOut is [describe], and also reports whether the phrase gives the whole input.
func spellOut(input []byte) (phrase string, whole bool) {
	if len(input) == 0 {
		return "the empty input", true
	}
	if len(head(input, quoteColumns)) == len(input) {
		return fmt.Sprintf("the input %q", input), true
	}
	if text := asRepetitions(input); text != "" {
		return fmt.Sprintf("an input of %d bytes: %s", len(input), text), true
	}
	return fmt.Sprintf("an input of %d bytes that starts with %q", len(input), head(input, quoteColumns/2)), false
}

// asRepetitions spells a text as in `"a" 613 times, then "b"`. It returns "" if
// that is too long.
func asRepetitions(text []byte) string {
	var parts []string
	literal := 0 // the bytes at the start of text that begin no repetition
	for len(text) > 0 {
		unit, times := repetition(text[literal:])
		if times == 0 && literal < len(text) {
			_, size := utf8.DecodeRune(text[literal:])
			literal += size
			if literal > quoteColumns {
				return ""
			}
			continue
		}
		if literal > 0 {
			parts = append(parts, fmt.Sprintf("%q", text[:literal]))
		}
		if times > 0 {
			parts = append(parts, fmt.Sprintf("%q %d times", unit, times))
		}
		if utf8.RuneCountInString(strings.Join(parts, ", then ")) > quoteColumns {
			return ""
		}
		text = text[literal+times*len(unit):]
		literal = 0
	}
	return strings.Join(parts, ", then ")
}

// repetition returns the shortest unit of a long repetition at the start of text.
// If there is none, times is 0.
func repetition(text []byte) (unit []byte, times int) {
	for size := 1; size <= min(unitBytes, len(text)); size++ {
		unit = text[:size]
		times = 1
		for bytes.HasPrefix(text[times*size:], unit) {
			times++
		}
		if times*size >= repetitionBytes && characterStart(text, size) == size {
			return unit, times
		}
	}
	return nil, 0
}

// head returns the first characters of text that fit the columns when quoted.
func head(text []byte, columns int) []byte {
	end := 0
	for end < len(text) {
		_, size := utf8.DecodeRune(text[end:])
		columns -= quotedWidth(text[end : end+size])
		if columns < 0 {
			break
		}
		end += size
	}
	return text[:end]
}

// tail is like [head], for the last characters.
func tail(text []byte, columns int) []byte {
	start := len(text)
	for start > 0 {
		_, size := utf8.DecodeLastRune(text[:start])
		columns -= quotedWidth(text[start-size : start])
		if columns < 0 {
			break
		}
		start -= size
	}
	return text[start:]
}

func quotedWidth(character []byte) int {
	return utf8.RuneCountInString(strconv.Quote(string(character))) - len(`""`)
}

// characterStart returns the offset of the character that holds the byte at an
// offset. A byte that is not UTF-8 counts as a character.
func characterStart(text []byte, offset int) int {
	for start := max(0, offset-utf8.UTFMax+1); start < offset; start++ {
		if _, size := utf8.DecodeRune(text[start:]); start+size > offset {
			return start
		}
	}
	return offset
}
