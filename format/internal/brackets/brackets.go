package brackets

import (
	"strings"
	"unicode/utf8"

	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/limit"
)

// Brainfuck, its respellings and Pipe share one layout. It works on the tree
// written out as a text with one byte for each command, and a list of its blocks.

// A class is what a byte of that text is.
type class uint8

const (
	commentClass class = iota
	blankClass
	commandClass
	prefixClass // a command that acts on the next character, whatever it is
	openClass
	closeClass
)

// An alphabet says what the bytes of the text are, and how they are printed.
type alphabet struct {
	classes [256]class
	widths  [256]uint8
	// A line should not end with a command that leads up to the next, nor
	// start with one that completes the last.
	leads, completes [256]bool
	// spellings is nil if every byte stands for itself.
	spellings *[256]spelling
	// inputStandIn is what "!" becomes in a translated comment, if that is anything else.
	inputStandIn string
	// separated says that a space stands between a command and what touches it.
	// The width of each command includes that space.
	separated bool
}

// A spelling has a fixed size, so that it is copied in one move.
type spelling [16]byte

func newAlphabet(commands, prefixes, openers, closers string) *alphabet {
	a := new(alphabet)
	for c := range a.widths {
		a.widths[c] = 1
	}
	for as, members := range [...]string{
		blankClass: printer.Blanks + "\n", commandClass: commands, prefixClass: prefixes, openClass: openers, closeClass: closers,
	} {
		for _, c := range []byte(members) {
			a.classes[c] = class(as)
		}
	}
	return a
}

func (a *alphabet) phrased(leading, completing string) *alphabet {
	for c := range a.leads {
		a.leads[c] = strings.IndexByte(leading, byte(c)) >= 0
		a.completes[c] = strings.IndexByte(completing, byte(c)) >= 0
	}
	return a
}

func (a *alphabet) isComment(c byte) bool { return a.classes[c] == commentClass }

func (a *alphabet) hasComment(text string) bool {
	for i := range len(text) {
		if a.isComment(text[i]) {
			return true
		}
	}
	return false
}

// size returns the length of text as it is printed.
func (a *alphabet) size(text string) (n int) {
	if a.spellings == nil {
		return len(text)
	}
	for i := range len(text) {
		n += int(a.widths[text[i]])
	}
	return n
}

// spell appends text as it is printed.
func spell[T string | []byte](a *alphabet, out []byte, text T) []byte {
	if a.spellings == nil {
		return append(out, text...)
	}
	if a.separated {
		return spellSeparated(a, out, string(text))
	}
	for i := 0; i < len(text) && !printer.Full(out); i++ {
		c, n := text[i], len(out)
		if cap(out)-n < len(spelling{}) {
			out = append(out, a.spellings[c][:]...)
		}
		*(*spelling)(out[n : n+len(spelling{})]) = a.spellings[c]
		out = out[:n+int(a.widths[c])]
	}
	return out
}

// dense appends the commands of text, with a space for each gap between a
// prefix and the next command.
func (a *alphabet) dense(code []byte, text string) []byte {
	for i := 0; i < len(text); {
		start := i
		for i < len(text) && a.classes[text[i]] >= commandClass {
			i++
		}
		code = append(code, text[start:i]...)
		prefix := i > start && a.classes[text[i-1]] == prefixClass
		for i < len(text) && a.classes[text[i]] < commandClass {
			i++
		}
		if prefix && i < len(text) {
			code = append(code, ' ')
		}
	}
	return code
}

// flat is a program as such a text.
type flat struct {
	*alphabet
	text   string
	blocks []block // in the order of their opening brackets
}

// A block is the span of a loop or scope, brackets included.
type block struct {
	printer.Span
	commented bool // it holds a comment, at any depth
}

