package format

import "slices"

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
				if column-open[n].column <= l.Width-l.margin(depth) {
					code[open[n].index] |= short
				}
				open = open[:n]
			}
		}
	}
	l.open = open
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
				if depth--; depth == 0 {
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

// fill lays out a paragraph of code. A long loop's "[" ends a line, and its
// "]" starts one:
//
//	++++++++[
//	  >++++[>++>+++<<-]>+>+
//	  <<<-
//	]>>.
func (l *liner) fill(paragraph string) {
	code := l.dense(slices.Grow(l.code[:0], len(paragraph)), paragraph)
	l.code = code
	l.markShort(code)

	// The current line is code[start:at], and has room for so many more columns.
	start, at := 0, 0
	margin := l.margin(l.depth)
	room := l.Width - margin
	newLine := func() {
		if line := code[start:at]; len(line) > 0 {
			if line[len(line)-1] == ' ' { // the line end is as good a gap
				line = line[:len(line)-1]
			}
			l.begin(margin)
			l.out = spell(l.alphabet, l.out, line)
			l.end()
		}
		start, margin = at, l.margin(l.depth)
		room = l.Width - margin
	}
	for at < len(code) && !full(l.out) {
		w := l.word(code, at)
		switch {
		case w.kind == closeClass:
			l.depth--
			newLine()
		case w.width <= room || w.kind == blankClass:
		case w.kind == commandClass && w.width > l.Width-l.margin(l.depth):
			// No line holds this run, so it fills them.
			for each := int(l.widths[code[at]]); w.width > room && !full(l.out); newLine() {
				n := max(room/each, 0)
				if n == 0 && start == at {
					n = 1
				}
				at, w.width = at+n, w.width-n*each
			}
		default:
			newLine()
		}
		at, room = w.end, room-w.width
		if w.kind == openClass {
			l.depth++
			newLine()
		}
	}
	newLine()
}
