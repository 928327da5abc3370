package outline

import (
	"math"
	"regexp"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/translate/internal/lang"
)

const (
	// maxPunctuation is the most commands between two words of one comment.
	maxPunctuation = 2
	// maxQuotedCode is that number in a comment loop, where people quote code.
	maxQuotedCode = 40
	tabWidth      = 8
)

// An outliner reads a source's tokens into an outline, a line at a time.
type outliner struct {
	Outline
	text string
	lang grammar.Language
	row  lang.Language
	// marker starts each line of a comment, in a language that has one.
	marker string

	at        int   // the end of the last token
	depth     int16 // of loops
	quoted    int   // the depth of brackets within a comment loop
	lineStart int
	lineFirst int      // the index of the line's first command
	phrases   []phrase // the line's comments

	blockStart int
	before     func(n int) byte // commandBefore, bound once

	// sideColumn is where the last line's comment started, if it followed code.
	sideColumn int
	// prose holds the comments of the lines since the last with code, or none.
	prose []phrase
}

// A phrase is a comment within one line, with the punctuation that is also code.
type phrase struct {
	text       []byte
	start, end int
	column     int
	// first and next are the indexes of the first commands from its start and end on.
	first, next int
}

// Read returns the outline of a source, which is in the language of row.
func Read(f *grammar.File, row lang.Language) *Outline {
	r := outliner{text: f.Text, lang: f.Language(), row: row}
	r.before = r.commandBefore
	r.marker = strings.Trim(r.lang.Info().CommentStart, "[ ")
	_, indexed := f.Tree.(Locator)
	r.byOffset = !indexed
	r.commands = make([]command, 0, mostCommands(f))
	for t := range f.Tokens() {
		if t.Command == nil {
			r.comment(t)
		} else {
			r.command(t)
		}
	}
	r.endLine()
	r.endProse()
	return &r.Outline
}

// mostCommands is no less than the number of commands in a source. Making room
// for them at once costs a fifth of the memory that append would go through.
func mostCommands(f *grammar.File) (n int) {
	var counts [256]int
	for _, c := range []byte(f.Text) {
		counts[c]++
	}
	for _, c := range f.Language().Info().Commands {
		if len(c.Text) > 1 {
			return countCommands(f)
		}
		n += counts[c.Text[0]]
	}
	return n
}

func countCommands(f *grammar.File) (n int) {
	for t := range f.Tokens() {
		if t.Command != nil {
			n++
		}
	}
	return n
}

// advance goes on to the token that lies from start to end.
func (r *outliner) advance(start, end int) {
	if start > r.at {
		gap := r.text[r.at:start]
		if last := strings.LastIndexByte(gap, '\n'); last >= 0 {
			r.endLine()
			r.lineStart = r.at + last + 1
			for line := range strings.Lines(gap[strings.IndexByte(gap, '\n')+1 : last+1]) {
				if strings.TrimSpace(line) == "" {
					r.paragraph()
				}
			}
		}
	}
	r.at = max(r.at, end)
}

func (r *outliner) command(t grammar.Token) {
	op, count := t.Command.Op, len(r.commands)
	if r.row.Prefixes != "" {
		// The reader counts a gap after a prefix as a command.
		if count > 0 && strings.IndexByte(r.row.Prefixes, r.commands[count-1].op) >= 0 && int(r.commands[count-1].end) < t.Start {
			r.indexes = append(r.indexes, int32(count))
		}
		r.indexes = append(r.indexes, int32(count))
	}
	r.advance(t.Start, t.End)
	c := command{start: int32(t.Start), end: int32(t.End), op: op}
	quoted := r.quoted
	switch {
	case r.row.Skips == nil:
		if t.Command.Role == grammar.Controls {
			c.flags = mayClose
		}
	case op == '[' || op == '(':
		r.depth++
		if r.quoted > 0 || r.skipsBlockAt(count) {
			r.quoted++
		}
	case op == ']' || op == ')':
		r.depth, r.quoted = r.depth-1, max(r.quoted-1, 0)
		c.flags, quoted = mayClose, r.quoted
	}
	if quoted > 0 {
		c.flags |= inCommentLoop
	}
	c.depth = r.depth
	r.commands = append(r.commands, c)
}

