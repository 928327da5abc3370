package c

import (
	"fmt"
	"math"
	"strings"

	"esokit/internal/engine/ir"
	"esokit/translate/internal/hub"
)

// maxOffset is how far the current cell may be from p, and how far a
// multiplication may look from there.
const maxOffset = 128

// A hubWriter writes the statements of a hub program.
type hubWriter struct {
	*generator
	*hub.Program
	at    int64 // the current cell is p[at]
	fixed bool  // the tape is an array, and each node has its one cell
}

// compileHub returns a prepared program in C. The tape and the stacks are bounded by maxCells.
func compileHub(p *hub.Program, maxCells int) *Listing {
	t := tape{model: p.Model, maxCells: maxCells, stacks: p.Stacks(), ring: p.First(hub.WriteRing) != nil}
	t.offsets = hub.Range{Lo: 0, Hi: p.Span.Hi}
	t.fixed = p.Span.Lo >= 0 && t.fitsArray() && p.Find(movesUnpredictably) == nil
	if !t.fixed {
		t.offsets = hub.Range{Lo: -2 * maxOffset, Hi: 2 * maxOffset}
	}
	g := &hubWriter{generator: newGenerator(), Program: p, fixed: t.fixed || t.ring}
	g.body(p.Body)
	return g.listing(t)
}

// movesUnpredictably reports whether the pointer's offset after a node depends on the data.
func movesUnpredictably(n *hub.Node) bool { return n.Kind == hub.Left || n.Shift() != 0 }

// catchUp moves p to the current cell.
func (g *hubWriter) catchUp() {
	g.move(g.at, 0)
	g.at = 0
}

// cell names the current cell, and first brings it within reach.
func (g *hubWriter) cell() string {
	if !g.fixed && hub.Abs(g.at) > maxOffset {
		g.catchUp()
	}
	return fmt.Sprintf("p[%d]", g.at)
}

// compound spells the assignment that adds n, as in "+= 3" or "-= 3".
func compound(n int64) string {
	if n < 0 && n != math.MinInt64 {
		return fmt.Sprintf("-= %d", -n)
	}
	return "+= " + number(n)
}

// number spells n for C, in which the least int64 has no literal.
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
	hub.WriteRing:   {"dump", "dump(NUMBER);"},
}

func (g *hubWriter) body(nodes []hub.Node) {
	for i := range nodes {
		n := &nodes[i]
		g.node = n
		g.closes = false
		switch {
		case n.Kind == hub.Move:
			g.at += n.N
			g.code = append(g.code, statement{Line: Line{Node: n}})
		case n.Kind == hub.Left:
			g.catchUp()
			g.line("p = %s(p, %d);", g.use("left"), n.N)
		case n.Kind == hub.Set:
			g.line("%s = %s;", g.cell(), number(n.N))
		case n.Kind == hub.Add && g.Model == hub.Integer && !n.In.Plus(hub.Only(n.N)).Bounded():
			g.line("%s(&%s, %s);", g.use("add"), g.cell(), number(n.N))
		case n.Kind == hub.Add:
			g.line("%s %s;", g.cell(), compound(n.N))
		case n.Kind.IsBlock():
			written := g.multiply(n)
			if !written {
				g.controlFlow(n)
			}
		default:
			g.use(calls[n.Kind].routine)
			statement := strings.ReplaceAll(calls[n.Kind].statement, "CELL", g.cell())
			g.line("%s", strings.ReplaceAll(statement, "NUMBER", number(n.N)))
		}
	}
}

// multiply writes a count loop on wrapping cells in closed form. For any other
// block it writes nothing, and returns false.
func (g *hubWriter) multiply(n *hub.Node) bool {
	terms, ok := n.Terms()
	for _, t := range terms {
		ok = ok && hub.Abs(t.Offset) <= maxOffset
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

// controlFlow writes a loop or an if.
func (g *hubWriter) controlFlow(n *hub.Node) {
	cell := g.cell()
	start, end := "while ("+cell+") {", "}"
	switch n.Kind {
	case hub.While:
		if by := n.Shift(); len(n.Body) == 1 && by != 0 && hub.Abs(by) <= ir.MaxStride {
			g.scan(g.Model, by, g.at)
			return
		}
	case hub.DoWhile:
		start, end = "do {", "} while ("+cell+");"
	case hub.If:
		start = "if (" + cell + ") {"
	case hub.IfZero:
		start = "if (!" + cell + ") {"
	}
	at := g.at
	first := g.count
	g.block(start, end, func() {
		g.body(n.Body)
		g.closing(n)
		g.move(g.at-at, at)
		g.at = at
		if n.Kind.IsLoop() && !g.Ends {
			g.tick(first)
		}
	})
}
