// Package cgen writes a hub program as one file of portable C99.
package cgen

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"esokit/internal/hub"
	"esokit/internal/limit"
)

const (
	// reach is how far from the pointer a statement may look. The runtime keeps
	// that many cells on each side, so only a move of the pointer is checked.
	reach = 256
	// maxFixedTape is the longest tape that is an array, and needs no checks.
	maxFixedTape = 1 << 16
	maxIndent    = 20
	// maxDepth bounds the nesting in one function. C guarantees 127 levels of
	// blocks, of which a loop or an if takes two.
	maxDepth = 32
)

// ErrTooLarge says that the file would be past the output limit.
var ErrTooLarge = errors.New("the C file is larger than the output limit of " + limit.Bytes(limit.Output))

type generator struct {
	*hub.Program
	*function                 // the one being written
	nested    []Line          // the finished functions that hold deep blocks
	count     int             // of those functions
	size      int             // of all statements so far, in bytes
	used      map[string]bool // routines
	at        int64           // the current cell is p[at]
	node      *hub.Node       // the one being written
	closes    bool            // its body is done
	fixed     bool            // the tape is an array, and each node has its one cell
}

// A function is the body of a C function.
type function struct {
	code         []Line
	lines, depth int
	ticks        bool // it uses TICK, and so needs that macro's counter
}

func newGenerator(p *hub.Program) *generator {
	return &generator{Program: p, function: &function{depth: 1}, used: map[string]bool{}}
}

// File returns a prepared program in C. The tape and the stacks are bounded by maxCells.
func File(p *hub.Program, maxCells int) (*Listing, error) {
	g := newGenerator(p)
	ring := p.First(hub.Dump) != nil
	g.fixed = ring || p.Span.Within(hub.Range{Lo: 0, Hi: int64(min(maxFixedTape, maxCells)) - 1}) && p.Find(walks) == nil
	var tape string
	switch {
	case len(p.Body) == 0:
	case ring:
		g.line("cell *p = %s;", g.use("ring"))
	case g.fixed:
		tape = fmt.Sprintf("static cell tape[%d];\n\n", p.Span.Hi+1)
		g.line("cell *p = tape;")
	default:
		g.line("cell *p = %s(NULL, 0);", g.use("grow"))
	}
	g.body(p.Body)
	if g.size > limit.Output {
		return nil, ErrTooLarge
	}

	var constants strings.Builder
	fmt.Fprintf(&constants, "typedef %s cell;\n", cellType(p.Model))
	routines := g.routines()
	for _, c := range [...]struct {
		name  string
		value int
	}{{"MAX_CELLS", maxCells}, {"REACH", reach}, {"STACKS", p.Stacks()}, {"RING", hub.RingSize}} {
		if strings.Contains(routines, c.name) {
			fmt.Fprintf(&constants, "#define %s %dL\n", c.name, c.value)
		}
	}
	return &Listing{routine("includes") + constants.String() + "\n" + routines + tape, append(g.nested, g.main()...)}, nil
}

func walks(n *hub.Node) bool { return n.Kind == hub.Left || n.Shift() != 0 }

// Constant returns a C program that prints output.
func Constant(output []byte) *Listing {
	g := newGenerator(nil)
	for len(output) > 0 {
		n := min(len(output), 60)
		if end := strings.IndexByte(string(output[:n]), '\n'); end >= 0 {
			n = end + 1
		}
		g.line("fwrite(%s, 1, %d, stdout);", literal(output[:n]), n)
		g.code[len(g.code)-1].prints = true
		output = output[n:]
	}
	return &Listing{routine("includes") + g.routines(), g.main()}
}

func (g *generator) main() []Line {
	g.code = slices.Insert(g.code, 0, Line{code: "binary_console();", depth: 1})
	return g.define("int main(void)", "long", "finish()")
}

// blank is the code of an empty line.
const blank = " "

