// Package c writes a program as one file of portable C99.
//
// Brainfuck comes in the engine's optimised form (brainfuck.go), and the other
// languages as a hub program (hub.go). Both become a tree of statements, which is
// cut into functions (functions.go). The result, a [Listing], is tied to
// its source (source.go) and printed (print.go).
//
// The package may use grammar, backend, hub, lang, outline, interp's dialects, internal/engine/ir,
// internal/text and internal/limit.
package c

import (
	"bytes"
	"fmt"
	"strings"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// maxText bounds the bytes that one statement prints.
const maxText = 60

// errTooLarge says that the file would be past the output limit.
var errTooLarge = fmt.Errorf("the C file is %w", lang.ErrOutputLimit)

// A statement is a line of C, or a block if it has an end.
type statement struct {
	Line
	body   []statement
	end    string // the line that closes a block
	ticks  bool   // it uses TICK, and so needs that macro's counter
	isCall bool   // it stands for a call of a function with that body
	calls  bool   // it is a call, or holds one
	size   int    // the lines that it takes in its own function
}

// A generator collects the statements of a program.
type generator struct {
	code   []statement     // the block being written
	count  int             // all statements so far
	used   map[string]bool // the routines of the runtime that are needed, by name
	moves  bool            // some statement moves p
	node   *hub.Node       // what the next statements are written for
	closes bool            // the next statements follow the body of that node
}

func newGenerator() *generator { return &generator{used: map[string]bool{}} }

// line adds a statement, and returns it.
func (g *generator) line(format string, args ...any) *statement {
	g.count++
	line := Line{Node: g.node, Closes: g.closes, code: fmt.Sprintf(format, args...)}
	g.code = append(g.code, statement{Line: line, size: 1})
	return &g.code[len(g.code)-1]
}

// block adds a statement that holds those which body adds.
func (g *generator) block(start, end string, body func()) {
	s := g.line("%s", start)
	outer := g.code
	g.code = nil
	body()
	s.end = end
	s.setBody(divide(g.code))
	g.code = outer
}

// closing ties the statements that follow to the end of a block.
func (g *generator) closing(block *hub.Node) {
	g.node = block
	g.closes = true
}

// tick ends the body of a loop with TICK, which counts work towards the next flush
// of the output. The argument is g.count at the start of the loop.
func (g *generator) tick(start int) {
	g.use("tick")
	g.line("TICK(%d);", g.count-start).ticks = true
}

// move moves p, after which the program's own pointer is at p[at].
func (g *generator) move(by, at int64) {
	if by != 0 {
		g.advance("move", by, at)
	}
}

// scan moves p in steps until p[at] is 0.
func (g *generator) scan(model hub.Model, by, at int64) {
	const maxWordStep = 32 // in bits; with longer steps a word holds too few of the cells
	if model != hub.Integer && hub.Abs(by)*int64(model) <= maxWordStep {
		g.advance("scan_words", by, at)
	} else {
		g.advance("scan", by, at)
	}
}

// advance calls a routine that moves p.
func (g *generator) advance(routine string, by, at int64) {
	g.moves = true
	g.line("p = %s(p, %d, %d);", g.use(routine), by, at)
}

// write prints the start of a text, up to a newline at most, and returns its length.
func (g *generator) write(text []byte) int {
	text = text[:min(len(text), maxText)]
	if end := bytes.IndexByte(text, '\n'); end >= 0 {
		text = text[:end+1]
	}
	g.line("%s(%s, %d);", g.use("write_text"), literal(text), len(text)).prints = true
	return len(text)
}

// Constant returns a C program that prints output.
func Constant(output []byte) *Listing {
	g := newGenerator()
	for len(output) > 0 {
		output = output[g.write(output):]
	}
	return g.listing(tape{model: hub.Byte, fixed: true})
}

// literal spells a string for C. Any byte that could end the string or be part of
// a trigraph gets an octal escape.
func literal(text []byte) string {
	var b strings.Builder
	for _, c := range text {
		switch {
		case c == '\n':
			b.WriteString(`\n`)
		case c < ' ' || c > '~' || strings.IndexByte(`"\?`, c) >= 0:
			fmt.Fprintf(&b, `\%03o`, c)
		default:
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}
