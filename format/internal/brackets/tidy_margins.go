package brackets

// This file holds every rule by which the standard layout indents code. A line's
// margin is first that of its depth, and the later rules keep some of the author's
// other habits. tidy_comments.go then moves the lines, with their comments.

// depthMargin returns the indentation that a line's depth calls for, which is at most
// half the width. A line that fits keeps its own indentation in two cases: that is right
// for its depth, even if past half the width; or the line is like "]>]", and stands under
// the outer of the loops that it closes.
func (t *tidier) depthMargin(l *line) int32 {
	closers := t.leadingClosers(t.shape[l.from:l.to])
	level := int(l.depth) - closers
	atLevel := int(l.left) == level*t.Indent
	underOuterLoop := closers > 0 && int(l.left) == int(l.lowest)*t.Indent
	if t.fits(l.right) && (atLevel || underOuterLoop) {
		return l.left
	}
	return int32(t.Margin(level))
}

// chooseMargins changes the margins where the author has indented in another steady way.
func (t *tidier) chooseMargins() {
	t.keepClosersUnderOpeners()
	t.keepLevelsByLine()
}

// keepClosersUnderOpeners leaves a line that ends a loop under the line that
// starts it, if the author put it there and indented the body:
//
//	+++[>
//	  .
//	<-]
func (t *tidier) keepClosersUnderOpeners() {
	openers := map[int32]*line{} // by the depth outside the loop
	var previous *line
	for i := range t.lines {
		l := &t.lines[i]
		if l.blank() {
			continue
		}
		if l.lowest < l.depth {
			if opener := openers[l.lowest]; t.closesUnder(opener, previous, l) {
				l.margin = opener.margin
			}
		}
		if i+1 < len(t.lines) {
			for depth := l.lowest; depth < t.lines[i+1].depth; depth++ {
				openers[depth] = l
			}
		}
		previous = l
	}
}

// closesUnder reports whether the last line of a loop stands under its first, with the
// last line of the body further right, both in the source and at its margin.
func (t *tidier) closesUnder(opener, body, closer *line) bool {
	if !t.endsUpAtMargin(opener) || !t.endsUpAtMargin(body) || !t.endsUpAtMargin(closer) {
		return false
	}
	return closer.left == opener.left && closer.left < body.left && opener.margin < body.margin
}

// endsUpAtMargin reports whether a line is code that is printed at its margin, in one piece.
func (t *tidier) endsUpAtMargin(l *line) bool {
	if l == nil || l.prose() {
		return false
	}
	atMargin := l.kind == freeLine || l.left == l.margin
	return atMargin && !t.needsBreak(l, l.margin)
}

// needsBreak reports whether a line is broken if it starts at a column. One with a
// comment never is.
func (t *tidier) needsBreak(l *line, left int32) bool {
	return !l.hasComment() && !t.fits(left+l.width())
}

// keepLevelsByLine keeps to the author's way if the whole program is indented one
// level for each line that leaves loops open, however many those are:
//
//	+[>+[
//	  -
//	]<-]
func (t *tidier) keepLevelsByLine() {
	wholeProgram := t.lines[0].start == 0 && int(t.lines[len(t.lines)-1].end) == len(t.text)
	if !wholeProgram {
		return
	}
	margins := make([]int32, len(t.lines))
	var levels []int32 // the depth before each such line's first open bracket
	for i := range t.lines {
		l := &t.lines[i]
		level := len(levels)
		for len(levels) > 0 && levels[len(levels)-1] >= l.lowest {
			levels = levels[:len(levels)-1]
		}
		if t.leadingClosers(t.shape[l.from:l.to]) > 0 {
			level = len(levels)
		}
		margins[i] = int32(t.Margin(level))
		if i+1 < len(t.lines) && t.lines[i+1].depth > l.lowest {
			levels = append(levels, l.lowest)
		}
		// One line that differs, or that has to be broken, leaves all margins as they were.
		if l.kind == freeLine && !l.blank() && (l.left != margins[i] || t.needsBreak(l, l.left)) {
			return
		}
	}
	for i, margin := range margins {
		t.lines[i].margin = margin
	}
}
