package brackets

import (
	"strings"
	"unsafe"

	"esokit/format/internal/printer"
)

// A listing is a program as its author wrote it.
type listing struct {
	language *alphabet
	text     string
	// shape has a byte for each byte of the text, which the alphabet classifies.
	// Where every command is one character, it is the text itself.
	shape        string
	commentLoops []printer.Span
	// shapeOf returns the shape of any text in the language.
	shapeOf func(text string) string
	// commands returns the commands and gaps of a line, a byte for each.
	commands func(line string) string
}

// layout tidies the listing until that changes nothing, so that a second run
// changes nothing either. One pass is not always enough, because the rules read the
// widths and columns of lines, and a pass changes those. For example, a comment that
// moves to its column may make its line too wide for the author's indentation to stay.
func (s listing) layout(opts printer.Options) []byte {
	for pass := 1; ; pass++ {
		out := s.tidyProgram(opts)
		if string(out) == s.text || printer.Full(out) || pass == printer.MaxPasses {
			return out
		}
		// A copy may be as large as the output limit, and nothing changes out.
		s.text = unsafe.String(unsafe.SliceData(out), len(out))
		shape := s.shapeOf(s.text)
		s.shape, s.commentLoops = shape, s.language.relocate(s.commentLoops, s.shape, shape)
	}
}

// tidyProgram tidies the listing once, and leaves any input after the program as it is.
func (s listing) tidyProgram(opts printer.Options) []byte {
	program, input, found := s.language.cutInput(s.text, s.shape)
	s.text = program
	out := s.tidy(opts)
	if found && !printer.Full(out) {
		out = append(out[:len(out)-1], input...)
	}
	return out
}

// offRegions finds the lines for which formatting is off. A command of a respelling
// that reaches into them brings its other lines along. The tree has all those lines
// as one, so cutting one of them would give the next run more to simplify.
func (s listing) offRegions() []printer.Span {
	regions := printer.OffRegions(s.text)
	if len(regions) == 0 || s.language.spellings == nil {
		return regions
	}
	var grown []printer.Span
	off := printer.Cursor(regions)
	joined := printer.Span{} // the lines so far that split commands hold together
	finish := func() {
		if off.Touches(joined) {
			grown = append(grown, joined)
		}
	}
	at := 0
	for shape := range strings.Lines(s.shape[:len(s.text)]) {
		if i := s.language.codeStart(shape); i < len(shape) {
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
	startsCommand := func(c byte) bool { return a.classes[c] >= commandClass && c != restOfCommand }
	at, next := 0, 0 // in from and in to, after the same commands
	find := func(command int) int {
		for ; at <= command; at++ {
			if !startsCommand(from[at]) {
				continue
			}
			for !startsCommand(to[next]) {
				next++
			}
			next++
		}
		return next - 1
	}
	moved := make([]printer.Span, len(loops))
	for i, loop := range loops {
		moved[i] = printer.Span{find(loop.From), find(loop.To-1) + 1}
	}
	return moved
}
