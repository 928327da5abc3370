// Package brackets prints Brainfuck, its respellings and Pipe, which share two layouts.
//
// Both start from a [flat] program: the tree written out as a text with one byte for
// each command. An [alphabet] says what those bytes are, and how each is spelt.
//
//   - The standard layout tidies the lines that the author wrote (tidy*.go).
//   - Reflow lays the code out afresh (reflow*.go).
//
// Both print through a [writer], whose fill method cuts code into lines.
//
// A comment loop is a loop that holds a comment and never runs. Its commands are
// the comment's punctuation, so neither layout treats them as code.
//
// The package may use grammar, internal/limit and the packages that format's printers share.
package brackets

import (
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/limit"
)

// A flat program is a text with one byte for each command, and a list of its blocks.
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
	type openBlock struct {
		index          int // in blocks
		commentsBefore int
		closer         byte
	}
	var (
		text     strings.Builder
		blocks   []block
		open     []openBlock
		comments int
	)
	if !a.respelt() {
		text.Grow(len(f.Text))
	}
	enter := func(opener, closer byte) {
		open = append(open, openBlock{len(blocks), comments, closer})
		blocks = append(blocks, block{Span: printer.Span{From: text.Len()}})
		text.WriteByte(opener)
	}
	leave := func() {
		o := open[len(open)-1]
		open = open[:len(open)-1]
		text.WriteByte(o.closer)
		blocks[o.index].To = text.Len()
		blocks[o.index].commented = comments > o.commentsBefore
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
			enter('[', ']')
		case *grammar.PipeScope:
			enter('(', ')')
		case nil: // the end of a block, or of the whole tree
			if len(open) > 0 {
				leave()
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

// findCommentLoops returns the outermost comment loops. neverRuns says whether the
// block that opens at an offset is always skipped.
func (f flat) findCommentLoops(neverRuns func(at int) bool) (loops []printer.Span) {
	end := 0
	for _, b := range f.blocks {
		if b.From >= end && neverRuns(b.From) {
			end = b.To
			if b.commented {
				loops = append(loops, b.Span)
			}
		}
	}
	return loops
}

func (f flat) Commands() []byte { return f.appendCommands(make([]byte, 0, len(f.text)), f.text) }

func (f flat) Minify() []byte {
	code := f.Commands()
	if len(code) == 0 {
		return nil
	}
	out := make([]byte, 0, min(f.speltSize(f.text), limit.Output)+len(spelling{}))
	return append(spell(f.alphabet, out, code), '\n')
}

// layout prints the program, given its comment loops.
func (f flat) layout(opts printer.Options, commentLoops []printer.Span) []byte {
	if opts.Reflow {
		return f.reflow(opts, commentLoops)
	}
	same := func(text string) string { return text }
	s := listing{alphabet: f.alphabet, text: f.text, shape: f.text, commentLoops: commentLoops, shapeOf: same, decode: same}
	return s.tidy(opts)
}
