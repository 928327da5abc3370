package outline

import (
	"math"
	"strings"

	"esokit/internal/text"
	"esokit/translate/internal/lang"
)

const tabWidth = 8

// endLine attaches the line's comments to the code that they are about.
func (r *reader) endLine() {
	if r.line.start == 0 && strings.HasPrefix(r.text, "#!") {
		r.line.sentences = nil
	}
	lastColumn := r.besideColumn
	r.besideColumn = 0
	if len(r.line.sentences) > 0 {
		r.attachSentences(lastColumn)
	} else if r.lineHasCommands() {
		r.attachWaiting()
	}
	r.line.first = len(r.commands)
	r.line.sentences = r.line.sentences[:0]
}

func (r *reader) lineHasCommands() bool { return r.line.first < len(r.commands) }

// attachSentences tells three kinds of line apart. lastColumn is the besideColumn of
// the line before.
//
//	a line that starts with a comment is about the code that follows
//	+++[>++<-]  this is about the code before it,
//	            and so is a line that goes on in its column
func (r *reader) attachSentences(lastColumn int) {
	sentences := r.line.sentences
	head := &sentences[0]
	r.addQuotedCode(&sentences[len(sentences)-1])
	head.column = r.column(head.start)
	if !r.startsLine(head) {
		r.attachBeside()
		return
	}
	alone := len(sentences) == 1
	if alone {
		r.addPunctuation(head)
	}
	if alone && !r.lineHasCommands() && lastColumn > 0 && head.column == lastColumn {
		s := &r.sections[len(r.sections)-2] // the last is the one that attachBeside opened
		s.Beside = append(s.Beside, r.wordsOf(*head))
		r.besideColumn = lastColumn
		return
	}
	r.attachAbove()
}

// startsLine reports whether no command of the line comes before a sentence, but
// perhaps the bracket that opens a comment loop.
func (r *reader) startsLine(p *sentence) bool {
	first := r.line.first
	if p.first != first+1 {
		return p.first == first
	}
	return r.row.Skips != nil && r.commands[first].opens() && r.skipsBlockAt(first)
}

// attachBeside puts each of the line's sentences beside the code before it. It then
// opens a section, so that the next line's code does not join that code.
func (r *reader) attachBeside() {
	r.attachWaiting()
	first := r.line.first
	for _, p := range r.line.sentences {
		if words := r.wordsOf(p); words != "" {
			s := r.sectionAt(first)
			s.Beside = append(s.Beside, words)
		}
		first = p.next
	}
	if last := len(r.sections) - 1; last >= 0 && len(r.sections[last].Beside) > 0 {
		r.sections = append(r.sections, lang.Section{First: int32(len(r.commands))})
		r.besideColumn = r.line.sentences[0].column
	}
}

// attachAbove lets each of the line's sentences wait for the code that follows it.
func (r *reader) attachAbove() {
	head := &r.line.sentences[0]
	head.first = r.line.first
	if r.commentStart != "" { // only the white space after the mark can be part of a diagram
		_, indent, _ := strings.Cut(r.lineUpTo(head.start), r.commentStart+" ")
		head.column = len(indent) - len(strings.TrimLeft(indent, " "))
	}
	for _, p := range r.line.sentences {
		r.waiting = append(r.waiting, p)
		if len(r.commands)-p.next > maxPunctuation {
			r.attachWaiting()
		}
	}
}

// attachWaiting puts the waiting sentences above the code that follows the first of
// them. They keep their columns relative to one another, as a diagram needs.
func (r *reader) attachWaiting() {
	margin := math.MaxInt
	for _, p := range r.waiting {
		margin = min(margin, p.column)
	}
	for _, p := range r.waiting {
		if words := r.wordsOf(p); words != "" {
			s := r.sectionAt(r.waiting[0].first)
			s.Above = append(s.Above, strings.Repeat(" ", p.column-margin)+words)
		}
	}
	r.waiting = r.waiting[:0]
}

// blankLine starts a paragraph.
func (r *reader) blankLine() {
	r.attachWaiting()
	s := r.sectionAt(len(r.commands))
	s.Above = append(s.Above, "")
	r.besideColumn = 0
}

// sectionAt returns a section for the command at first. It adds one, unless the last
// section starts there or later.
func (r *reader) sectionAt(first int) *lang.Section {
	if n := len(r.sections); n == 0 || int(r.sections[n-1].First) < first {
		r.sections = append(r.sections, lang.Section{First: int32(first)})
	}
	return &r.sections[len(r.sections)-1]
}

// lineUpTo returns the part of the line that lies before an offset.
func (r *reader) lineUpTo(offset int) string { return r.text[min(r.line.start, offset):offset] }

// column returns the column of an offset in the line. Every character but a tab
// counts as one, however wide it is.
func (r *reader) column(offset int) (column int) {
	for _, c := range r.lineUpTo(offset) {
		if c == '\t' {
			column = text.NextTabStop(column, tabWidth)
		} else {
			column++
		}
	}
	return column
}
