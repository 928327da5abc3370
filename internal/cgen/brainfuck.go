package cgen

import (
	"fmt"
	"slices"
	"strings"

	"esokit/internal/engine/ir"
	"esokit/internal/hub"
	"esokit/internal/limit"
	"esokit/interp"
)

// maxUnchecked is how many cells more than the limit a program's offsets may span.
const maxUnchecked = 512

// A bfWriter writes the statements of optimised Brainfuck. Its base is p.
type bfWriter struct {
	*generator
	bits    int
	eof     interp.EOF
	tokens  []ir.Token
	indexes []int32 // of each token's first command
}

// Brainfuck returns balanced commands in C, optimised as the engine does it. The
// position of a line's node is the index of a command. It fails if the program is
// too large, or has offsets so far apart that they could pass maxCells unchecked.
func Brainfuck(commands string, bits int, eof interp.EOF, maxCells int) (*Listing, bool) {
	if len(commands) > ir.MaxCode {
		return nil, false
	}
	g := &bfWriter{generator: newGenerator(), bits: bits, eof: eof, tokens: ir.Tokenize(commands), indexes: []int32{0}}
	if len(g.tokens) > limit.Operations {
		return nil, false
	}
	for i, t := range g.tokens {
		g.indexes = append(g.indexes, g.indexes[i]+int32(t.Len()))
	}
	start := 0
	for start < len(g.tokens) && g.tokens[start].Command() == ir.Open { // a comment loop
		start = g.tokens[start].Arg() + 1
	}
	p := ir.Compile(g.tokens, start, len(g.tokens), bits)
	if int(p.Max-p.Min) >= maxCells+maxUnchecked {
		return nil, false
	}
	g.from(hub.Add, int32(start))
	g.body(p.Body)

	t := tape{model: hub.Model(bits), maxCells: maxCells, offsets: hub.Range{Lo: int64(p.Min), Hi: int64(p.Max)}}
	t.fixed = t.fitsArray() && !g.moves
	listing := g.listing(t)
	listing.Fused = true
	return listing, true
}

// from ties the statements that follow to a token.
func (g *bfWriter) from(kind hub.Kind, token int32) {
	g.node, g.closes = &hub.Node{Kind: kind, Pos: g.indexes[token]}, false
}

func (g *bfWriter) body(nodes []ir.Node) {
	for len(nodes) > 0 {
		n := &nodes[0]
		switch n.Kind {
		case ir.Assign, ir.Write:
			nodes = g.straight(nodes)
			continue
		case ir.Read:
			g.from(hub.ReadByte, n.Pos)
			g.read(cell(n.Off))
		case ir.Move:
			g.move(int64(n.By), int64(n.Off))
		case ir.Scan, ir.If, ir.Loop:
			g.test(n)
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

// straight writes the assignments and the writes with which nodes begin, and
// returns the rest. Constant bytes are printed together.
//
//	[0] = 72; write 72; [0] = 105; write 105   becomes   write "Hi"; [0] = 105
func (g *bfWriter) straight(nodes []ir.Node) []ir.Node {
	end := slices.IndexFunc(nodes, func(n ir.Node) bool { return n.Kind != ir.Assign && n.Kind != ir.Write })
	if end < 0 {
		end = len(nodes)
	}
	live, printed := withoutDeadStores(nodes[:end]), 0
	for i, n := range live {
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
			printed = g.write(constantText(live[i:])) - 1
		}
	}
	return nodes[end:]
}

// constantText returns the first bytes that straight code prints, as far as they are known.
func constantText(nodes []ir.Node) (text []byte) {
	for _, n := range nodes {
		if n.Kind != ir.Write {
			continue
		}
		if !n.Value.IsConst() || len(text) == maxText {
			break
		}
		text = append(text, byte(n.Value.Const))
	}
	return text
}

// withoutDeadStores leaves out of straight code each assignment to a cell that is
// assigned again before it is read.
func withoutDeadStores(nodes []ir.Node) (live []ir.Node) {
	dead := map[int32]bool{}
	for _, n := range slices.Backward(nodes) {
		if n.Kind == ir.Assign {
			if dead[n.Off] {
				continue
			}
			dead[n.Off] = true
		}
		for _, t := range n.Value.Terms {
			delete(dead, t.A)
			delete(dead, t.B)
		}
		live = append(live, n)
	}
	slices.Reverse(live)
	return live
}

// test writes a scan, an if or a loop.
func (g *bfWriter) test(n *ir.Node) {
	g.from(hub.While, int32(g.tokens[n.Pos].Arg()))
	node, first, tested := g.node, g.count, cell(n.Off)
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
			g.pass(n, node)
			g.tick(first)
		})
	}
}

// pass writes the body of a loop. Its last move and its accelerations belong to
// the closing bracket.
func (g *bfWriter) pass(loop *ir.Node, node *hub.Node) {
	end := len(loop.Body)
	for end > 0 && (loop.Body[end-1].Kind == ir.Accelerate || loop.Body[end-1].Kind == ir.Move && loop.Body[end-1].Pos == loop.Pos) {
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

// accelerate writes the code that does many passes of a loop at once.
func (g *bfWriter) accelerate(n *ir.Node) {
	s := n.Summary
	guards := []string{cell(n.Off)}
	for _, e := range s.Zero {
		guards = append(guards, g.condition(e, false))
	}
	for _, e := range s.Nonzero {
		guards = append(guards, g.condition(e, true))
	}
	passes := g.value(s.Bounds[0])
	for _, e := range s.Bounds[1:] {
		passes = fmt.Sprintf("%s(%s, %s)", g.use("least"), passes, g.expr(e))
	}
	start := "if (" + strings.Join(guards, " && ") + ") {"
	if n.Entered && len(guards) == 1 {
		start = "{"
	}
	g.block(start, "}", func() {
		if s.Period == nil {
			g.line("uint32_t passes = %s;", passes)
			for _, step := range s.Steps {
				g.add(step.A, summand{g.signed(step.K), "passes"})
			}
			return
		}
		g.line("uint32_t periods = %s / %s;", passes, g.value(s.Period.Length))
		for _, d := range s.Period.Deltas {
			if d.Value.IsConst() {
				g.add(d.Off, summand{g.signed(d.Value.Const), "periods"})
			} else {
				g.add(d.Off, summand{1, "periods * " + g.value(d.Value)})
			}
		}
	})
}
