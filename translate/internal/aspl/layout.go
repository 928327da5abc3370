package aspl

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// An asplLayout puts comments and line breaks into AsPL. The author's interpreter
// complains of white space outside blocks, so all of it stands inside them:
//
//	[# Copies its input
//	]s+[j,38][
//	  ]cs+-[j,30][
//	]+c[  # the end]
type asplLayout struct {
	width, indent int
	lines         []asplLine
	// starts gives the line and the place in it at which each old item starts.
	starts []struct{ line, item int32 }
}

// An asplLine is a stretch of code that starts on a new line.
type asplLine struct {
	lang.Section
	depth int
	items []grammar.AsPLItem
}

// layOutAsPL gives each section, and the body of each loop, lines of its own.
func layOutAsPL(tree grammar.Tree, sections []lang.Section, opts format.Options) (grammar.Tree, error) {
	l := asplLayout{width: cmp.Or(max(opts.Width, 0), 80), indent: max(cmp.Or(opts.Indent, 2), 0)}
	l.cut(tree.(*grammar.AsPLTree).Items, sections)
	l.alignComments()
	return &grammar.AsPLTree{Items: l.join()}, nil
}

// cut parts the items into lines. A loop reaches from where a jump back lands to
// that jump.
func (l *asplLayout) cut(items []grammar.AsPLItem, sections []lang.Section) {
	changes, edges := make([]int32, len(items)+1), make([]bool, len(items)+1)
	for i, item := range items {
		if b := item.Block; b != nil && b.Kind == 'j' && b.Target <= i {
			changes[b.Target]++
			changes[i+1]--
			edges[b.Target], edges[i+1] = true, true
		}
	}
	most := 1 + len(sections)
	for _, edge := range edges {
		if edge {
			most++
		}
	}
	// Each line's items follow those of the line before, in one array.
	parts := make([]grammar.AsPLItem, 0, len(items)+len(sections))
	l.lines, l.starts = append(make([]asplLine, 0, most), asplLine{items: parts}), make([]struct{ line, item int32 }, len(items)+1)
	depth, command := 0, int32(0)
	// next returns the line for the next command.
	next := func(newLine bool) *asplLine {
		line := &l.lines[len(l.lines)-1]
		if starts := len(sections) > 0 && sections[0].First <= command; (starts || newLine) && len(line.items) > 0 {
			if !starts {
				line.Raise()
			}
			l.lines = append(l.lines, asplLine{items: line.items[len(line.items):]})
			line = &l.lines[len(l.lines)-1]
		}
		for ; len(sections) > 0 && sections[0].First <= command; sections = sections[1:] {
			line.Raise()
			line.Above, line.Beside = append(line.Above, sections[0].Above...), sections[0].Beside
		}
		if len(line.items) == 0 {
			line.depth = depth
		}
		return line
	}
	for i, item := range items {
		depth += int(changes[i])
		line := next(edges[i])
		l.starts[i].line, l.starts[i].item = int32(len(l.lines)-1), int32(len(line.items))
		if item.Block != nil {
			line.items, command = append(line.items, item), command+1
			continue
		}
		for text := item.Plain.Text; text != ""; {
			line = next(false)
			n := len(text)
			if len(sections) > 0 {
				n = min(n, int(sections[0].First-command))
			}
			if n < len(item.Plain.Text) {
				line.items = append(line.items, grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: text[:n]}})
			} else {
				line.items = append(line.items, item)
			}
			text, command = text[n:], command+int32(n)
		}
	}
	depth, command = 0, lang.AtEnd
	line := next(false)
	l.starts[len(items)].line, l.starts[len(items)].item = int32(len(l.lines)-1), int32(len(line.items))
}

func (l *asplLayout) margin(line *asplLine) int { return min(line.depth*l.indent, l.width/2) }

