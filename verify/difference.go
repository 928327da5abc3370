package verify

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"unicode/utf8"

	"esokit/internal/text/diff"
	"esokit/internal/text/printable"
)

// How much of the outputs a report shows.
const (
	// contextLines is how many equal lines on either side of the differences go into
	// a diff. It shows fewer, and so never the end of such a part.
	contextLines = 8
	diffLines    = 40
	diffColumns  = 100
	diffBytes    = 16 << 10
	// plainBytes is how much output may agree before a report says where it parts.
	plainBytes = 16
)

func (s *search) showDifference(r *Report, t *trial) {
	r.Input, r.OutputA, r.OutputB = t.input, t.a.output, t.b.output
	input, whole := spellOut(t.input)
	r.headline = " on " + input
	switch {
	case whole:
	case len(t.input) <= inputBytes:
		r.addf("the whole input, in pieces:")
		for rest := t.input; len(rest) > 0; {
			piece := head(rest, quoteColumns)
			r.addf("  %q", piece)
			rest = rest[len(piece):]
		}
	default:
		r.addf("'esotr verify --json' gives the whole input")
	}
	nameA, nameB := s.a.File.Name, s.b.File.Name
	if t.a.state != ended {
		r.addf("%s", describeEnd(nameA, t.a))
	}
	if t.b.state != ended {
		r.addf("%s", describeEnd(nameB, t.b))
	}
	r.showOutputs(nameA, nameB, t.common)
}

// showOutputs shows how the outputs part after their common bytes: as a diff if
// that is small, and else as quoted excerpts.
func (r *Report) showOutputs(nameA, nameB string, common int) {
	a, b := r.OutputA, r.OutputB
	if bytes.Equal(a, b) {
		return
	}
	at := min(characterStart(a, common), characterStart(b, common))
	lineStart := bytes.LastIndexByte(a[:at], '\n') + 1
	parting := fmt.Sprintf("the outputs part at byte %d (line %d, column %d)",
		common+1, bytes.Count(a[:at], newline)+1, utf8.RuneCount(a[lineStart:at])+1)

	if text := shortDiff(nameA, nameB, a, b, lineStart); text != nil {
		if common > plainBytes {
			r.addf("%s", parting)
		}
		r.addf("%s", bytes.TrimSuffix(text, newline))
		return
	}
	if before := tail(a[:at], quoteColumns/2); len(before) > 0 {
		parting += fmt.Sprintf(", after %s%q", ellipsis(len(before) < at), before)
	}
	r.addf("%s", parting)
	r.addf("%s then prints %s", nameA, excerpt(a[at:]))
	r.addf("%s then prints %s", nameB, excerpt(b[at:]))
}

func excerpt(output []byte) string {
	if len(output) == 0 {
		return "nothing more"
	}
	shown := head(output, quoteColumns*2/3)
	return fmt.Sprintf("%q%s", shown, ellipsis(len(shown) < len(output)))
}

func ellipsis(cut bool) string {
	if cut {
		return "..."
	}
	return ""
}

var (
	newline = []byte("\n")
	// firstLine matches the number of the first line of either side, in a hunk's header.
	firstLine = regexp.MustCompile(`[-+]\d+`)
)

// shortDiff returns a diff of outputs that agree up to the line at lineStart, or nil
// if it would have too many lines or a long one.
func shortDiff(nameA, nameB string, a, b []byte, lineStart int) (text []byte) {
	from, suffix := lineStart, 0
	for suffix < min(len(a), len(b))-lineStart && a[len(a)-1-suffix] == b[len(b)-1-suffix] {
		suffix++
	}
	for range contextLines {
		from = bytes.LastIndexByte(a[:max(0, from-1)], '\n') + 1
		_, after, _ := bytes.Cut(a[len(a)-suffix:], newline)
		suffix = len(after)
	}
	if max(len(a), len(b))-from-suffix > diffBytes {
		return nil
	}
	skipped := bytes.Count(a[:from], newline)
	unified := diff.Unified(nameA, nameB, printable.Escape(a[from:len(a)-suffix]), printable.Escape(b[from:len(b)-suffix]))
	for i, line := range bytes.SplitAfter(unified, newline) {
		switch {
		case i < 2: // the names
		case bytes.HasPrefix(line, []byte("@@")):
			line = firstLine.ReplaceAllFunc(line, func(number []byte) []byte {
				n, _ := strconv.Atoi(string(number[1:]))
				return fmt.Appendf(nil, "%c%d", number[0], n+skipped)
			})
		case i > diffLines, utf8.RuneCount(line) > diffColumns:
			return nil
		}
		text = append(text, line...)
	}
	return text
}
