package brackets

// Authors pour code into filled blocks and into figures. Indenting such lines by
// their loop depth would ruin them, so they are found by their outlines and left
// as they are.
//
// A picture is recognised by its own lines, which then do not move. So a second run
// recognises it too.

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
		filled := t.markFilled(paragraph)
		mostlyFilled := filled > 0 && 2*filled >= count(paragraph, (*line).mostlyCode)
		isPicture := mostlyFilled || isFigure(paragraph) || isRaggedFill(paragraph) || t.wouldOverflow(paragraph)
		if isPicture {
			// The blank lines within a picture are part of it.
			if previous >= 0 && (isFigure(paragraph) || t.lines[previous].left > 0) {
				markPicture(t.lines[previous:start])
			}
			markPicture(paragraph)
			previous = end - 1
		} else {
			previous = -1
		}
		start = end
	}
}

func markPicture(lines []line) {
	for i := range lines {
		if lines[i].kind == freeLine {
			lines[i].kind = pictureLine
		}
	}
}

func (l *line) mostlyCode() bool { return l.codeBytes > 4*l.commentBytes }

// markFilled marks each run of lines of code that end in one column, and the
// shorter line after it. It returns how many it marked.
func (t *tidier) markFilled(lines []line) (marked int) {
	const maxRight = 250
	// A filled line may end short of the edge by one command, which is the slack. A
	// respelling needs a greater width, or any few of its long commands would count as full.
	var slack, minWidth int32 = 1, 20
	if t.respelt() {
		slack = int32(t.widths[']'])
		minWidth = 48
	}
	isFull := func(l *line) bool { return l.mostlyCode() && l.width() >= minWidth && l.right <= maxRight }
	endAlike := func(a, b *line) bool { return isFull(a) && isFull(b) && abs(a.right-b.right) <= slack }
	end := 0
	for end < len(lines) {
		start := end
		end++
		for end < len(lines) && endAlike(&lines[end-1], &lines[end]) {
			end++
		}
		first, last := &lines[start], &lines[end-1]
		// Three lines are evidence enough. Two must be long, or one must stop within a run.
		longPair := end-start == 2 && first.left == last.left && first.width() >= minWidth+20 && t.fits(first.right)
		cutInRun := end < len(lines) && isFull(first) && t.endsInRun(last, &lines[end])
		if end-start < 3 && !longPair && !cutInRun {
			continue
		}
		filled := lines[start:end]
		if end < len(lines) && isRemainder(last, &lines[end]) {
			filled = lines[start : end+1]
		}
		markPicture(filled)
		marked += len(filled)
	}
	return marked
}

// isRemainder reports whether next may be the short last line after a full one.
func isRemainder(full, next *line) bool {
	return next.mostlyCode() && next.left == full.left && next.right < full.right
}

// endsInRun reports whether a long line stops in the middle of a run of "+" or
// another command, which goes on in the next line. Authors cut a run only to fill a line.
func (t *tidier) endsInRun(l, next *line) bool {
	c := t.shape[l.to-1]
	runGoesOn := c == t.shape[next.from] && t.classes[c] == commandClass
	long := 4*int(l.width()) >= 3*t.Width && t.fits(l.right)
	return runGoesOn && long && next.mostlyCode() && next.left == l.left && next.right <= l.right
}

func abs(n int32) int32 { return max(n, -n) }

func sign(n int32) int32 { return min(max(n, -1), 1) }

// isRaggedFill recognises code that is filled between two margins, but with a ragged
// right edge: two thirds of the lines reach three quarters of the way across.
func isRaggedFill(lines []line) bool {
	const minWidth, maxRight = 48, 132
	var right int32
	for i := range lines {
		right = max(right, lines[i].right)
	}
	left := lines[len(lines)/2].left
	if right-left < minWidth || right > maxRight {
		return false
	}
	nearlyFull := count(lines, func(l *line) bool { return l.mostlyCode() && l.left == left && 4*l.right >= 3*right })
	return nearlyFull >= 3 && 3*nearlyFull >= 2*len(lines)
}

// isFigure recognises code with holes in a third of its lines, or with an outline that
// its loops do not explain:
//
//	   +++        ++++++[        +
//	  +++++        >+++++        ++
//	 +[>++++        +<-]>.       +[>
//	+++<-]>+.        +.+.+.      +<-]
func isFigure(lines []line) bool {
	if len(lines) < 3 {
		return false
	}
	if withCode := count(lines, func(l *line) bool { return l.codeBytes > 0 }); 2*withCode < len(lines) {
		return false
	}
	withHoles := count(lines, func(l *line) bool { return l.hasHole && l.mostlyCode() })
	return withHoles >= 2 && 3*withHoles >= len(lines) || hasDrawnOutline(lines)
}

// hasDrawnOutline looks at how each step from one line to the next moves the left and
// the right edge. Most steps must look drawn, and indenting must not account for them.
func hasDrawnOutline(lines []line) bool {
	const (
		minSolidCode = 8 // the bytes of code in each line of a curve
		maxCurve     = 8 // the columns by which a curve moves an edge in one step
	)
	type step struct{ left, right int32 }
	var (
		last        step
		straight    int // steps that move neither edge
		drawn       int // steps that look deliberate
		stairs      int // those that repeat the last, and move only the right edge
		unexplained int // steps that move the left edge otherwise than the margin moves
	)
	for i := 1; i < len(lines); i++ {
		a, b := &lines[i-1], &lines[i]
		s := step{b.left - a.left, b.right - a.right}
		if s.left != 0 && sign(s.left) != sign(b.margin-a.margin) {
			unexplained++
		}
		mirrored := s.left != 0 && abs(s.left+s.right) <= 1
		solid := min(a.codeBytes, b.codeBytes) >= minSolidCode && a.mostlyCode() && b.mostlyCode()
		curved := solid && len(lines) > 4 && abs(s.left) <= maxCurve && abs(s.right) <= maxCurve
		switch {
		case s == step{}:
			straight++
		case s == last && s.left == 0:
			stairs++
			drawn++
		case s == last, s.right == 0, mirrored, curved:
			drawn++
		}
		last = s
	}
	steps := len(lines) - 1
	mostlyDrawn := drawn >= 2 && 2*(drawn+straight) > steps
	notIndentation := unexplained > 0 && 4*unexplained >= drawn
	staircase := stairs >= 2 && 2*stairs >= steps-1
	return mostlyDrawn && (notIndentation || staircase)
}

// wouldOverflow reports whether indenting would push lines of code past the
// width, which they now fit: several, or one that is nested deeply. Breaking them
// would do more harm than the indentation does good.
func (t *tidier) wouldOverflow(lines []line) bool {
	pushed := 0
	for i := range lines {
		if l := &lines[i]; l.kind == freeLine && t.fits(l.right) && t.needsBreak(l, l.margin) {
			pushed++
			if pushed > 1 || int(l.margin) > t.Width/4 {
				return true
			}
		}
	}
	return false
}
