package dhstix

import (
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// A table prints groups in rows. When it reflows, a loop mark has a row to itself:
//
//	[|||  ]	read_n
//	[|| ||]
//	[||| |][|  ||][| |||][||  |]
//	[|| ||]
type table struct {
	printer.Options
	printer.Page
	perRow   int                  // the most groups on a row
	indent   string               // the tabs before each row
	pending  []grammar.DhstixCode // the groups that are on no row yet
	onLine   int                  // how many of them come from the current line of the source
	comments []byte               // that line's comments, each after a tab
	scratch  []byte
}

// reflow lays out afresh a text of whole lines that hold whole groups.
func (t *table) reflow(text string) {
	partsWords := func(r rune) bool { return isCode(r) || r == '\n' }
	at := 0
	for g := range groupsOf(text) {
		gap := text[at:g.Start]
		adjacent := gap == "" || gap == "]["
		if !adjacent || len(t.comments) > 0 {
			afterGroup := at > 0
			t.readGap(strings.TrimSuffix(gap, "["), afterGroup)
		}
		t.pending = append(t.pending, g.Code)
		t.onLine++
		at = int(g.End)
		if isSplit(g) {
			for word := range strings.FieldsFuncSeq(text[g.Start:g.End], partsWords) {
				t.addComment(word)
			}
		}
	}
	afterGroup := at > 0
	t.readGap(text[at:], afterGroup)
	t.flush()
}

// readGap takes the text between two groups. A comment on the line of a group ends
// that group's row. So does a blank line, or a line of comment.
func (t *table) readGap(text string, afterGroup bool) {
	if afterGroup {
		restOfLine, laterLines, lineEnds := strings.Cut(strings.TrimPrefix(text, "]"), "\n")
		t.addComment(restOfLine)
		if len(t.comments) > 0 {
			t.flushWithComments()
		}
		if lineEnds {
			t.onLine = 0
		}
		text = laterLines
	}
	for line := range strings.Lines(text) {
		switch comment := commentIn(line); {
		case comment != "":
			t.flush()
			t.CopyLines(t.indent + comment)
		case printer.Trim(line) == "" && strings.HasSuffix(line, "\n"):
			t.flush()
			t.EndParagraph()
		}
	}
}

func (t *table) addComment(text string) {
	if comment := commentIn(text); comment != "" {
		t.comments = append(t.comments, '\t')
		t.comments = append(t.comments, comment...)
	}
}

// flush prints the pending groups.
func (t *table) flush() {
	t.printRows(t.pending, nil)
	t.pending = t.pending[:0]
}

// flushWithComments prints the pending groups. Those of the current line get a row
// of their own, as far as they fit, so that the line's comments stay with them.
func (t *table) flushWithComments() {
	most := min(t.onLine, t.perRow)
	start := len(t.pending) - 1
	for len(t.pending)-start < most && mayShareRow(t.pending[start-1], t.pending[start]) {
		start--
	}
	t.printRows(t.pending[:start], nil)
	t.printRows(t.pending[start:], t.comments)
	t.pending = t.pending[:0]
	t.comments = t.comments[:0]
	t.onLine = 0
}

func mayShareRow(a, b grammar.DhstixCode) bool {
	return a != grammar.DhstixLoopMark && b != grammar.DhstixLoopMark
}

// printRows prints groups, and comments after the last of them.
func (t *table) printRows(groups []grammar.DhstixCode, comments []byte) {
	for len(groups) > 0 && !printer.TooLarge(t.Out) {
		n := 1
		for n < min(len(groups), t.perRow) && mayShareRow(groups[n-1], groups[n]) {
			n++
		}
		t.BeginLine(0)
		out := append(t.Out, t.indent...)
		for _, code := range groups[:n] {
			out = appendGroup(out, code)
		}
		groups = groups[n:]
		if len(groups) == 0 {
			out = append(out, comments...)
		}
		t.Out = out
		t.EndLine()
	}
}
