package text

import (
	"slices"
	"strings"
)

// LineStart returns the offset at which the line that holds an offset starts.
func LineStart(s string, offset int) int {
	return strings.LastIndexByte(s[:offset], '\n') + 1
}

// OffsetOf returns the offset of a line and a column that counts characters. A
// position outside its line, or outside s, gives the nearest end of that.
func OffsetOf(s string, line, column int) int {
	if line < 0 {
		return 0
	}
	start := 0
	for range line {
		end := strings.IndexByte(s[start:], '\n')
		if end < 0 {
			return len(s)
		}
		start += end + 1
	}
	for i, r := range s[start:] {
		if column <= 0 || r == '\n' {
			return start + i
		}
		column--
	}
	return len(s)
}

// LineStarts holds the offset of each line of a text, in order. A text that
// ends with a line end has one more, empty, line.
type LineStarts []int

// IndexLines finds the lines of s. Only "\n" ends a line.
func IndexLines(s string) LineStarts { return indexLines(s, false) }

// IndexLinesWithCR is like [IndexLines], but a "\r" that no "\n" follows also
// ends a line.
func IndexLinesWithCR(s string) LineStarts { return indexLines(s, true) }

func indexLines(s string, withCR bool) LineStarts {
	starts := make(LineStarts, 1, strings.Count(s, "\n")+1)
	for i := range len(s) {
		endsAtCR := withCR && s[i] == '\r' && !strings.HasPrefix(s[i+1:], "\n")
		if s[i] == '\n' || endsAtCR {
			starts = append(starts, i+1)
		}
	}
	return starts
}

// Line returns the line that holds an offset.
func (starts LineStarts) Line(offset int) int {
	next, _ := slices.BinarySearch(starts, offset+1)
	return next - 1
}
