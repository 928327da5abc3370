package aspl

import (
	"strings"
	"unicode/utf8"

	"esokit/format/internal/columns"
	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/commented"
)

// Arrange gives each section of a translation, and the body of each loop, lines of its
// own. It returns a tree with the comments and line breaks in blocks. Layout then
// wraps any line that is too wide, as it does for an author's.
//
//	[# Copies its input
//	]s+[j,38][
//	  ]cs+-[j,30][
//	]+c[  # the end]
func Arrange(translation commented.AsPL, opts printer.Options) *grammar.AsPLTree {
	a := arranger{Options: opts, sections: translation.Sections}
	a.cutIntoLines(translation.Code.Items)
	a.alignComments()
	return &grammar.AsPLTree{Items: a.joinLines()}
}

type arranger struct {
	printer.Options
	lines []line
	// positions says where among the lines each item of the code is. One more entry
	// stands for the end of the code.
	positions []linePosition

	// These say how far cutIntoLines has come.
	sections []commented.Section // those that have not started
	command  int32               // the index of the next command
	depth    int                 // how many loops are around it
}

// A line is code that starts on a new line, with its comments.
type line struct {
	commented.Section
	depth int
	items []grammar.AsPLItem
}

type linePosition struct{ line, item int32 }

// findLoops returns how the depth changes before each item and at the end, and whether
// a loop starts or ends there. A loop reaches from where a jump back lands to that jump.
func findLoops(items []grammar.AsPLItem) (depthChanges []int32, isEdge []bool) {
	depthChanges = make([]int32, len(items)+1)
	isEdge = make([]bool, len(items)+1)
	for i, item := range items {
		if isJump(item) && item.Block.Target <= i {
			start, end := item.Block.Target, i+1
			depthChanges[start]++
			depthChanges[end]--
			isEdge[start], isEdge[end] = true, true
		}
	}
	return depthChanges, isEdge
}

// cutIntoLines starts a line at each section, and at each end of a loop.
func (a *arranger) cutIntoLines(items []grammar.AsPLItem) {
	depthChanges, isEdge := findLoops(items)
	maxLines := 1 + len(a.sections)
	for _, edge := range isEdge {
		if edge {
			maxLines++
		}
	}
	a.positions = make([]linePosition, 0, len(items)+1)
	a.lines = make([]line, 1, maxLines)
	// Each line's items follow those of the line before, in this one array.
	a.lines[0].items = make([]grammar.AsPLItem, 0, len(items)+len(a.sections))
	for i, item := range items {
		a.depth += int(depthChanges[i])
		l := a.nextLine(isEdge[i])
		a.recordPosition()
		if item.Block == nil {
			a.addPlain(item)
		} else {
			l.items = append(l.items, item)
			a.command++
		}
	}
	a.depth = 0
	a.command = commented.AtEnd
	a.nextLine(false)
	a.recordPosition()
}

func (a *arranger) lastLine() *line { return &a.lines[len(a.lines)-1] }

func (a *arranger) recordPosition() {
	a.positions = append(a.positions, linePosition{int32(len(a.lines) - 1), int32(len(a.lastLine().items))})
}

func (a *arranger) atSection() bool { return len(a.sections) > 0 && a.sections[0].First <= a.command }

// nextLine returns the line for the next command, with the comments of any sections
// that start there.
func (a *arranger) nextLine(atLoopEdge bool) *line {
	l := a.lastLine()
	if len(l.items) > 0 && (atLoopEdge || a.atSection()) {
		if !a.atSection() {
			l.Raise() // the comment is about the lines that follow too
		}
		a.lines = append(a.lines, line{items: l.items[len(l.items):]})
		l = a.lastLine()
	}
	for a.atSection() {
		l.Raise()
		l.Above = append(l.Above, a.sections[0].Above...)
		l.Beside = a.sections[0].Beside
		a.sections = a.sections[1:]
	}
	if len(l.items) == 0 {
		l.depth = a.depth
	}
	return l
}

// addPlain adds commands of one character, and cuts them where a section starts.
func (a *arranger) addPlain(item grammar.AsPLItem) {
	for text := item.Plain.Text; text != ""; {
		l := a.nextLine(false)
		n := len(text)
		if len(a.sections) > 0 {
			n = min(n, int(a.sections[0].First-a.command))
		}
		if n == len(item.Plain.Text) {
			l.items = append(l.items, item)
		} else {
			l.items = append(l.items, plainItem(text[:n]))
		}
		text = text[n:]
		a.command += int32(n)
	}
}

