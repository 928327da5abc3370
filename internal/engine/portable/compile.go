// Package portable runs optimised Brainfuck on any system. It compiles an
// [ir.Program] to instructions of its own (instr.go), and runs those in a Go loop.
//
// These instructions are not the ops of internal/bytecode, which the engine does
// not use.
//
// It may use ir.
package portable

import (
	"slices"

	"esokit/internal/engine/ir"
)

// A compiler collects the instructions of one program.
type compiler struct {
	instrs    []instr
	pos       []int32
	summaries []*ir.Summary
	loops     [][]instr // the bodies of strided loops
	entries   []ir.Entry
	target    int // the last instruction that is jumped to; none is merged across it
}

// Compile translates prog to portable instructions.
func Compile[C ir.Cell](prog *ir.Program) (ir.Code[C], []ir.Entry) {
	var c compiler
	c.nodes(prog.Body)
	c.emit(instr{op: opStop, a: prog.Off, k: uint32(ir.Done)}, prog.End)
	c.emit(instr{op: opStop}, prog.End) // never run; see instr.next
	return &code[C]{instrs: c.instrs, pos: c.pos, summaries: c.summaries, loops: c.loops}, c.entries
}

func (c *compiler) emit(in instr, pos int32) {
	c.instrs = append(c.instrs, in)
	c.pos = append(c.pos, pos)
}

// previous returns the last instruction if it has the opcode op and the next
// may be merged with it. Each merge saves a dispatch.
func (c *compiler) previous(op opcode) *instr {
	if n := len(c.instrs); n > c.target && c.instrs[n-1].op == op {
		return &c.instrs[n-1]
	}
	return nil
}

// emitMerged emits in. If the last instruction is an opUpdate, the two become one
// superinstruction, with the opcode merged.
func (c *compiler) emitMerged(merged opcode, in instr, pos int32) {
	if last := c.previous(opUpdate); last != nil {
		in.op = merged
		in.update = last.update
		*last = in
		c.pos[len(c.pos)-1] = pos
		return
	}
	c.emit(in, pos)
}

// label makes the next instruction the target of a jump, and returns its index.
func (c *compiler) label() int32 {
	c.target = len(c.instrs)
	return int32(c.target)
}

func (c *compiler) nodes(nodes []ir.Node) {
	for i := range nodes {
		switch n := &nodes[i]; n.Kind {
		case ir.Assign:
			c.assign(n.Off, n.Value)
		case ir.Read:
			c.emit(instr{op: opStop, a: n.Off, k: uint32(ir.Input)}, n.Pos)
		case ir.Write:
			c.emit(instr{op: opWrite, a: n.Off, k: uint32(len(n.Value.Terms)), c: n.Value.Const}, n.Pos)
		case ir.Move:
			c.emit(instr{op: opMove, a: n.Off, by: n.By}, n.Pos)
		case ir.Scan:
			in := instr{op: opScan, a: n.Off, by: n.By}
			if n.JumpsToMark {
				in.k = 1
			}
			if n.SetsMark {
				in.mask = keep
			}
			c.emitMerged(opUpdateScan, in, n.Pos)
		case ir.Spin:
			c.emit(instr{op: opStop, k: uint32(ir.Spinning)}, n.Pos)
		case ir.Accelerate:
			c.emit(instr{op: opAccelerate, a: n.Off, k: uint32(len(c.summaries))}, n.Pos)
			c.summaries = append(c.summaries, n.Summary)
		case ir.If:
			c.guarded(n, c.branch)
		case ir.Loop:
			if n.SetsMark {
				c.emit(instr{op: opMark, a: n.Off, by: n.Stride()}, n.Pos)
			}
			if !c.stridedLoop(n) {
				c.guarded(n, c.loop)
			}
		}
	}
}

// guarded compiles n so that it is skipped if its cell is zero.
func (c *compiler) guarded(n *ir.Node, compile func(*ir.Node)) {
	if n.Entered {
		compile(n)
		return
	}
	c.emitMerged(opUpdateSkip, instr{op: opSkip, a: n.Off}, n.Pos)
	skip := len(c.instrs) - 1
	compile(n)
	c.instrs[skip].b = distance(int32(skip), c.label())
}

