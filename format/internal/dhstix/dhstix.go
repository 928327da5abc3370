package dhstix

import (
	"iter"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

// dhstix is a program's text, in which every "|" and space is code.
type dhstix string

func Load(f *grammar.File) printer.Program { return dhstix(f.Tree.(*grammar.DhstixTree).Text) }

const (
	groupSize   = 5
	columnWidth = len("[|| ||]")
)

func groupsOf(text string) iter.Seq[grammar.DhstixGroup] {
	return (&grammar.DhstixTree{Text: text}).Groups()
}

func isDhstixCode(r rune) bool { return r == '|' || r == ' ' }

func (p dhstix) Commands() []byte {
	code, n := make([]byte, len(p)+1), 0
	for _, c := range []byte(p) {
		code[n] = c
		n += int(dhstixLength[c])
	}
	return code[:n]
}

// dhstixLength is 1 for the characters that are code. Adding it takes no branch.
var dhstixLength = [256]uint8{'|': 1, ' ': 1}

func (p dhstix) Minify() []byte {
	if code := p.Commands(); len(code) > 0 {
		return append(code, '\n')
	}
	return nil
}

// fixed finds the lines that stay as they are. A group that reaches into them
// brings its other lines along.
func (p dhstix) fixed() []printer.Span {
	text := string(p)
	regions := printer.Cursor(printer.Untouchable(text))
	var grown []printer.Span
	from, to, count := 0, 0, 0
	for len(regions) > 0 && to < len(text) {
		line := text[to:printer.LineEnd(text, to)]
		to += len(line)
		count += strings.Count(line, "|") + strings.Count(line, " ")
		if count%groupSize == 0 {
			if regions.Touches(printer.Span{from, to}) {
				grown = append(grown, printer.Span{from, to})
			}
			from = to
		}
	}
	return printer.Merge(grown)
}

// A table prints groups in columns:
//
//	[|||  ]	read_n
//	[|| ||]
//	[||| |][|  ||][| |||][||  |]
//	[|| ||]
type table struct {
	printer.Page
	columns int
	indent  string               // the tabs before each row
	pending []grammar.DhstixCode // the groups that are on no row yet
	onLine  int                  // how many of them come from the current line
	remarks []byte               // that line's comments, each after a tab
	scratch []byte
}

func (p dhstix) Layout(opts printer.Options) []byte {
	t := table{columns: max(opts.Width/columnWidth, 1)}
	t.Out = make([]byte, 0, 2*len(p))
	text, at := string(p), 0
	arrange := t.arrange
	if !opts.Reflow {
		arrange = func(text string) { t.tidy(text, opts) }
	}
	for _, region := range p.fixed() {
		arrange(text[at:region.From])
		t.Line(text[region.From:region.To])
		at = region.To
	}
	arrange(text[at:])
	return t.Out
}

// arrange prints whole lines that hold whole groups.
func (t *table) arrange(text string) {
	at := 0
	for g := range groupsOf(text) {
		if gap := text[at:g.Start]; gap != "" && gap != "][" || len(t.remarks) > 0 {
			t.between(strings.TrimSuffix(gap, "["), at > 0)
		}
		t.pending = append(t.pending, g.Code)
		t.onLine++
		at = int(g.End)
		if g.End-g.Start > groupSize {
			for comment := range strings.FieldsFuncSeq(text[g.Start:g.End], func(r rune) bool { return isDhstixCode(r) || r == '\n' }) {
				t.remark(comment)
			}
		}
	}
	t.between(text[at:], at > 0)
	t.rows(t.pending, nil)
	t.pending = t.pending[:0]
}

// between handles the text between two groups. A comment on the line of a
// group ends that group's row.
func (t *table) between(text string, afterGroup bool) {
	if afterGroup {
		rest, others, ended := strings.Cut(strings.TrimPrefix(text, "]"), "\n")
		t.remark(rest)
		if len(t.remarks) > 0 {
			t.commentedRow()
		}
		text = others
		if ended {
			t.onLine = 0
		}
	}
	for line := range strings.Lines(text) {
		comment := dhstixComment(line)
		if comment == "" && (printer.Trim(line) != "" || !strings.HasSuffix(line, "\n")) {
			continue
		}
		t.rows(t.pending, nil)
		t.pending = t.pending[:0]
		if comment == "" {
			t.Blank = true
		} else {
			t.Line(t.indent + comment)
		}
	}
}

// dhstixComment trims text, and returns "" if it is only layout.
func dhstixComment(text string) string {
	for i := range len(text) {
		if c := text[i]; c != '[' && c != ']' && (c < '\t' || c > '\f') {
			return printer.Trim(text)
		}
	}
	return ""
}

func (t *table) remark(text string) {
	if comment := dhstixComment(text); comment != "" {
		t.remarks = append(append(t.remarks, '\t'), comment...)
	}
}

// commentedRow prints the pending groups. Those of the current line get a row
// of their own, as far as they fit, so that its comment stays with them.
func (t *table) commentedRow() {
	end := len(t.pending)
	start := end - 1
	for t.pending[end-1] != grammar.DhstixLoopMark && end-start < min(t.onLine, t.columns) && t.pending[start-1] != grammar.DhstixLoopMark {
		start--
	}
	t.rows(t.pending[:start], nil)
	t.rows(t.pending[start:], t.remarks)
	t.pending, t.remarks, t.onLine = t.pending[:0], t.remarks[:0], 0
}

// rows prints groups, and remarks after the last of them.
func (t *table) rows(groups []grammar.DhstixCode, remarks []byte) {
	for len(groups) > 0 && !printer.Full(t.Out) {
		n := 1
		for groups[0] != grammar.DhstixLoopMark && n < min(len(groups), t.columns) && groups[n] != grammar.DhstixLoopMark {
			n++
		}
		t.Begin(0)
		t.Out = append(t.Out, t.indent...)
		for _, code := range groups[:n] {
			t.Out = append(code.Append(append(t.Out, '[')), ']')
		}
		groups = groups[n:]
		if len(groups) == 0 {
			t.Out = append(t.Out, remarks...)
		}
		t.End()
	}
}
