package printer

import (
	"cmp"
	"slices"
	"strings"

	"esokit/internal/text"
)

// A Span is the part of a text from one offset up to another.
type Span struct{ From, To int }

// LineAt returns the line that holds an offset, with its line end.
func LineAt(s string, offset int) Span {
	line := Span{text.LineStart(s, offset), len(s)}
	if i := strings.IndexByte(s[offset:], '\n'); i >= 0 {
		line.To = offset + i + 1
	}
	return line
}

// Merge sorts spans, and joins those that overlap or touch. It reuses the slice.
func Merge(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	merged := spans[:0]
	for _, s := range spans {
		if n := len(merged); n > 0 && s.From <= merged[n-1].To {
			merged[n-1].To = max(merged[n-1].To, s.To)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// A Cursor looks offsets up in sorted spans. It drops the spans that it has
// passed, so the from of each call must be at least that of the call before.
type Cursor []Span

// Overlaps reports whether any of the spans overlaps the text from one offset up
// to another.
func (c *Cursor) Overlaps(from, to int) bool {
	for len(*c) > 0 && (*c)[0].To <= from {
		*c = (*c)[1:]
	}
	return len(*c) > 0 && (*c)[0].From < to
}

// Crosses reports whether a span reaches into a line from the one before, or out of it
// into the next. The line starts at the offset from.
func (c *Cursor) Crosses(from int, line string) bool {
	to := from + len(line)
	return c.Overlaps(from-1, from) || c.Overlaps(to-1, to) && strings.HasSuffix(line, "\n")
}
