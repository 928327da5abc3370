package outline

import (
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// A reader turns a source's tokens into an outline, a line at a time. It lists the
// commands (this file), joins the words of the line's comments into sentences
// (sentence.go), and at the line's end attaches those to code (attach.go).
type reader struct {
	Outline
	text     string
	language grammar.Language
	row      lang.Language
	// commentStart starts each line of a comment, in a language that has such a mark.
	commentStart string

	at           int   // the end of the last token
	depth        int16 // of blocks
	commentDepth int   // of blocks, counted from the outermost comment loop
	line         line

	// waiting holds the comments that will stand above the next code.
	waiting []sentence
	// besideColumn is where the last line's comment started if it followed code, or 0.
	besideColumn int

	// The row's Skips is given before, which looks back from blockStart. It is bound
	// once, so that a bracket costs no allocation.
	before     func(n int) byte
	blockStart int
}

// A line is the line of the source that is being read.
type line struct {
	start     int // its offset
	first     int // the index of its first command
	sentences []sentence
}

// Read returns the outline of a normalised source. row is that of its language.
func Read(f *grammar.File, row lang.Language) *Outline {
	r := &reader{text: f.Text, language: f.Language(), row: row}
	r.commentStart = strings.Trim(r.language.Info().CommentStart, "[ ")
	r.before = r.commandBefore
	_, byIndex := f.Tree.(Locator)
	r.byOffset = !byIndex
	r.commands = make([]command, 0, maxCommands(f))
	for t := range f.Tokens() {
		if t.Command == nil {
			r.comment(t)
		} else {
			r.command(t)
		}
	}
	r.endLine()
	r.attachWaiting()
	return &r.Outline
}

// maxCommands is no less than the number of commands in a source. Making room for
// them at once costs a fifth of the memory that append would go through.
func maxCommands(f *grammar.File) (n int) {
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

// advance goes on to the text from start to end, past any line ends and blank lines.
func (r *reader) advance(start, end int) {
	gapStart := min(r.at, start) // a comment may lie inside the command before it
	gap := r.text[gapStart:start]
	r.at = max(r.at, end)
	lastEnd := strings.LastIndexByte(gap, '\n')
	if lastEnd < 0 {
		return
	}
	r.endLine()
	r.line.start = gapStart + lastEnd + 1
	firstEnd := strings.IndexByte(gap, '\n')
	for between := range strings.Lines(gap[firstEnd+1 : lastEnd+1]) {
		if strings.TrimSpace(between) == "" {
			r.blankLine()
		}
	}
}

func (r *reader) command(t grammar.Token) {
	if r.row.Prefixes != "" {
		r.addIndexes(t)
	}
	r.advance(t.Start, t.End)
	c := command{start: int32(t.Start), end: int32(t.End), op: t.Command.Op}
	// The outermost brackets of a comment loop are not in it.
	inComment := r.commentDepth > 0
	switch {
	case r.row.Skips == nil: // the language has no brackets
		if t.Command.Role == grammar.Controls {
			c.flags = mayClose
		}
	case c.opens():
		r.depth++
		if inComment || r.skipsBlockAt(len(r.commands)) {
			r.commentDepth++
		}
	case c.op == ']' || c.op == ')':
		r.depth--
		r.commentDepth = max(r.commentDepth-1, 0)
		inComment = r.commentDepth > 0
		c.flags = mayClose
	}
	if inComment {
		c.flags |= inCommentLoop
	}
	c.depth = r.depth
	r.commands = append(r.commands, c)
}

// addIndexes adds to [Outline.indexes] for the next command, and for a gap between it
// and a prefix.
func (r *reader) addIndexes(t grammar.Token) {
	index := int32(len(r.commands))
	if index > 0 {
		last := r.commands[index-1]
		if int(last.end) < t.Start && strings.IndexByte(r.row.Prefixes, last.op) >= 0 {
			r.indexes = append(r.indexes, index)
		}
	}
	r.indexes = append(r.indexes, index)
}

// comment reads each line of a comment, without its mark and outer white space.
func (r *reader) comment(t grammar.Token) {
	at := t.TextStart
	// The token's text may leave out the mark of its first line.
	markSkipped := strings.Contains(r.text[t.Start:at], r.commentStart)
	for text := range strings.Lines(t.Text) {
		words := strings.TrimLeft(text, " \t")
		if !markSkipped {
			words = strings.TrimLeft(strings.TrimPrefix(words, r.commentStart), " \t")
		}
		markSkipped = false
		start := at + len(text) - len(words)
		words = strings.TrimSpace(words)
		if words != "" {
			r.advance(start, start+len(words))
			r.addWords(words, start)
		}
		at += len(text)
	}
}

// skipsBlockAt reports whether the block that starts at a command never runs.
func (r *reader) skipsBlockAt(index int) bool {
	r.blockStart = index
	return r.row.Skips(r.before)
}

// commandBefore returns the Op of the nth command before blockStart, or 0 if there is none.
func (r *reader) commandBefore(n int) byte {
	if n > r.blockStart {
		return 0
	}
	return r.commands[r.blockStart-n].op
}