// define puts a function's frame round its body. If that uses TICK, the variable
// that it counts down is declared with counterType.
func (f *function) define(signature, counterType, result string) []Line {
	head := []Line{{code: signature}, {code: "{"}}
	if f.ticks {
		head = append(head, Line{code: counterType + " ticks = 0;", depth: 1}, Line{code: blank})
	}
	return slices.Concat(head, f.code, []Line{{code: "return " + result + ";", depth: 1}, {code: "}"}})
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

func (g *generator) line(format string, args ...any) {
	code := fmt.Sprintf(format, args...)
	g.code = append(g.code, Line{Node: g.node, Closes: g.closes, code: code, depth: g.depth})
	g.size += len(indent(g.depth)) + len(code) + 1
	g.lines++
}

// moveBy moves the pointer itself.
func (g *generator) moveBy(n int64) {
	if n != 0 {
		g.line("p = %s(p, %d);", g.use("move"), n)
	}
}

// cell names the current cell, and first brings it within reach.
func (g *generator) cell() string {
	if !g.fixed && hub.Abs(g.at) > reach/2 {
		g.moveBy(g.at)
		g.at = 0
	}
	return fmt.Sprintf("p[%d]", g.at)
}

func compound(n int64) string {
	if n < 0 && n != math.MinInt64 {
		return fmt.Sprintf("-= %d", -n)
	}
	return "+= " + number(n)
}

func number(n int64) string {
	if n == math.MinInt64 {
		return "INT64_MIN"
	}
	return fmt.Sprint(n)
}

// calls are the operations that are one call of a routine.
var calls = map[hub.Kind]struct{ routine, statement string }{
	hub.ReadByte:    {"read_byte", "CELL = read_byte();"},
	hub.ReadChar:    {"read_char", "CELL = (cell)read_char();"},
	hub.ReadNumber:  {"read_number", "CELL = read_number();"},
	hub.WriteByte:   {"write_byte", "write_byte(CELL);"},
	hub.WriteChar:   {"write_char", "write_char(CELL);"},
	hub.WriteNumber: {"write_number", "write_number(CELL);"},
	hub.Push:        {"push", "push(&stacks[NUMBER], CELL);"},
	hub.Pop:         {"pop", "CELL = pop(&stacks[NUMBER]);"},
	hub.Len:         {"stacks", "CELL = stacks[NUMBER].length;"},
	hub.Equals:      {"equals", "CELL = equals(&stacks[NUMBER], CELL);"},
	hub.Drop:        {"drop", "drop(&stacks[NUMBER]);"},
	hub.Turn:        {"turn", "p = turn(p, NUMBER);"},
	hub.Rewind:      {"ring", "p = ring;"},
	hub.Wipe:        {"ring", "memset(ring, 0, sizeof ring);"},
	hub.Paste:       {"paste", "p = paste(p);"},
	hub.Stash:       {"stash", "memcpy(stash, ring, sizeof ring);"},
	hub.Unstash:     {"unstash", "p = unstash(p, NUMBER);"},
	hub.Dump:        {"dump", "dump(NUMBER);"},
}

func (g *generator) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && g.size <= limit.Output; i++ {
		n := &nodes[i]
		g.node, g.closes = n, false
		switch {
		case n.Kind == hub.Move:
			g.at += n.N
			g.code = append(g.code, Line{Node: n, depth: g.depth})
		case n.Kind == hub.Left:
			g.moveBy(g.at)
			g.at = 0
			g.line("p = %s(p, %d);", g.use("left"), n.N)
		case n.Kind == hub.Set:
			g.line("%s = %s;", g.cell(), number(n.N))
		case n.Kind == hub.Add && g.Model == hub.Integer && !n.In.Plus(hub.Only(n.N)).Bounded():
			g.line("%s(&%s, %s);", g.use("add"), g.cell(), number(n.N))
		case n.Kind == hub.Add:
			g.line("%s %s;", g.cell(), compound(n.N))
		case n.Kind.IsBlock():
			if !g.multiply(n) {
				g.block(n)
			}
		default:
			g.use(calls[n.Kind].routine)
			statement := strings.ReplaceAll(calls[n.Kind].statement, "CELL", g.cell())
			g.line("%s", strings.ReplaceAll(statement, "NUMBER", number(n.N)))
		}
	}
}

// multiply writes a count loop on wrapping cells in closed form.
func (g *generator) multiply(n *hub.Node) bool {
	terms, ok := n.Terms()
	for _, t := range terms {
		ok = ok && hub.Abs(t.Offset) <= reach/2
	}
	if !ok || g.Model == hub.Integer {
		return false
	}
	counter := g.cell()
	for _, t := range terms {
		product := counter
		if size := hub.Abs(t.N); size != 1 {
			product = fmt.Sprintf("%s * %du", counter, size)
		}
		g.line("p[%d] %c= %s;", g.at+t.Offset, compound(t.N)[0], product)
	}
	g.line("%s = 0;", counter)
	return true
}

// outline writes a block as a function of its own, and calls it. The function is
// not static, or compilers would inline it and optimise the whole nest at once,
// which takes them far longer.
func (g *generator) outline(n *hub.Node) {
	caller := g.function
	g.function = &function{depth: 1}
	g.block(n)
	g.count++
	g.nested = append(g.nested, g.define(fmt.Sprintf("cell *nested_%d(cell *p)", g.count), "static long", "p")...)
	g.nested = append(g.nested, Line{code: blank})
	caller.lines += g.lines
	g.function, g.closes = caller, false
	g.line("p = nested_%d(p);", g.count)
}

func (g *generator) block(n *hub.Node) {
	if g.depth > maxDepth {
		g.outline(n)
		return
	}
	cell := g.cell()
	start, end := "while ("+cell+") {", "}"
	switch n.Kind {
	case hub.DoWhile:
		start, end = "do {", "} while ("+cell+");"
	case hub.If:
		start = "if (" + cell + ") {"
	case hub.IfZero:
		start = "if (!" + cell + ") {"
	}
	at, lines := g.at, g.lines
	g.line("%s", start)
	g.depth++
	g.body(n.Body)
	g.node, g.closes = n, true
	g.moveBy(g.at - at)
	g.at = at
	if n.Kind.IsLoop() && !g.Ends {
		g.use("tick")
		g.ticks = true
		g.line("TICK(%d);", g.lines-lines)
	}
	g.depth--
	g.line("%s", end)
}