// branch compiles the body of an If.
func (c *compiler) branch(n *ir.Node) {
	c.nodes(n.Body)
	if steps := n.Charge(); steps > 0 {
		c.emit(instr{op: opCharge, k: uint32(steps)}, n.Pos)
	}
	if n.ClearsMarks {
		c.emit(instr{op: opClearMarks}, n.Pos)
	}
}

// loop compiles a Loop, from its top. A Move at its end is merged with the jump back.
func (c *compiler) loop(n *ir.Node) {
	if n.ClearsMarks {
		c.emit(instr{op: opClearMarks}, n.Pos)
	}
	top := c.head(n)
	repeat := func(op, merged opcode, by int32) {
		c.emitMerged(merged, instr{op: op, a: n.Off, by: by, k: uint32(n.Cost)}, n.Pos)
		last := len(c.instrs) - 1
		c.instrs[last].b = distance(int32(last), top)
	}
	last := len(n.Body) - 1
	if move := &n.Body[last]; move.Kind == ir.Move && move.Pos == n.Pos && move.Off == n.Off {
		c.nodes(n.Body[:last])
		// The opRepeat after this is only where a run resumes after OutOfBounds.
		repeat(opMoveRepeat, opUpdateMoveRepeat, move.By)
	} else {
		c.nodes(n.Body)
	}
	repeat(opRepeat, opUpdateRepeat, 0)
}

// head starts a loop: it makes the next instruction an entry, and returns its index.
func (c *compiler) head(n *ir.Node) int32 {
	at := c.label()
	c.entries = append(c.entries, ir.Entry{Off: n.Off, Pos: n.Pos, At: at})
	return at
}

// stridedLoop compiles n to one instruction if it is a strided loop whose body is
// only linear assignments.
func (c *compiler) stridedLoop(n *ir.Node) bool {
	if !n.Strided {
		return false
	}
	var body compiler
	for _, a := range n.Body[:len(n.Body)-1] {
		if a.Kind != ir.Assign {
			return false
		}
		body.assign(a.Off, a.Value)
	}
	if len(body.instrs) == 0 || slices.ContainsFunc(body.instrs, func(in instr) bool { return in.op == opProduct }) {
		return false
	}
	in := instr{op: opStrided, a: n.Off, by: n.Stride(), k: uint32(n.Cost), b: int32(len(c.loops))}
	if only := body.instrs[0]; len(body.instrs) == 1 && only.op == opUpdate {
		in.op = opStridedUpdate
		in.update = only.update
	}
	c.head(n)
	c.emit(in, n.Pos)
	if in.op == opStrided {
		c.loops = append(c.loops, body.instrs)
	}
	return true
}

// assign splits a polynomial into instructions of one term each. The products
// and the cell's own term come first, as they may read its old value.
func (c *compiler) assign(off int32, value ir.Expr) {
	var own uint32 // the factor of the cell's own term
	var products bool
	for _, t := range value.Terms {
		if t.B != ir.None {
			c.emit(instr{op: opProduct, a: t.A, b: t.B, k: t.K}, 0)
			products = true
		} else if t.A == off {
			own = t.K
		}
	}
	mask := keep            // for the next instruction: 0 if it must drop the old value
	constant := value.Const // what no instruction has added yet
	if own == 0 {
		mask = 0
	} else if own != 1 {
		c.emit(instr{op: opLinear, a: off, b: off, k: own, c: constant}, 0)
		constant = 0
	}
	for _, t := range value.Terms {
		if t.B == ir.None && t.A != off {
			c.emit(instr{op: opLinear, a: off, mask: mask, b: t.A, k: t.K, c: constant}, 0)
			mask = keep
			constant = 0
		}
	}
	if mask == 0 || constant != 0 {
		c.update(update{off, mask, constant})
	}
	if products {
		c.emit(instr{op: opAddSum, a: off}, 0)
	}
}

// update emits an update, merged into the assignment before it if there is one.
func (c *compiler) update(u update) {
	if in := c.previous(opLinear); in != nil {
		in.op = opLinearUpdate
		in.update = u
	} else if in := c.previous(opUpdate); in != nil {
		first := in.update // as an opLinear whose k is 0
		*in = instr{op: opLinearUpdate, a: first.off, mask: first.mask, b: first.off, c: first.value, update: u}
	} else {
		c.emit(instr{op: opUpdate, update: u}, 0)
	}
}
