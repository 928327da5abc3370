// Package c writes a program as one file of portable C99.
//
// Brainfuck comes in the engine's optimised form (brainfuck.go), and the other
// languages as a hub program (hub.go). Both become a tree of statements, which is
// cut into functions (functions.go) and printed (listing.go).
package c

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"esokit/internal/engine/ir"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

const (
	// maxFixedTape is the longest tape that is an array, and needs no checks.
	maxFixedTape = 1 << 16
	// maxText bounds the bytes that one statement prints.
	maxText = 60
)

// ErrTooLarge says that the file would be past the output limit.
var ErrTooLarge = errors.New("the C file is larger than the output limit of " + limit.Bytes(limit.Output))

// A statement is a line of C, or a block if it has an end.
type statement struct {
	Line
	body   []statement
	end    string
	ticks  bool // it uses TICK, and so needs that macro's counter
	isCall bool // it stands for a call of a function with that body
	calls  bool // it is a call, or holds one
	size   int  // the lines that it takes in its own function
}

// A generator collects the statements of a program.
type generator struct {
	code   []statement     // of the block being written
	count  int             // of all statements so far
	used   map[string]bool // routines
	moves  bool            // a statement moves p
	node   *hub.Node       // the one being written
	closes bool            // its body is done
}

func newGenerator() *generator { return &generator{used: map[string]bool{}} }

// line adds a statement, and returns it.
func (g *generator) line(format string, args ...any) *statement {
	g.count++
	g.code = append(g.code, statement{Line: Line{Node: g.node, Closes: g.closes, code: fmt.Sprintf(format, args...)}, size: 1})
	return &g.code[len(g.code)-1]
}

// block adds a statement that holds those which body adds.
func (g *generator) block(start, end string, body func()) {
	s := g.line("%s", start)
	outer := g.code
	g.code = nil
	body()
	s.end = end
	s.hold(divide(g.code))
	g.code = outer
}

// closing ties the statements that follow to the end of a block.
func (g *generator) closing(block *hub.Node) { g.node, g.closes = block, true }

// tick ends a pass of a loop that began when there were so many statements.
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
	if model != hub.Integer && hub.Abs(by)*int64(model) <= 32 {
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

// A tape says how a program holds its cells.
type tape struct {
	model    hub.Model
	maxCells int
	stacks   int
	// offsets holds those that the program uses. If fixed is set, p never moves.
	offsets hub.Range
	fixed   bool
	ring    bool
}

func (t tape) fitsArray() bool {
	return t.offsets.Hi-t.offsets.Lo < int64(min(maxFixedTape, t.maxCells))
}

// reach is how many cells the runtime keeps on each side of those that the
// program's pointer may be at. They hold p, every offset from p, and beyond those
// the zeros that end a scan.
func (t tape) reach() int { return 2*int(t.offsets.Hi-t.offsets.Lo) + ir.Margin }

// listing returns the file, with the statements so far as its program.
func (g *generator) listing(t tape) *Listing {
	body := divide(g.code)
	var array, start string
	switch {
	case !needsPointer(body):
	case t.ring:
		start = g.use("ring")
	case t.fixed:
		array, start = fmt.Sprintf("static cell tape[%d];\n\n", t.offsets.Hi-t.offsets.Lo+1), "tape"
		if t.offsets.Lo < 0 {
			start += fmt.Sprintf(" + %d", -t.offsets.Lo)
		}
	default:
		start = g.use("new_tape") + "()"
	}

	var constants strings.Builder
	routines := g.routines()
	if start != "" {
		fmt.Fprintf(&constants, "typedef %s cell;\n", cellType(t.model))
	}
	for _, c := range [...]struct {
		name  string
		value int
	}{{"MAX_CELLS", t.maxCells}, {"REACH", t.reach()}, {"STACKS", t.stacks}, {"RING", hub.RingSize}} {
		if strings.Contains(routines, c.name) {
			fmt.Fprintf(&constants, "#define %s %dL\n", c.name, c.value)
		}
	}
	if constants.Len() > 0 {
		constants.WriteByte('\n')
	}
	return &Listing{prelude: routine("includes") + constants.String() + routines + array, Lines: functions(body, start)}
}

// Constant returns a C program that prints output.
func Constant(output []byte) *Listing {
	g := newGenerator()
	for len(output) > 0 {
		output = output[g.write(output):]
	}
	return g.listing(tape{model: hub.Byte, fixed: true})
}

// literal has octal escapes for all that could end it or be a trigraph.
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

func cellType(m hub.Model) string {
	if m == hub.Integer {
		return "int64_t"
	}
	return fmt.Sprintf("uint%d_t", m)
}
