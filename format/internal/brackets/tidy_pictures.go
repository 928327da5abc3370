package brackets

// Authors pour code into filled blocks and into shapes. Indenting such lines by
// their loop depth would ruin them, so they are found by their outlines and left
// as they are.
//
// Each test looks only at lines that it then leaves alone, so a second run comes
// to the same answer.

// findPictures marks the lines of each picture.
func (t *tidier) findPictures() {
	previous := -1 // the last line of the paragraph before, if that is a picture
	for start := 0; start < len(t.lines); start++ {
		end := start
		for end < len(t.lines) && !t.lines[end].blank() {
			end++
		}
		if end == start {
			continue
		}
		paragraph := t.lines[start:end]
		filled, code := t.markFilled(paragraph), count(paragraph, (*line).dense)
		if filled > 0 && 2*filled >= code || isShape(paragraph) || isBlock(paragraph) || t.wouldOverflow(paragraph) {
			// The blank lines within a picture are part of it.
			if previous >= 0 && (isShape(paragraph) || t.lines[previous].left > 0) {
				mark(t.lines[previous:start])
			}
			mark(paragraph)
			previous = end - 1
		} else {
			previous = -1
		}
		start = end
	}
}

func mark(lines []line) {
	for i := range lines {
		lines[i].mode = max(lines[i].mode, pictured)
	}
}

func count(lines []line, test func(*line) bool) (n int) {
	for i := range lines {
		if test(&lines[i]) {
			n++
		}
	}
	return n
}

// dense reports whether a line is nearly all code.
func (l *line) dense() bool { return l.code > 4*l.words }

// markFilled marks each run of lines of code that end in one column, and the
// shorter line after it. It returns how many it marked.
func (t *tidier) markFilled(lines []line) (marked int) {
	// A line ends short by up to one command. Lines of longer commands must be
	// longer, or any few steps would pass for a block.
	slack, least := int32(1), int32(20)
	if t.spellings != nil {
		slack, least = int32(t.widths[']']), 48
	}
	const widest = 250
	fills := func(l *line) bool { return l.dense() && l.right-l.left >= least && l.right <= widest }
	for start := 0; start < len(lines); {
		end := start + 1
		for end < len(lines) && fills(&lines[end-1]) && fills(&lines[end]) && abs(lines[end].right-lines[end-1].right) <= slack {
			end++
		}
		first := &lines[start]
		if n := end - start; n > 2 || end < len(lines) && fills(first) && t.endsInRun(&lines[end-1], &lines[end]) || n == 2 && first.left == lines[start+1].left && first.right-first.left >= least+20 && int(first.right) <= t.Width {
			last := end
			if end < len(lines) && lines[end].dense() && lines[end].left == lines[end-1].left && lines[end].right < lines[end-1].right {
				last++
			}
			mark(lines[start:last])
			marked += last - start
		}
		start = end
	}
	return marked
}

// endsInRun reports whether a long line stops in the middle of a run of "+" or
// another command, which goes on in the next line. No step ends so.
func (t *tidier) endsInRun(l, next *line) bool {
	c := t.shape[l.to-1]
	return c == t.shape[next.from] && t.classes[c] == commandClass && l.left == next.left &&
		next.dense() && next.right <= l.right && 3*t.Width <= 4*int(l.right-l.left) && int(l.right) <= t.Width
}

func abs(n int32) int32 { return max(n, -n) }

func sign(n int32) int32 { return min(max(n, -1), 1) }

// isBlock recognises code that is filled between two margins, but with a ragged
// right edge.
func isBlock(lines []line) bool {
	var widest int32
	for _, l := range lines {
		widest = max(widest, l.right)
	}
	left := lines[len(lines)/2].left
	nearlyFull := count(lines, func(l *line) bool { return l.dense() && l.left == left && 4*l.right >= 3*widest })
	return nearlyFull >= 3 && 3*nearlyFull >= 2*len(lines) && 48 <= widest-left && widest <= 132
}

// isShape recognises code with holes in it, or with an outline that its loops
// do not explain:
//
//	   +++        ++++++[        +
//	  +++++        >+++++        ++
//	 +[>++++        +<-]>.       +[>
//	+++<-]>+.        +.+.+.      +<-]
func isShape(lines []line) bool {
	if len(lines) < 3 || 2*count(lines, func(l *line) bool { return l.code > 0 }) < len(lines) {
		return false
	}
	if holes := count(lines, func(l *line) bool { return l.holes && l.dense() }); holes >= 2 && 3*holes >= len(lines) {
		return true
	}
	// Each step from one line to the next moves the left and the right edge.
	type step struct{ left, right int32 }
	var last step
	var drawn, straight, unexplained, stairs int
	for i := 1; i < len(lines); i++ {
		a, b := &lines[i-1], &lines[i]
		s := step{b.left - a.left, b.right - a.right}
		if s.left != 0 && sign(s.left) != sign(b.margin-a.margin) {
			unexplained++
		}
		long := min(a.code, b.code) >= 8 && a.dense() && b.dense()
		switch mirrored := s.left != 0 && abs(s.left+s.right) <= 1; {
		case s == step{}:
			straight++
		case s == last && s.left == 0:
			stairs++
			drawn++
		case s == last, mirrored, s.right == 0, long && abs(s.left) <= 8 && abs(s.right) <= 8 && len(lines) > 4:
			drawn++
		}
		last = s
	}
	steps := len(lines) - 1
	return drawn >= 2 && 2*(drawn+straight) > steps && (unexplained > 0 && 4*unexplained >= drawn || stairs >= 2 && 2*stairs >= steps-1)
}

// wouldOverflow reports whether indenting would push lines of code past the
// width, which they now fit: several, or one that is nested deeply. Breaking them
// would do more harm than the indentation does good.
func (t *tidier) wouldOverflow(lines []line) bool {
	pushed := 0
	for _, l := range lines {
		if l.mode == tidied && l.comment < 0 && int(l.right) <= t.Width && int(l.margin+l.right-l.left) > t.Width {
			pushed++
			if pushed > 1 || int(l.margin) > t.Width/4 {
				return true
			}
		}
	}
	return false
}