// alignComments places the comments of each run of lines that have one beside their
// code. A line with anything above it starts a new run.
func (a *arranger) alignComments() {
	for from := 0; from < len(a.lines); {
		to := from + 1
		if len(a.lines[from].Beside) > 0 {
			for to < len(a.lines) && len(a.lines[to].Beside) > 0 && len(a.lines[to].Above) == 0 {
				to++
			}
			a.alignRun(from, to)
		}
		from = to
	}
}

// alignRun moves the comment of each line in a run above its code, or else gives it
// its "#" and the padding that brings that to a column.
func (a *arranger) alignRun(from, to int) {
	run := a.lines[from:to]
	windows := make([]columns.Window, len(run))
	for i, l := range run {
		end, known := a.codeEnd(from + i)
		windows[i] = columns.Window{First: end + len("[  "), Last: -1, CodeEnd: end}
		if known && len(l.Beside) == 1 {
			windows[i].Last = a.Width - len("# ]") - utf8.RuneCountInString(l.Beside[0])
		}
	}
	for g := range columns.Fit(windows) {
		if g.Above {
			run[g.From].Raise()
			continue
		}
		column := columns.Align(windows[g.From:g.To], 0)
		for i := g.From; i < g.To; i++ {
			padding := strings.Repeat(" ", column-windows[i].CodeEnd-len("["))
			run[i].Beside = []string{padding + "# " + run[i].Beside[0]}
		}
	}
}

// codeEnd returns the column at which a line's code ends. That is unknown if the line has
// no code, or has a jump, whose number depends on the layout.
func (a *arranger) codeEnd(index int) (column int, known bool) {
	l := &a.lines[index]
	afterBreak := index > 0 || l.depth > 0 || strings.Join(l.Above, "") != ""
	if afterBreak {
		column = a.Margin(l.depth) + len("]")
	}
	for _, item := range l.items {
		switch b := item.Block; {
		case b == nil:
			column += len(item.Plain.Text)
		case b.Kind == 'j':
			return 0, false
		default:
			column += blockWidth(b.Kind, appendBlock(nil, b))
		}
	}
	return column, len(l.items) > 0
}

// joinLines returns the lines as items, with the jumps aimed afresh.
func (a *arranger) joinLines() []grammar.AsPLItem {
	maxItems := len(a.lines) + 1
	for i := range a.lines {
		maxItems += len(a.lines[i].items)
	}
	items := make([]grammar.AsPLItem, 0, maxItems)
	blocks := map[string]*grammar.AsPLBlock{} // most are alike, and can be shared
	var text []byte
	addBlockBefore := func(index int) {
		text = a.appendBlockBefore(text[:0], index)
		if string(text) == "[]" {
			return
		}
		b := blocks[string(text)]
		if b == nil {
			b = &grammar.AsPLBlock{Text: string(text)}
			blocks[b.Text] = b
		}
		items = append(items, grammar.AsPLItem{Block: b})
	}
	firstItems := make([]int, len(a.lines))
	for i := range a.lines {
		addBlockBefore(i)
		firstItems[i] = len(items)
		items = append(items, a.lines[i].items...)
	}
	addBlockBefore(len(a.lines))
	for _, item := range items {
		if isJump(item) {
			target := a.positions[item.Block.Target]
			item.Block.Target = firstItems[target.line] + int(target.item)
		}
	}
	return items
}

// appendBlockBefore appends the block that stands before the code of a line, or after
// the last. It holds the comment beside the line before, those above this line, and
// this line's indentation.
func (a *arranger) appendBlockBefore(out []byte, index int) []byte {
	out = append(out, '[')
	if index > 0 && len(a.lines[index-1].Beside) > 0 {
		out = append(out, a.lines[index-1].Beside[0]...)
	}
	if index == len(a.lines) {
		return append(out, ']')
	}
	l := &a.lines[index]
	margin := strings.Repeat(" ", a.Margin(l.depth))
	lineEnd := "\n"
	startsFile := index == 0 // nothing comes before, so no line has to end
	for _, comment := range l.Above {
		if comment == "" {
			lineEnd = "\n\n"
			continue
		}
		if !startsFile {
			out = append(out, lineEnd+margin...)
		}
		out = append(out, "# "+comment...)
		lineEnd = "\n"
		startsFile = false
	}
	if len(l.items) > 0 && (!startsFile || margin != "") {
		out = append(out, lineEnd+margin...)
	}
	return append(out, ']')
}
