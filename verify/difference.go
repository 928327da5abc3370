package verify

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"unicode/utf8"

	"esokit/internal/diag"
	"esokit/internal/text/diff"
	"esokit/internal/text/printable"
	"esokit/verify/internal/search"
)

// How much of the outputs a report shows.
const (
	// contextLines is how many equal lines on either side of the differences are
	// handed to the differ. That is more context than a diff prints, so the cut is invisible.
	contextLines = 8
	// A diff is shown only if it has at most diffLines lines of diffColumns columns, and
	// compares at most diffBytes of each output.
	diffLines   = 40
	diffColumns = 100
	diffBytes   = 16 << 10
	// If more than plainBytes of the outputs agree, a diff comes with the position of the
	// first difference.
	plainBytes = 16
)

// showDifference shows the counterexample, and what each program did with it.
func (e evidence) showDifference(r *Report) {
	t := e.Difference
	r.Input = t.Input
	r.OutputA = t.A.Output
	r.OutputB = t.B.Output
	phrase, whole := spellOut(t.Input)
	r.conclude(Different, " on "+phrase)
	switch {
	case whole:
	case len(t.Input) <= inputBytes:
		r.addf("the whole input, in pieces:")
		for rest := t.Input; len(rest) > 0; {
			piece := head(rest, quoteColumns)
			r.addf("  %q", piece)
			rest = rest[len(piece):]
		}
	default:
		r.addf("%s", e.hints.For(diag.VerifyLongInput, "'esotr verify --json' gives the whole input"))
	}
	if t.A.State != search.Ended {
		r.addf("%s", e.describeEnd(e.a.Name, t.A))
	}
	if t.B.State != search.Ended {
		r.addf("%s", e.describeEnd(e.b.Name, t.B))
	}
	r.showOutputs(e.a.Name, e.b.Name, t.Common)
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

// excerpt quotes the start of the rest of an output.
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
	// Only the part that starts at from, and leaves out suffix bytes at the end, is diffed.
	from := lineStart
	suffix := 0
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
		case bytes.HasPrefix(line, []byte("@@")): // count lines from the start of the whole output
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
