// Package portable runs optimised Brainfuck as bytecode, on any system.
package portable

import "esokit/internal/engine/ir"

type opcode uint8

// In the comments, a and b are the cells at those offsets. Dispatch costs most,
// so the commonest operation, the update, is merged with the next into a
// superinstruction: opUpdateScan is an update and then opScan, and so on.
const (
	opCopy        opcode = iota // a = k*b + c
	opAddMul                    // a += k*b + c
	opTransfer                  // a += k*b; b = c
	opProduct                   // sum += k*a*b
	opAddSum                    // a += sum; sum = 0
	opWrite                     // print k*a + c
	opMove                      // base += b
	opMark                      // mark a for direction b
	opClearMarks                // clear the marks
	opStridedLoop               // while a != 0 { update; base += b }
	opAccelerate                // if a != 0 { apply summary number k }
	opCharge                    // charge k
	opStop                      // stop for reason k
	opUpdate
	opUpdateTwice // then a = a&k + c
	opUpdateScan
	opScan // mark; jump to the opposite mark if k; while a != 0 { base += b }
	opUpdateSkip
	opSkip // if a == 0 { go to c }
	opUpdateRepeat
	opRepeat // charge k; if a != 0 { go to c }
	opUpdateMoveRepeat
	opMoveRepeat // base += b, then as opRepeat
)

// update adds a constant to a cell, or with a mask of zero sets it.
type update struct {
	off         int32
	mask, value uint32
}

type instr struct {
	op     opcode
	a, b   int32
	k, c   uint32
	update update
}

type compiler struct {
	instrs    []instr
	pos       []int32
	summaries []*ir.Summary
	entries   []ir.Entry
	target    int // the last instruction that is jumped to; none is merged across it
}

// Compile translates prog to bytecode.
func Compile[C ir.Cell](prog *ir.Program) (ir.Code[C], []ir.Entry) {
	var c compiler
	c.nodes(prog.Body)
	c.emit(instr{op: opStop, a: prog.Off, k: uint32(ir.Done)}, prog.End)
	return &code[C]{instrs: c.instrs, pos: c.pos, summaries: c.summaries}, c.entries
}

func (c *compiler) emit(in instr, pos int32) {
	c.instrs, c.pos = append(c.instrs, in), append(c.pos, pos)
}

// previous returns the last instruction if it has the opcode op and the next
// may be merged with it. Each merge saves a dispatch.
func (c *compiler) previous(op opcode) *instr {
	if n := len(c.instrs); n > c.target && c.instrs[n-1].op == op {
		return &c.instrs[n-1]
	}
	return nil
}

// emitMerged emits in. If the last instruction is an update, it replaces both by
// the superinstruction merged.
func (c *compiler) emitMerged(merged opcode, in instr, pos int32) {
	if last := c.previous(opUpdate); last != nil {
		in.op, in.update = merged, last.update
		*last, c.pos[len(c.pos)-1] = in, pos
		return
	}
	c.emit(in, pos)
}

func (c *compiler) label() uint32 {
	c.target = len(c.instrs)
	return uint32(c.target)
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
			c.emit(instr{op: opMove, a: n.Off, b: n.By}, n.Pos)
		case ir.Scan:
			in := instr{op: opScan, a: n.Off, b: n.By}
			if n.JumpsToMark {
				in.k = 1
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
				c.emit(instr{op: opMark, a: n.Off, b: ir.Direction(n.Stride())}, n.Pos)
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
	c.instrs[skip].c = c.label()
}

func (c *compiler) branch(n *ir.Node) {
	c.nodes(n.Body)
	if steps := n.Charge(); steps > 0 {
		c.emit(instr{op: opCharge, k: uint32(steps)}, n.Pos)
	}
	if n.ClearsMarks {
		c.emit(instr{op: opClearMarks}, n.Pos)
	}
}

func (c *compiler) loop(n *ir.Node) {
	if n.ClearsMarks {
		c.emit(instr{op: opClearMarks}, n.Pos)
	}
	repeat := instr{op: opRepeat, a: n.Off, k: uint32(n.Cost), c: c.head(n)}
	last := len(n.Body) - 1
	if move := &n.Body[last]; move.Kind == ir.Move && move.Pos == n.Pos && move.Off == n.Off {
		c.nodes(n.Body[:last])
		moved := repeat
		moved.op, moved.b = opMoveRepeat, move.By
		c.emitMerged(opUpdateMoveRepeat, moved, n.Pos)
		// The opRepeat after it is only where a run resumes after OutOfBounds.
	} else {
		c.nodes(n.Body)
	}
	c.emitMerged(opUpdateRepeat, repeat, n.Pos)
}

// head starts a loop.
func (c *compiler) head(n *ir.Node) uint32 {
	at := c.label()
	c.entries = append(c.entries, ir.Entry{Off: n.Off, Pos: n.Pos, At: int32(at)})
	return at
}

// stridedLoop compiles n to one instruction if it is a strided loop with one update.
func (c *compiler) stridedLoop(n *ir.Node) bool {
	if !n.Strided || len(n.Body) != 2 || n.Body[0].Kind != ir.Assign {
		return false
	}
	off, value := n.Body[0].Off, n.Body[0].Value
	p := update{off: off, value: value.Const}
	if value.Offsets(off) {
		p.mask = keep
	} else if !value.IsConst() {
		return false
	}
	c.head(n)
	c.emit(instr{op: opStridedLoop, a: n.Off, b: n.Stride(), k: uint32(n.Cost), update: p}, n.Pos)
	return true
}

// assign splits a polynomial into instructions of one term each. The products
// and the cell's own term come first, as they may read its old value.
func (c *compiler) assign(off int32, value ir.Expr) {
	var own uint32
	var products bool
	for _, t := range value.Terms {
		if t.B != ir.None {
			c.emit(instr{op: opProduct, a: t.A, b: t.B, k: t.K}, 0)
			products = true
		} else if t.A == off {
			own = t.K
		}
	}
	op, constant := opAddMul, value.Const
	if own == 0 {
		op = opCopy
	} else if own != 1 {
		c.emit(instr{op: opCopy, a: off, b: off, k: own, c: constant}, 0)
		constant = 0
	}
	for _, t := range value.Terms {
		if t.B == ir.None && t.A != off {
			c.emit(instr{op: op, a: off, b: t.A, k: t.K, c: constant}, 0)
			op, constant = opAddMul, 0
		}
	}
	if op == opCopy {
		c.update(update{off, 0, constant})
	} else if constant != 0 {
		c.update(update{off, keep, constant})
	}
	if products {
		c.emit(instr{op: opAddSum, a: off}, 0)
	}
}

// keep is the mask of an update that adds.
const keep = ^uint32(0)

func (c *compiler) update(p update) {
	if in := c.previous(opAddMul); in != nil && p.mask == 0 && in.b == p.off && in.c == 0 {
		in.op, in.c = opTransfer, p.value
	} else if in := c.previous(opUpdate); in != nil {
		in.op, in.a, in.k, in.c = opUpdateTwice, p.off, p.mask, p.value
	} else {
		c.emit(instr{op: opUpdate, update: p}, 0)
	}
}