func (r *outliner) comment(t grammar.Token) {
	at := t.TextStart
	for line := range strings.Lines(t.Text) {
		words := strings.TrimLeft(line, " \t")
		if at > t.TextStart || !strings.Contains(r.text[t.Start:at], r.marker) {
			words = strings.TrimLeft(strings.TrimPrefix(words, r.marker), " \t")
		}
		start := at + len(line) - len(words)
		words = strings.TrimSpace(words)
		if words != "" {
			r.advance(start, start+len(words))
			r.words(words, start)
		}
		at += len(line)
	}
}

// words adds to the line's last phrase, or starts another.
func (r *outliner) words(words string, start int) {
	count := len(r.commands)
	if n := len(r.phrases); n > 0 {
		p := &r.phrases[n-1]
		r.quote(p)
		if count-p.next <= maxPunctuation {
			r.punctuate(p)
			p.text = append(append(p.text, r.gap(p.end, start, p.next < count)...), words...)
			p.end, p.next = start+len(words), count
			return
		}
	}
	p := phrase{start: start, first: count}
	for p.first > r.lineFirst && r.commands[p.first-1].is(inCommentLoop) {
		p.first--
		if count-p.first > maxQuotedCode {
			p.first = count
			break
		}
	}
	if p.first < count {
		p.start = int(r.commands[p.first].start)
	}
	p.end, p.next = p.start, p.first
	r.quote(&p)
	p.text = append(append(p.text, r.gap(p.end, start, false)...), words...)
	p.end, p.next = start+len(words), count
	r.phrases = append(r.phrases, p)
}

// gap returns the white space from one offset to another, or else one space if
// anything else stands there.
func (r *outliner) gap(from, to int, apart bool) string {
	if from > to || apart || strings.Trim(r.text[from:to], " \t") != "" {
		return " "
	}
	return r.text[from:to]
}

// quote adds the commands that follow a phrase in a comment loop.
func (r *outliner) quote(p *phrase) {
	end := p.next
	for ; end < len(r.commands) && r.commands[end].is(inCommentLoop); end++ {
		if end-p.next == maxQuotedCode {
			return
		}
	}
	for _, c := range r.commands[p.next:end] {
		p.text = append(append(p.text, r.gap(p.end, int(c.start), false)...), c.op)
		p.end = int(c.end)
	}
	p.next = end
}

// punctuate adds the one command that follows a phrase, if it reads as punctuation.
func (r *outliner) punctuate(p *phrase) {
	if p.next != len(r.commands)-1 {
		return
	}
	if c := r.commands[p.next]; int(c.start) == p.end && strings.IndexByte(",.:;?!", r.text[p.end]) >= 0 && c.end == c.start+1 &&
		(int(c.end) == len(r.text) || r.text[c.end] <= ' ') {
		p.text = append(p.text, c.op)
	}
}

// column returns the column of an offset in the current line.
func (r *outliner) column(offset int) (column int) {
	for _, c := range r.text[min(r.lineStart, offset):offset] {
		column++
		if c == '\t' {
			column += (tabWidth - column%tabWidth) % tabWidth
		}
	}
	return column
}

// directive matches the words that speak to esofmt about the source's own layout.
var directive = regexp.MustCompile(`esofmt_o(ff|n)`)

// plain returns a phrase as it is to be translated.
func (r *outliner) plain(p phrase) string {
	text := r.lang.Unescape(strings.ToValidUTF8(string(p.text), string(utf8.RuneError)), true)
	if strings.Contains(text, "esofmt_o") {
		text = strings.TrimSpace(directive.ReplaceAllString(text, ""))
	}
	// Where a space is code, comments have a stand-in for it. A row of nothing else is a rule.
	if space := r.lang.Escape(" ", false); space != " " && strings.Trim(text, space) != "" {
		text = strings.TrimRight(strings.ReplaceAll(text, space, " "), " ")
	}
	return text
}

