package brackets

import (
	"bytes"
	"slices"
	"strings"

	"esokit/format/internal/printer"
)

// short marks, in a paragraph's code, the opening bracket of a loop that fits
// on a line. Commands are ASCII, so the bit is free.
const short = 0x80

// An opening is a bracket whose partner is yet to come.
type opening struct {
	index  int
	column int // of it, or of its prefixes, if the paragraph were one line
}

// markShort marks the loops that lie within code and fit on a line.
func (l *liner) markShort(code []byte) {
	open, depth, column := l.open[:0], l.depth, 0
	for i, c := range code {
		column += int(l.widths[c])
		switch l.classes[c] {
		case openClass:
			start := column - int(l.widths[c])
			for k := i - 1; k >= 0 && l.classes[code[k]] == prefixClass; k-- {
				start -= int(l.widths[code[k]])
			}
			open = append(open, opening{i, start})
			depth++
		case closeClass:
			depth--
			if n := len(open) - 1; n >= 0 {
				if column-open[n].column <= l.roomAt(depth) {
					code[open[n].index] |= short
				}
				open = open[:n]
			}
		}
	}
	l.open = open
}

// roomAt returns the columns that a line has at a depth.
func (l *liner) roomAt(depth int) int {
	if l.separated {
		return l.Width + 1 - l.margin(depth) // the last command has no space after it
	}
	return l.Width - l.margin(depth)
}

// A word is a stretch of code that is kept on one line.
type word struct {
	end, width int
	// kind is openClass or closeClass for the bracket of a long loop,
	// commandClass for a run of one command, and otherwise prefixClass.
	kind class
}

// word reads the word at start: a run of one command, a short loop or one
// bracket of a long loop. Prefixes belong to what follows them. It removes the
// marks that it passes.
func (l *liner) word(code []byte, start int) word {
	i, width := start, 0
	for ; i < len(code) && l.classes[code[i]] == prefixClass; i++ {
		width += int(l.widths[code[i]])
	}
	if i == len(code) || code[i] == ' ' && i > start {
		return word{i, width, prefixClass}
	}
	c := code[i]
	switch {
	case c&short != 0:
		for depth := 0; ; {
			c := code[i] &^ short
			code[i] = c
			i, width = i+1, width+int(l.widths[c])
			switch l.classes[c] {
			case openClass:
				depth++
			case closeClass:
				depth--
				if depth == 0 {
					return word{i, width, prefixClass}
				}
			}
		}
	case l.classes[c] != commandClass:
		return word{i + 1, width + int(l.widths[c]), l.classes[c]}
	case i > start:
		return word{i + 1, width + int(l.widths[c]), prefixClass}
	}
	for i < len(code) && code[i] == c {
		i++
	}
	return word{i, (i - start) * int(l.widths[c]), commandClass}
}

// A filler cuts a paragraph's code into lines.
type filler struct {
	*liner
	start, at    int // the current line is code[start:at]
	indent, room int // its margin, and the columns that it has left
	// phrase is the last good place for a break, and phraseRoom the room there.
	phrase, phraseRoom int
}

// fill lays out a paragraph of code. A long loop's "[" ends a line, and its
// "]" starts one:
//
//	++++++++[
//	  >++++[>++>+++<<-]>+>+
//	  <<<-
//	]>>.
func (l *liner) fill(paragraph string) {
	code := l.dense(slices.Grow(l.code[:0], len(paragraph)), paragraph)
	if l.keepGaps {
		code = append(code[:0], strings.Map(spaceForBlank, paragraph)...)
	}
	l.code = code
	l.markShort(code)
	f := filler{liner: l}
	f.breakAt(0)
	for f.at < len(code) && !printer.Full(l.Out) {
		w := l.word(code, f.at)
		if l.keepGaps && f.at == f.start && w.kind == blankClass {
			f.at, f.start = w.end, w.end
			continue
		}
		// The author's gap is the best place for a break.
		gap, keptGap := l.keepGaps && f.at > 0 && code[f.at-1] == ' ', l.keepGaps && f.phrase > f.start && code[f.phrase-1] == ' '
		if gap && w.kind != blankClass || (!keptGap || f.phraseRoom-f.room >= l.Width/4) && f.at > 0 && !l.leads[code[f.at-1]] && !l.completes[code[f.at]] && w.kind != openClass && w.kind != blankClass {
			f.phrase, f.phraseRoom = f.at, f.room
		}
		if w.kind == closeClass {
			l.depth--
			f.breakAt(f.at)
		} else if w.width > f.room && w.kind != blankClass {
			w.width = f.makeRoom(w)
		}
		f.at, f.room = w.end, f.room-w.width
		if w.kind == openClass {
			l.depth++
			f.breakAt(f.at)
		}
	}
	f.breakAt(f.at)
}

// makeRoom breaks the line for a word, and returns the width that is left of it.
func (f *filler) makeRoom(w word) int {
	whole := f.roomAt(f.depth)
	switch carried := f.phraseRoom - f.room; {
	case w.kind == commandClass && w.width > whole:
		// No line holds this run, so it fills them, from the gap before it.
		if f.keepGaps && f.phrase > f.start && f.code[f.phrase-1] == ' ' && carried < whole {
			f.breakAt(f.phrase)
			f.room -= carried
		}
		for each := int(f.widths[f.code[f.at]]); w.width > f.room && !printer.Full(f.Out); f.breakAt(f.at) {
			n := max(f.room/each, 0)
			if n == 0 && f.start == f.at {
				n = 1
			}
			f.at, w.width = f.at+n, w.width-n*each
		}
	case f.phrase > f.start && carried+w.width <= whole && (carried <= whole/2 || w.kind == openClass):
		f.breakAt(f.phrase)
		f.room -= carried
	default:
		f.breakAt(f.at)
	}
	return w.width
}

// breakAt prints the current line up to end, and starts the next there.
func (f *filler) breakAt(end int) {
	// The line end is as good a gap as a space.
	if line := bytes.TrimRight(f.code[f.start:end], " "); len(line) > 0 {
		f.Begin(f.indent)
		f.Out = spell(f.alphabet, f.Out, line)
		f.End()
	}
	f.start, f.indent = end, f.margin(f.depth)
	f.room = f.roomAt(f.depth)
}

func spaceForBlank(r rune) rune {
	if r < ' ' {
		return ' '
	}
	return r
}
