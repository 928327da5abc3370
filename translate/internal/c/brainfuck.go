package c

import (
	"fmt"
	"slices"
	"strings"

	"esokit/internal/engine/ir"
	"esokit/internal/limit"
	"esokit/interp"
	"esokit/translate/internal/hub"
)

// maxUnchecked is by how many cells a program's offsets may span more than the
// limit on cells. The C code checks the limit only when p moves.
const maxUnchecked = 512

// A brainfuck is a source in that language.
type brainfuck struct {
	// commands are balanced, and have nothing between them.
	commands string
	// sections holds the index of each command that a comment is about, in order.
	sections []int32
	bits     int
	eof      interp.EOF
}

// A bfWriter writes the statements of optimised Brainfuck. Their offsets count
// from the C variable p.
type bfWriter struct {
	*generator
	brainfuck
	tokens  []ir.Token
	indexes []int32 // of each token's first command
}

// compile returns the program in C, optimised as the engine does it. The position of
// a line's node is the index of a command. It fails if the program is too large,
// or has offsets so far apart that they could pass maxCells unchecked.
func (b brainfuck) compile(maxCells int) (*Listing, bool) {
	if len(b.commands) > ir.MaxCode {
		return nil, false
	}
	g := &bfWriter{generator: newGenerator(), brainfuck: b, tokens: ir.Tokenize(b.commands), indexes: []int32{0}}
	if len(g.tokens) > limit.Operations {
		return nil, false
	}
	for i, t := range g.tokens {
		g.indexes = append(g.indexes, g.indexes[i]+int32(t.Len()))
	}
	p := ir.CompileWhole(g.tokens, b.bits)
	if int(p.Max-p.Min) >= maxCells+maxUnchecked {
		return nil, false
	}
	g.from(hub.Add, 0)
	last := len(p.Body)
	for last > 0 && isStraight(p.Body[last-1]) {
		last--
	}
	g.body(p.Body[:last])
	g.straight(withoutDeadStores(p.Body[last:], programEnds))

	t := tape{model: hub.Model(b.bits), maxCells: maxCells, offsets: hub.Range{Lo: int64(p.Min), Hi: int64(p.Max)}}
	t.fixed = t.fitsArray() && !g.moves
	listing := g.listing(t)
	listing.Fused = true
	return listing, true
}

// from ties the statements that follow to a token.
func (g *bfWriter) from(kind hub.Kind, token int32) {
	g.node = &hub.Node{Kind: kind, Pos: g.indexes[token]}
	g.closes = false
}

func (g *bfWriter) body(nodes []ir.Node) {
	for len(nodes) > 0 {
		n := &nodes[0]
		switch n.Kind {
		case ir.Assign, ir.Write:
			end := 1
			for end < len(nodes) && isStraight(nodes[end]) {
				end++
			}
			g.straight(withoutDeadStores(nodes[:end], programGoesOn))
			nodes = nodes[end:]
			continue
		case ir.Read:
			g.from(hub.ReadByte, n.Pos)
			g.read(cell(n.Off))
		case ir.Move:
			g.move(int64(n.By), int64(n.Off))
		case ir.Scan, ir.If, ir.Loop:
			g.controlFlow(n)
		case ir.Accelerate:
			g.accelerate(n)
		case ir.Spin:
			g.block("for (;;) {", "}", func() { g.tick(g.count - 1) })
		}
		nodes = nodes[1:]
	}
}

func (g *bfWriter) read(cell string) {
	switch g.eof {
	case interp.EOFZero:
		g.line("%s = %s();", cell, g.use("read_byte"))
	case interp.EOFKeep:
		g.line("%s = %s(%[1]s);", cell, g.use("read_or"))
	case interp.EOFMinus1:
		g.line("%s = %s((cell)-1);", cell, g.use("read_or"))
	}
}

func isStraight(n ir.Node) bool { return n.Kind == ir.Assign || n.Kind == ir.Write }

// straight writes assignments and writes. Constant bytes are printed together.
//
//	write 72; write 105; [0] = 105   becomes   write_text("Hi", 2); p[0] = 105;
func (g *bfWriter) straight(nodes []ir.Node) {
	printed := 0 // the constant writes ahead that are printed already
	for i, n := range nodes {
		switch {
		case n.Kind == ir.Assign:
			if n.Pos > 0 { // the optimiser's own assignments have no position
				g.from(hub.Add, n.Pos)
			}
			g.assign(n.Off, n.Value)
		case !n.Value.IsConst():
			g.from(hub.WriteByte, n.Pos)
			g.line("%s(%s);", g.use("write_byte"), g.value(n.Value))
		case printed > 0:
			printed--
		default:
			g.from(hub.WriteByte, n.Pos)
			printed = g.write(g.constantText(nodes[i:])) - 1
		}
	}
}

