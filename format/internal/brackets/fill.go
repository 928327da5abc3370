package brackets

import (
	"bytes"
	"slices"
	"strings"

	"esokit/format/internal/printer"
)

// fill lays out a paragraph of code. A loop that fits on a line is kept on one. A
// longer loop's "[" ends a line, and its "]" starts one:
//
//	++++++++[
//	  >++++[>++>+++<<-]>+>+
//	  <<<-
//	]>>.
func (w *writer) fill(paragraph string) {
	w.code = slices.Grow(w.code[:0], len(paragraph))
	if w.keepGaps {
		w.code = append(w.code, strings.Map(spaceForBlank, paragraph)...)
	} else {
		w.code = w.appendCommands(w.code, paragraph)
	}
	w.markShortLoops()
	f := filler{writer: w}
	f.breakAt(0)
	for f.at < len(w.code) && !printer.TooLarge(w.Out) {
		f.add(w.chunkAt(f.at))
	}
	f.breakAt(f.at)
}

func spaceForBlank(r rune) rune {
	if r < ' ' {
		return ' '
	}
	return r
}

// roomAt returns the columns that a line has at a depth.
func (w *writer) roomAt(depth int) int {
	if w.separated {
		return w.Width + 1 - w.Margin(depth) // the last command has no space after it
	}
	return w.Width - w.Margin(depth)
}

// shortLoop marks, in a paragraph's code, the opening bracket of a loop that fits
// on a line. Commands are ASCII, so the bit is free.
const shortLoop = 0x80

// An opening is a bracket whose partner is yet to come.
type opening struct {
	index  int
	column int // where it and its prefixes would start if the paragraph were one line
}

// markShortLoops marks the loops that lie within the paragraph and fit on a line.
func (w *writer) markShortLoops() {
	code := w.code
	open := w.openings[:0]
	depth := w.depth
	column := 0
	for i, c := range code {
		column += int(w.widths[c])
		switch w.classes[c] {
		case openClass:
			start := column - int(w.widths[c])
			for k := i - 1; k >= 0 && w.isPrefix(code[k]); k-- {
				start -= int(w.widths[code[k]])
			}
			open = append(open, opening{i, start})
			depth++
		case closeClass:
			depth--
			if n := len(open) - 1; n >= 0 {
				if column-open[n].column <= w.roomAt(depth) {
					code[open[n].index] |= shortLoop
				}
				open = open[:n]
			}
		}
	}
	w.openings = open
}

// A chunk is code that is kept on one line, if any line holds it. Prefixes belong to
// the chunk that follows them.
type chunk struct {
	end, width int
	kind       chunkKind
}

type chunkKind uint8

const (
	runChunk   chunkKind = iota // one command, repeated
	wholeChunk                  // a short loop, or a command with prefixes; it is never cut
	openChunk                   // the opening bracket of a long loop
	closeChunk                  // its closing bracket
	spaceChunk                  // one space
)

// chunkAt reads a chunk of the paragraph. It removes the marks that it passes.
func (w *writer) chunkAt(start int) chunk {
	code := w.code
	i := start
	width := 0
	for ; i < len(code) && w.isPrefix(code[i]); i++ {
		width += int(w.widths[code[i]])
	}
	prefixed := i > start
	if i == len(code) || prefixed && code[i] == ' ' {
		return chunk{i, width, wholeChunk}
	}
	c := code[i]
	if c&shortLoop != 0 {
		end, loopWidth := w.readShortLoop(i)
		return chunk{end, width + loopWidth, wholeChunk}
	}
	if w.classes[c] == commandClass && !prefixed {
		for i < len(code) && code[i] == c {
			i++
		}
		return chunk{i, (i - start) * int(w.widths[c]), runChunk}
	}
	kind := wholeChunk
	switch w.classes[c] {
	case openClass:
		kind = openChunk
	case closeClass:
		kind = closeChunk
	case blankClass:
		kind = spaceChunk
	}
	return chunk{i + 1, width + int(w.widths[c]), kind}
}