// endLine gives the line's comments to the code that they are about. A comment
// is about the code before it, unless the line starts with a comment.
func (r *outliner) endLine() {
	phrases, first, count, side := r.phrases, r.lineFirst, len(r.commands), r.sideColumn
	r.phrases, r.lineFirst, r.sideColumn = r.phrases[:0], count, 0
	if r.lineStart == 0 && strings.HasPrefix(r.text, "#!") {
		phrases = nil
	}
	if len(phrases) == 0 {
		if first < count {
			r.endProse()
		}
		return
	}
	head, last := &phrases[0], &phrases[len(phrases)-1]
	r.quote(last)
	head.column = r.column(head.start)
	leading := head.first == first || head.first == first+1 && r.opensComment(first)
	if leading && len(phrases) == 1 {
		r.punctuate(head)
	}
	switch {
	case leading && len(phrases) == 1 && first == count && side > 0 && head.column == side:
		s := &r.sections[len(r.sections)-2]
		s.Beside, r.sideColumn = append(s.Beside, r.plain(*head)), side
	case leading:
		head.first = first
		if r.marker != "" { // only the white space after it can be part of a diagram
			before := r.text[min(r.lineStart, head.start):head.start]
			_, indent, _ := strings.Cut(before, r.marker+" ")
			head.column = len(indent) - len(strings.TrimLeft(indent, " "))
		}
		for _, p := range phrases {
			r.prose = append(r.prose, p)
			if count-p.next > maxPunctuation {
				r.endProse()
			}
		}
	default:
		r.endProse()
		for _, p := range phrases {
			if text := r.plain(p); text != "" {
				s := r.section(first)
				s.Beside = append(s.Beside, text)
			}
			first = p.next
		}
		if len(r.sections) > 0 && len(r.sections[len(r.sections)-1].Beside) > 0 {
			r.sections, r.sideColumn = append(r.sections, lang.Section{First: int32(count)}), head.column
		}
	}
}

// opensComment reports whether a command is the bracket that starts a comment loop.
func (r *outliner) opensComment(index int) bool {
	op := r.commands[index].op
	return r.row.Skips != nil && (op == '[' || op == '(') && r.skipsBlockAt(index)
}

// skipsBlockAt reports whether the block that starts at a command never runs.
func (r *outliner) skipsBlockAt(index int) bool {
	r.blockStart = index
	return r.row.Skips(r.before)
}

// commandBefore returns the nth command before blockStart, or 0 if there is none.
func (r *outliner) commandBefore(n int) byte {
	if n > r.blockStart {
		return 0
	}
	return r.commands[r.blockStart-n].op
}

// section returns the section that starts at a command, which it adds if need be.
func (r *outliner) section(first int) *lang.Section {
	if n := len(r.sections); n == 0 || int(r.sections[n-1].First) < first {
		r.sections = append(r.sections, lang.Section{First: int32(first)})
	}
	return &r.sections[len(r.sections)-1]
}

// endProse puts the waiting lines above the code that follows them. They keep
// their columns relative to one another, as a diagram needs.
func (r *outliner) endProse() {
	least := math.MaxInt
	for _, p := range r.prose {
		least = min(least, p.column)
	}
	for _, p := range r.prose {
		if text := r.plain(p); text != "" {
			s := r.section(r.prose[0].first)
			s.Above = append(s.Above, strings.Repeat(" ", p.column-least)+text)
		}
	}
	r.prose = r.prose[:0]
}

func (r *outliner) paragraph() {
	r.endProse()
	s := r.section(len(r.commands))
	s.Above, r.sideColumn = append(s.Above, ""), 0
}