// constantText returns the first bytes that straight code prints, as far as they
// are known and within one section.
func (g *bfWriter) constantText(nodes []ir.Node) (text []byte) {
	next, _ := slices.BinarySearch(g.sections, g.indexes[nodes[0].Pos]+1)
	for _, n := range nodes {
		if n.Kind != ir.Write {
			continue
		}
		inNextSection := next < len(g.sections) && g.indexes[n.Pos] >= g.sections[next]
		if !n.Value.IsConst() || len(text) == maxText || inNextSection {
			break
		}
		text = append(text, byte(n.Value.Const))
	}
	return text
}

// These say what follows some straight code.
const programEnds, programGoesOn = true, false

// withoutDeadStores drops from straight code each assignment that is overwritten
// before it is read. If the program ends after the code, which ends says, it also
// drops those that are never read.
func withoutDeadStores(nodes []ir.Node, ends bool) (live []ir.Node) {
	read := map[int32]bool{} // whether the next use of a cell reads it
	for _, n := range slices.Backward(nodes) {
		if n.Kind == ir.Assign {
			if isRead, used := read[n.Off]; !isRead && (used || ends) {
				continue
			}
			read[n.Off] = false
		}
		for _, t := range n.Value.Terms {
			read[t.A], read[t.B] = true, true
		}
		live = append(live, n)
	}
	slices.Reverse(live)
	return live
}

// controlFlow writes a scan, an if or a loop.
func (g *bfWriter) controlFlow(n *ir.Node) {
	g.from(hub.While, int32(g.tokens[n.Pos].Arg()))
	node := g.node
	first := g.count
	tested := cell(n.Off)
	if n.SetsMark {
		g.line("marks[%d] = &%s;", ir.Direction(n.Stride()), tested)
	}
	switch {
	case n.Kind == ir.Scan:
		if n.JumpsToMark {
			g.advance("to_mark", int64(n.By), int64(n.Off))
		}
		g.scan(hub.Model(g.bits), int64(n.By), int64(n.Off))
	case n.Kind == ir.If && n.Entered:
		g.body(n.Body)
		g.clearMarks(n)
	case n.Kind == ir.If:
		g.block("if ("+tested+") {", "}", func() {
			g.body(n.Body)
			g.clearMarks(n)
		})
	case n.Strided: // the zeros beyond the tape end it
		g.clearMarks(n)
		g.block("while ("+tested+") {", "}", func() {
			g.body(n.Body[:len(n.Body)-1])
			g.closing(node)
			g.line("p %s;", compound(int64(n.Stride())))
		})
		g.moves = true
		g.line("p = %s(p, %d);", g.use("check"), n.Off)
	default:
		g.clearMarks(n)
		g.block("while ("+tested+") {", "}", func() {
			g.round(n, node)
			g.tick(first)
		})
	}
}

// round writes the body of a loop. Its last move and its accelerations belong to
// the closing bracket.
func (g *bfWriter) round(loop *ir.Node, node *hub.Node) {
	belongsToBracket := func(n *ir.Node) bool {
		return n.Kind == ir.Accelerate || n.Kind == ir.Move && n.Pos == loop.Pos
	}
	end := len(loop.Body)
	for end > 0 && belongsToBracket(&loop.Body[end-1]) {
		end--
	}
	g.body(loop.Body[:end])
	g.closing(node)
	g.body(loop.Body[end:])
}

func (g *bfWriter) clearMarks(n *ir.Node) {
	if n.ClearsMarks {
		g.line("clear_marks();")
	}
}

// accelerate writes the code that does many rounds of a loop at once.
func (g *bfWriter) accelerate(n *ir.Node) {
	s := n.Summary
	guards := []string{cell(n.Off)}
	for _, e := range s.Zero {
		guards = append(guards, g.isZero(e))
	}
	for _, e := range s.Nonzero {
		guards = append(guards, g.isNonzero(e))
	}
	rounds := g.value(s.Bounds[0])
	for _, e := range s.Bounds[1:] {
		rounds = fmt.Sprintf("%s(%s, %s)", g.use("least"), rounds, g.expr(e))
	}
	start := "if (" + strings.Join(guards, " && ") + ") {"
	if n.Entered && len(guards) == 1 {
		start = "{"
	}
	g.block(start, "}", func() {
		if s.Period == nil {
			g.line("uint32_t passes = %s;", rounds)
			for _, step := range s.Steps {
				g.add(step.A, summand{g.signed(step.K), "passes"})
			}
			return
		}
		g.line("uint32_t periods = %s / %s;", rounds, g.value(s.Period.Length))
		for _, d := range s.Period.Deltas {
			if d.Value.IsConst() {
				g.add(d.Off, summand{g.signed(d.Value.Const), "periods"})
			} else {
				g.add(d.Off, summand{1, "periods * " + g.value(d.Value)})
			}
		}
	})
}
