package printer

import (
	"strings"

	"esokit/internal/limit"
)

// A Page collects lines. It keeps one blank line between paragraphs, and none
// at either end. A printer appends to Out between BeginLine and EndLine.
type Page struct {
	Out            []byte
	paragraphEnded bool
}

// BeginLine starts a line with so many spaces.
func (p *Page) BeginLine(indent int) {
	if p.paragraphEnded && len(p.Out) > 0 {
		p.Out = append(p.Out, '\n')
	}
	p.paragraphEnded = false
	p.Out = Grow(p.Out)
	const spaces = "                                        "
	for ; indent > 0; indent -= len(spaces) {
		p.Out = append(p.Out, spaces[:min(indent, len(spaces))]...)
	}
}

// EndLine ends the current line.
func (p *Page) EndLine() { p.Out = append(p.Out, '\n') }

// EndParagraph puts a blank line before the next line, if one follows.
func (p *Page) EndParagraph() { p.paragraphEnded = true }

// CopyLines adds text as it is, with a line end if it lacks one.
func (p *Page) CopyLines(text string) {
	p.BeginLine(0)
	p.Out = append(p.Out, strings.TrimSuffix(text, "\n")...)
	p.EndLine()
}

// Grow doubles a buffer that is nearly full. append alone grows a large buffer
// by quarters, and so leaves four times its size as garbage.
func Grow(out []byte) []byte {
	const slack = 512
	if cap(out)-len(out) >= slack {
		return out
	}
	size := min(2*len(out), max(len(out), limit.Output))
	return append(make([]byte, 0, size+4*slack), out...)
}
