package format

import (
	"cmp"
	"slices"
	"strings"

	"esokit/internal/limit"
)

// blanks is white space within a line. It is ASCII only, so that nothing is
// trimmed from text in an unknown code page.
const blanks = " \t\v\f"

// isSpace reports whether c is one of the blanks or a line end.
func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }

// trim and its two halves are several times faster than [strings.Trim] on a short line.
func trim(line string) string { return trimEnd(trimStart(line)) }

func trimStart(line string) string {
	for line != "" && isSpace(line[0]) {
		line = line[1:]
	}
	return line
}

func trimEnd(line string) string {
	for line != "" && isSpace(line[len(line)-1]) {
		line = line[:len(line)-1]
	}
	return line
}

// roomy doubles a buffer that is nearly full. append alone grows a large one
// by quarters, and leaves four times its size behind.
func roomy(out []byte) []byte {
	const slack = 512
	if cap(out)-len(out) >= slack {
		return out
	}
	return append(make([]byte, 0, min(2*len(out), max(len(out), limit.Output))+4*slack), out...)
}

// A page collects lines. It keeps one blank line between paragraphs, and none
// at either end.
type page struct {
	out   []byte
	blank bool // a blank line is owed
}

// begin starts a line.
func (p *page) begin(indent int) {
	if p.blank && len(p.out) > 0 {
		p.out = append(p.out, '\n')
	}
	p.out, p.blank = roomy(p.out), false
	const spaces = "                                        "
	for ; indent > 0; indent -= len(spaces) {
		p.out = append(p.out, spaces[:min(indent, len(spaces))]...)
	}
}

func (p *page) end() { p.out = append(p.out, '\n') }

// line adds text as it is, with a line end if it lacks one.
func (p *page) line(text string) {
	p.begin(0)
	p.out = append(p.out, strings.TrimSuffix(text, "\n")...)
	p.end()
}

// A span is the part of a text from one offset to another.
type span struct{ from, to int }

// lineStart and lineEnd find the line that holds an offset. The line end is
// part of it.
func lineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

func lineEnd(text string, at int) int {
	if i := strings.IndexByte(text[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(text)
}

// merge sorts spans, and joins those that overlap or touch.
func merge(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	merged := spans[:0]
	for _, s := range spans {
		if n := len(merged); n > 0 && s.from <= merged[n-1].to {
			merged[n-1].to = max(merged[n-1].to, s.to)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// A cursor looks up rising offsets in sorted spans.
type cursor []span

// touches reports whether any of the spans overlaps s.
func (c *cursor) touches(s span) bool {
	for len(*c) > 0 && (*c)[0].to <= s.from {
		*c = (*c)[1:]
	}
	return len(*c) > 0 && (*c)[0].from < s.to
}

// crosses reports whether one of the spans goes on over the start or the end of
// a line.
func (c *cursor) crosses(line span, hasEnd bool) bool {
	return c.touches(span{line.from - 1, line.from}) || c.touches(span{line.to - 1, line.to}) && hasEnd
}

const (
	offMarker = "esofmt_off"
	onMarker  = "esofmt_on"
)

// offAfter reports whether formatting is off after a comment, given whether it
// was off before.
func offAfter(comment string, off bool) bool {
	if len(comment) < len(onMarker) {
		return off
	}
	lastOff, lastOn := strings.LastIndex(comment, offMarker), strings.LastIndex(comment, onMarker)
	if lastOff == lastOn {
		return off
	}
	return lastOff > lastOn
}

// offRegions finds the lines for which formatting is off, those of the markers
// included.
func offRegions(text string) (regions []span) {
	for at := 0; ; {
		i := strings.Index(text[at:], offMarker)
		if i < 0 {
			return regions
		}
		from := lineStart(text, at+i)
		at = from
		for line := range strings.Lines(text[from:]) {
			at += len(line)
			if !offAfter(line, true) {
				break
			}
		}
		regions = append(regions, span{from, at})
	}
}

// untouchable is the regions that are off, and the "#!" line.
func untouchable(text string) []span {
	regions := offRegions(text)
	if strings.HasPrefix(text, "#!") {
		regions = append(regions, span{0, lineEnd(text, 0)})
	}
	return merge(regions)
}

// erased marks a byte that [removeErased] is to remove. No source holds it.
const erased = 0

// removeErased removes the erased bytes, and the lines that held nothing else. Where
// they stood between two words, it leaves a separator.
func removeErased(marked []byte, inWord func(c byte) bool, separator byte) string {
	var b strings.Builder
	b.Grow(len(marked))
	for line := range strings.Lines(string(marked)) {
		if strings.IndexByte(line, erased) < 0 {
			b.WriteString(line)
			continue
		}
		if strings.Trim(line, "\x00\n"+string(separator)) == "" {
			continue
		}
		last := byte('\n')
		for part := range strings.SplitSeq(line, "\x00") {
			if part == "" {
				continue
			}
			if inWord(last) && inWord(part[0]) {
				b.WriteByte(separator)
			}
			b.WriteString(part)
			last = part[len(part)-1]
		}
	}
	return b.String()
}