// readShortLoop measures the loop that opens at an index, and removes its marks.
func (w *writer) readShortLoop(start int) (end, width int) {
	code := w.code
	depth := 0
	for i := start; ; i++ {
		c := code[i] &^ shortLoop
		code[i] = c
		width += int(w.widths[c])
		switch w.classes[c] {
		case openClass:
			depth++
		case closeClass:
			depth--
			if depth == 0 {
				return i + 1, width
			}
		}
	}
}

// A filler cuts a paragraph's code into lines.
type filler struct {
	*writer
	start, at    int // the current line is code[start:at]
	margin, room int // its indentation, and the columns that it has left
	// goodBreak is the last index that isGoodBreak accepted, and roomAtGoodBreak the room there.
	goodBreak, roomAtGoodBreak int
}

// add puts the next chunk on the current line, or on a new one.
func (f *filler) add(c chunk) {
	if f.keepGaps && c.kind == spaceChunk && f.at == f.start {
		f.start, f.at = c.end, c.end
		return
	}
	if f.isGoodBreak(c.kind) {
		f.goodBreak = f.at
		f.roomAtGoodBreak = f.room
	}
	if c.kind == closeChunk {
		f.depth--
		f.breakAt(f.at)
	} else if c.width > f.room && c.kind != spaceChunk {
		c.width = f.makeRoom(c)
	}
	f.at = c.end
	f.room -= c.width
	if c.kind == openChunk {
		f.depth++
		f.breakAt(f.at)
	}
}

// isGoodBreak reports whether a line may well end before the next chunk. The author's
// gap is the best place, so no other counts for a quarter of a line after one.
func (f *filler) isGoodBreak(next chunkKind) bool {
	switch {
	case f.at == 0 || next == spaceChunk:
		return false
	case f.keepGaps && f.code[f.at-1] == ' ':
		return true
	case f.goodBreakIsGap() && f.sinceGoodBreak() < f.Width/4:
		return false
	}
	return next != openChunk && !f.leads[f.code[f.at-1]] && !f.completes[f.code[f.at]]
}

// goodBreakIsGap reports whether the current line has a good break, at a gap of the author's.
func (f *filler) goodBreakIsGap() bool {
	return f.keepGaps && f.goodBreak > f.start && f.code[f.goodBreak-1] == ' '
}

// sinceGoodBreak returns the width of the code that a break there would move to the next line.
func (f *filler) sinceGoodBreak() int { return f.roomAtGoodBreak - f.room }

// makeRoom breaks the line for a chunk, and returns the width that is left of the chunk.
func (f *filler) makeRoom(c chunk) int {
	whole := f.roomAt(f.depth)
	moved := f.sinceGoodBreak()
	if c.kind == runChunk && c.width > whole {
		// No line holds this run, so it fills lines, from the gap before it.
		if f.goodBreakIsGap() && moved < whole {
			f.takeGoodBreak()
		}
		return f.cutRun(c.width)
	}
	movesLittle := moved <= whole/2 || c.kind == openChunk
	if f.goodBreak > f.start && moved+c.width <= whole && movesLittle {
		f.takeGoodBreak()
	} else {
		f.breakAt(f.at)
	}
	return c.width
}

func (f *filler) takeGoodBreak() {
	moved := f.sinceGoodBreak()
	f.breakAt(f.goodBreak)
	f.room -= moved
}

// cutRun fills lines with a run, until the rest fits. It returns the rest's width.
func (f *filler) cutRun(width int) int {
	each := int(f.widths[f.code[f.at]])
	for width > f.room && !printer.TooLarge(f.Out) {
		n := max(f.room/each, 0)
		if n == 0 && f.start == f.at {
			n = 1 // a line has one command, however narrow it is
		}
		f.at += n
		width -= n * each
		f.breakAt(f.at)
	}
	return width
}

// breakAt prints the current line up to end, and starts the next there.
func (f *filler) breakAt(end int) {
	// After a prefix, the line end is as good a gap as a space.
	if line := bytes.TrimRight(f.code[f.start:end], " "); len(line) > 0 {
		f.BeginLine(f.margin)
		f.Out = spell(f.alphabet, f.Out, line)
		f.EndLine()
	}
	f.start = end
	f.margin = f.Margin(f.depth)
	f.room = f.roomAt(f.depth)
}
