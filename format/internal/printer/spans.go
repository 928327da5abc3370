package printer

import (
	"cmp"
	"slices"
	"strings"

	"esokit/internal/limit"
)

// blanks is white space within a line. It is ASCII only, so that nothing is
// trimmed from text in an unknown code page.
const Blanks = " \t\v\f"

// isSpace reports whether c is one of the blanks or a line end.
func IsSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }

// trim and its two halves are several times faster than [strings.Trim] on a short line.
func Trim(line string) string { return TrimEnd(TrimStart(line)) }

func TrimStart(line string) string {
	for line != "" && IsSpace(line[0]) {
		line = line[1:]
	}
	return line
}

func TrimEnd(line string) string {
	for line != "" && IsSpace(line[len(line)-1]) {
		line = line[:len(line)-1]
	}
	return line
}

// roomy doubles a buffer that is nearly full. append alone grows a large one
// by quarters, and leaves four times its size behind.
func Roomy(out []byte) []byte {
	const slack = 512
	if cap(out)-len(out) >= slack {
		return out
	}
	return append(make([]byte, 0, min(2*len(out), max(len(out), limit.Output))+4*slack), out...)
}

// A page collects lines. It keeps one blank line between paragraphs, and none
// at either end.
type Page struct {
	Out   []byte
	Blank bool // a blank line is owed
}

// begin starts a line.
func (p *Page) Begin(indent int) {
	if p.Blank && len(p.Out) > 0 {
		p.Out = append(p.Out, '\n')
	}
	p.Out, p.Blank = Roomy(p.Out), false
	const spaces = "                                        "
	for ; indent > 0; indent -= len(spaces) {
		p.Out = append(p.Out, spaces[:min(indent, len(spaces))]...)
	}
}

func (p *Page) End() { p.Out = append(p.Out, '\n') }

// line adds text as it is, with a line end if it lacks one.
func (p *Page) Line(text string) {
	p.Begin(0)
	p.Out = append(p.Out, strings.TrimSuffix(text, "\n")...)
	p.End()
}

// A span is the part of a text from one offset to another.
type Span struct{ From, To int }

// lineStart and lineEnd find the line that holds an offset. The line end is
// part of it.
func LineStart(text string, at int) int { return strings.LastIndexByte(text[:at], '\n') + 1 }

func LineEnd(text string, at int) int {
	if i := strings.IndexByte(text[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(text)
}

// merge sorts spans, and joins those that overlap or touch.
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

// A cursor looks up rising offsets in sorted spans.
type Cursor []Span

// touches reports whether any of the spans overlaps s.
func (c *Cursor) Touches(s Span) bool {
	for len(*c) > 0 && (*c)[0].To <= s.From {
		*c = (*c)[1:]
	}
	return len(*c) > 0 && (*c)[0].From < s.To
}

// crosses reports whether one of the spans goes on over the start or the end of
// a line.
func (c *Cursor) Crosses(line Span, hasEnd bool) bool {
	return c.Touches(Span{line.From - 1, line.From}) || c.Touches(Span{line.To - 1, line.To}) && hasEnd
}

const (
	offMarker = "esofmt_off"
	onMarker  = "esofmt_on"
)

// offAfter reports whether formatting is off after a comment, given whether it
// was off before.
func OffAfter(comment string, off bool) bool {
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
func OffRegions(text string) (regions []Span) {
	for at := 0; ; {
		i := strings.Index(text[at:], offMarker)
		if i < 0 {
			return regions
		}
		from := LineStart(text, at+i)
		at = from
		for line := range strings.Lines(text[from:]) {
			at += len(line)
			if !OffAfter(line, true) {
				break
			}
		}
		regions = append(regions, Span{from, at})
	}
}

// untouchable is the regions that are off, and the "#!" line.
func Untouchable(text string) []Span {
	regions := OffRegions(text)
	if strings.HasPrefix(text, "#!") {
		regions = append(regions, Span{0, LineEnd(text, 0)})
	}
	return Merge(regions)
}

// erased marks a byte that [removeErased] is to remove. No source holds it.
const Erased = 0

// removeErased removes the erased bytes, and the lines that held nothing else. Where
// they stood between two words, it leaves a separator.
func RemoveErased(marked []byte, inWord func(c byte) bool, separator byte) string {
	var b strings.Builder
	b.Grow(len(marked))
	for line := range strings.Lines(string(marked)) {
		if strings.IndexByte(line, Erased) < 0 {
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

func LeadingBlanks(text string) string { return text[:len(text)-len(strings.TrimLeft(text, Blanks))] }