// flatten writes a tree out.
func flatten(a *alphabet, f *grammar.File) flat {
	type opened struct {
		block, comments int
		closer          byte
	}
	var (
		text     strings.Builder
		blocks   []block
		path     []opened // an entry for each node that is being visited
		comments int
	)
	if a.spellings == nil {
		text.Grow(len(f.Text))
	}
	enter := func(pair string) {
		path = append(path, opened{len(blocks), comments, pair[1]})
		blocks = append(blocks, block{Span: printer.Span{From: text.Len()}})
		text.WriteByte(pair[0])
	}
	grammar.Inspect(f, func(n grammar.Node) bool {
		switch n := n.(type) {
		case *grammar.Piece:
			text.Grow(len(n.Text))
			if n.Comment {
				comments++
				text.WriteString(a.hide(n.Text))
			} else {
				text.WriteString(n.Text)
			}
			return false
		case *grammar.BFLoop, *grammar.PipeLoop:
			enter("[]")
		case *grammar.PipeScope:
			enter("()")
		case nil:
			if last := len(path) - 1; last >= 0 {
				text.WriteByte(path[last].closer)
				b := &blocks[path[last].block]
				b.To, b.commented, path = text.Len(), comments > path[last].comments, path[:last]
			}
		}
		return true
	})
	return flat{a, text.String(), blocks}
}

// withText returns the program after an edit of its text that has left the
// brackets balanced.
func (f flat) withText(base grammar.Language, text string) flat {
	edited, err := grammar.ParseNamed(base, &grammar.Source{Text: text})
	if err != nil {
		return f
	}
	return flatten(f.alphabet, edited)
}

// skipped returns the outermost blocks that hold a comment and never run. The
// function says whether the block at an offset is one that never runs.
func (f flat) skipped(neverRuns func(at int) bool) (spans []printer.Span) {
	end := 0
	for _, b := range f.blocks {
		if b.From >= end && neverRuns(b.From) {
			end = b.To
			if b.commented {
				spans = append(spans, b.Span)
			}
		}
	}
	return spans
}

func (f flat) Commands() []byte { return f.dense(make([]byte, 0, len(f.text)), f.text) }

func (f flat) Minify() []byte {
	code := f.Commands()
	if len(code) == 0 {
		return nil
	}
	return append(spell(f.alphabet, make([]byte, 0, min(f.size(f.text), limit.Output)+len(spelling{})), code), '\n')
}

// layout prints the program, given its comment loops.
func (f flat) layout(opts printer.Options, commentLoops []printer.Span) []byte {
	if !opts.Reflow {
		same := func(text string) string { return text }
		return listing{f.alphabet, f.text, f.text, commentLoops, same, same}.layout(opts)
	}
	program, input, found := f.cutInput(f.text, f.text)
	f.text = program
	out := f.reflow(opts, commentLoops, found)
	if found && !printer.Full(out) {
		out = spell(f.alphabet, out[:len(out)-1], input)
	}
	return out
}

// codeStart returns the offset of the first byte of code in a line, or else its length.
func (a *alphabet) codeStart(line string) (start int) {
	for start < len(line) && a.classes[line[start]] < commandClass {
		start++
	}
	return start
}

// codeEnd returns the end of the last command of a line.
func (a *alphabet) codeEnd(line string) int {
	end := len(line)
	for end > 0 && a.classes[line[end-1]] < commandClass {
		end--
	}
	return end
}

// cutInput cuts a text after the first "!" that follows its last command. Many
// interpreters read the rest as the program's input, so it must not change. The
// shape says which bytes of the text are commands.
func (a *alphabet) cutInput(text, shape string) (program, input string, found bool) {
	end := a.codeEnd(shape)
	i := strings.IndexAny(text[end:], "!"+a.inputStandIn)
	if end == 0 || i < 0 {
		return text, "", false
	}
	_, size := utf8.DecodeRuneInString(text[end+i:])
	start := end + i + size
	// A comment that ends the file with "Done!" still gets its newline.
	if i > 0 && start == len(text) && a.isComment(shape[end+i-1]) {
		return text, "", false
	}
	return text[:start], text[start:], true
}
