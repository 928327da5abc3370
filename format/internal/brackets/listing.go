package brackets

import (
	"strings"

	"esokit/format/internal/printer"
)

// A listing is a program as its author wrote it, which is what the standard layout tidies.
type listing struct {
	alphabet *alphabet
	text     string
	// shape is as long as the text, and says in the alphabet's bytes what each byte of the
	// text is: see [respelling.shapeOf]. In Brainfuck and Pipe it is the text itself.
	shape        string
	commentLoops []printer.Span
	// shapeOf returns the shape of any text in the language.
	shapeOf func(text string) string
	// decode turns a line that has no comment into a flat text.
	decode func(line string) string
}

// restOfCommand stands in a shape for each byte of a command but its first.
const restOfCommand = 0xf7

// withText returns the listing after a new layout, which has the same commands.
func (s listing) withText(text string) listing {
	shape := s.shapeOf(text)
	s.commentLoops = s.alphabet.relocate(s.commentLoops, s.shape, shape)
	s.text = text
	s.shape = shape
	return s
}

// offRegions finds the lines for which formatting is off. In a respelling a command may
// span several lines, and if one of them is off, all are. The tree holds those lines
// as one, so breaking any of them would leave the next run more to simplify.
func (s listing) offRegions() []printer.Span {
	regions := printer.OffRegions(s.text)
	if len(regions) == 0 || !s.alphabet.respelt() {
		return regions
	}
	var grown []printer.Span
	off := printer.Cursor(regions)
	var joined printer.Span // the latest lines that are joined by commands which span a line end
	finish := func() {
		if off.Overlaps(joined.From, joined.To) {
			grown = append(grown, joined)
		}
	}
	at := 0
	for shape := range strings.Lines(s.shape[:len(s.text)]) {
		if i := s.alphabet.codeStart(shape); i < len(shape) {
			if shape[i] != restOfCommand {
				finish()
				joined.From = at
			}
			joined.To = at + len(shape)
		}
		at += len(shape)
	}
	finish()
	return printer.Merge(append(grown, regions...))
}

// relocate turns the spans of loops in one shape into their spans in another that
// has the same commands.
func (a *alphabet) relocate(loops []printer.Span, from, to string) []printer.Span {
	startsCommand := func(c byte) bool { return a.isCode(c) && c != restOfCommand }
	inFrom, inTo := 0, 0 // offsets that follow the same commands
	// find returns the offset in to of the command at an offset in from.
	find := func(command int) int {
		for ; inFrom <= command; inFrom++ {
			if !startsCommand(from[inFrom]) {
				continue
			}
			for !startsCommand(to[inTo]) {
				inTo++
			}
			inTo++
		}
		return inTo - 1
	}
	moved := make([]printer.Span, len(loops))
	for i, loop := range loops {
		moved[i].From = find(loop.From)
		moved[i].To = find(loop.To-1) + 1
	}
	return moved
}