// codeWidth returns the column at which a line's code ends. That is not known if
// it has a jump, whose number depends on the layout.
func (l *asplLayout) codeWidth(index int) (width int, known bool) {
	line := &l.lines[index]
	width = l.margin(line) + len("]")
	if index == 0 && line.depth == 0 && strings.Join(line.Above, "") == "" {
		width = 0
	}
	for _, item := range line.items {
		switch b := item.Block; {
		case b == nil:
			width += len(item.Plain.Text)
		case b.Kind == 'k':
			width += len("[k,,]") + len(b.Argument) + len(strconv.FormatInt(b.Value, 10))
		case b.Kind == 'o':
			width += len("[o,x]")
		default:
			return 0, false
		}
	}
	return width, len(line.items) > 0
}

// alignComments decides where the comments go in each run of lines that have one
// beside their code. The rules are those of [format.Options.FitComments].
func (l *asplLayout) alignComments() {
	var run []asplSideComment
	for i := range l.lines {
		line := &l.lines[i]
		if len(line.Beside) == 0 || len(line.Above) > 0 {
			alignRun(run)
			run = run[:0]
		}
		if len(line.Beside) > 0 {
			width, known := l.codeWidth(i)
			s := asplSideComment{line, width, width + len("[  "), l.width - len("# ]") - utf8.RuneCountInString(line.Beside[0])}
			if !known || len(line.Beside) > 1 {
				s.last = -1
			}
			run = append(run, s)
		}
	}
	alignRun(run)
}

// An asplSideComment may start in any column from first to last.
type asplSideComment struct {
	*asplLine
	codeWidth, first, last int
}

func alignRun(run []asplSideComment) {
	wide := 0
	for _, s := range run {
		if s.first > s.last {
			wide++
		}
	}
	for allAbove := 2*wide >= len(run); len(run) > 0; {
		n, first, last := 0, 0, math.MaxInt
		for ; !allAbove && n < len(run) && max(first, run[n].first) <= min(last, run[n].last); n++ {
			first, last = max(first, run[n].first), min(last, run[n].last)
		}
		if n == 0 {
			run[0].Raise()
		}
		for _, s := range run[:n] {
			s.Beside = []string{strings.Repeat(" ", first-s.codeWidth-len("[")) + "# " + s.Beside[0]}
		}
		run = run[max(n, 1):]
	}
}

// join returns the lines as items, with the jumps aimed afresh.
func (l *asplLayout) join() (items []grammar.AsPLItem) {
	most := len(l.lines) + 1
	for i := range l.lines {
		most += len(l.lines[i].items)
	}
	items = make([]grammar.AsPLItem, 0, most)
	firsts := make([]int, len(l.lines))
	breaks := map[string]*grammar.AsPLBlock{} // most are alike, and can be shared
	var text []byte
	block := func() {
		text = append(text, ']')
		b := breaks[string(text)]
		if b == nil {
			b = &grammar.AsPLBlock{Text: string(text)}
			breaks[b.Text] = b
		}
		items = append(items, grammar.AsPLItem{Block: b})
	}
	var beside []string // of the line before
	for i := range l.lines {
		line := &l.lines[i]
		margin := strings.Repeat(" ", l.margin(line))
		text = append(text[:0], '[')
		if len(beside) > 0 {
			text = append(text, beside[0]...)
		}
		lineEnd := "\n"
		for _, comment := range line.Above {
			if comment == "" {
				lineEnd = "\n\n"
				continue
			}
			if i > 0 || len(text) > 1 {
				text = append(append(text, lineEnd...), margin...)
			}
			text, lineEnd = append(append(text, "# "...), comment...), "\n"
		}
		if len(line.items) > 0 && (i > 0 || len(text) > 1 || margin != "") {
			text = append(append(text, lineEnd...), margin...)
		}
		if len(text) > 1 {
			block()
		}
		firsts[i], items, beside = len(items), append(items, line.items...), line.Beside
	}
	if len(beside) > 0 {
		text = append(append(text[:0], '['), beside[0]...)
		block()
	}
	for _, item := range items {
		if b := item.Block; b != nil && b.Kind == 'j' {
			start := l.starts[b.Target]
			b.Target = firsts[start.line] + int(start.item)
		}
	}
	return items
}
