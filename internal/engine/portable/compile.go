// Package portable runs optimised Brainfuck as bytecode, on any system.
package portable

import "esokit/internal/engine/ir"

type opcode uint8

// In the comments, a and b are the cells at those offsets. Dispatch is what
// costs most, so the commonest operation, the poke, also rides on others: opPokeScan
// is a poke and then opScan, and so on.
const (
	opCopy    opcode = iota // a = k*b + c
	opAddMul                // a += k*b + c
	opDrain                 // a += k*b; b = c
	opProduct               // sum += k*a*b
	opAddSum                // a += sum; sum = 0
	opWrite                 // print k*a + c
	opMove                  // base += b
	opMark                  // mark a for direction b
	opForget                // forget the marks
	opSweep                 // while a != 0 { poke; base += b }
	opLeap                  // if a != 0 { do leap number k }
	opCharge                // charge k
	opStop                  // stop for reason k
	opPokeOnly
	opPokeTwice // then a = a&k + c
	opPokeScan
	opScan // mark; rewind if k; while a != 0 { base += b }
	opPokeSkip
	opSkip // if a == 0 { go to c }
	opPokeRepeat
	opRepeat // charge k; if a != 0 { go to c }
	opPokeStride
	opStride // base += b, then as opRepeat
)

// poke adds a constant to a cell, or with a mask of zero sets it.
type poke struct {
	off         int32
	mask, value uint32
}

type instr struct {
	op   opcode
	a, b int32
	k, c uint32
	poke poke
}

type compiler struct {
	instrs  []instr
	pos     []int32
	leaps   []*ir.Stretch
	entries []ir.Entry
	target  int // the last instruction that is jumped to; none is merged across it
}

// Compile translates prog to bytecode.
func Compile[C ir.Cell](prog *ir.Program) (ir.Code[C], []ir.Entry) {
	var c compiler
	c.nodes(prog.Body)
	c.emit(instr{op: opStop, a: prog.Off, k: uint32(ir.Done)}, prog.End)
	return &code[C]{instrs: c.instrs, pos: c.pos, leaps: c.leaps}, c.entries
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

// emitPoked emits in, as the opcode poked if it can take in the last poke.
func (c *compiler) emitPoked(poked opcode, in instr, pos int32) {
	if last := c.previous(opPokeOnly); last != nil {
		in.op, in.poke = poked, last.poke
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
			if n.Rewinds {
				in.k = 1
			}
			c.emitPoked(opPokeScan, in, n.Pos)
		case ir.Spin:
			c.emit(instr{op: opStop, k: uint32(ir.Stuck)}, n.Pos)
		case ir.Leap:
			c.emit(instr{op: opLeap, a: n.Off, k: uint32(len(c.leaps))}, n.Pos)
			c.leaps = append(c.leaps, n.Stretch)
		case ir.If:
			c.guarded(n, c.branch)
		case ir.Loop:
			if n.Marks {
				c.emit(instr{op: opMark, a: n.Off, b: ir.Direction(n.Stride())}, n.Pos)
			}
			if !c.sweep(n) {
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
	c.emitPoked(opPokeSkip, instr{op: opSkip, a: n.Off}, n.Pos)
	skip := len(c.instrs) - 1
	compile(n)
	c.instrs[skip].c = c.label()
}

func (c *compiler) branch(n *ir.Node) {
	c.nodes(n.Body)
	if steps := n.Charge(); steps > 0 {
		c.emit(instr{op: opCharge, k: uint32(steps)}, n.Pos)
	}
	if n.Forgets {
		c.emit(instr{op: opForget}, n.Pos)
	}
}

func (c *compiler) loop(n *ir.Node) {
	if n.Forgets {
		c.emit(instr{op: opForget}, n.Pos)
	}
	repeat := instr{op: opRepeat, a: n.Off, k: uint32(n.Cost), c: c.head(n)}
	last := len(n.Body) - 1
	if move := &n.Body[last]; move.Kind == ir.Move && move.Pos == n.Pos && move.Off == n.Off {
		c.nodes(n.Body[:last])
		stride := repeat
		stride.op, stride.b = opStride, move.By
		c.emitPoked(opPokeStride, stride, n.Pos)
		// The opRepeat after it is only where a run resumes after an Edge.
	} else {
		c.nodes(n.Body)
	}
	c.emitPoked(opPokeRepeat, repeat, n.Pos)
}

// head starts a loop.
func (c *compiler) head(n *ir.Node) uint32 {
	at := c.label()
	c.entries = append(c.entries, ir.Entry{Off: n.Off, Pos: n.Pos, At: int32(at)})
	return at
}

// sweep compiles n to one instruction if it is a sweep with one poke.
func (c *compiler) sweep(n *ir.Node) bool {
	if !n.Sweep || len(n.Body) != 2 || n.Body[0].Kind != ir.Assign {
		return false
	}
	off, value := n.Body[0].Off, n.Body[0].Value
	p := poke{off: off, value: value.Const}
	if value.Offsets(off) {
		p.mask = keep
	} else if !value.IsConst() {
		return false
	}
	c.head(n)
	c.emit(instr{op: opSweep, a: n.Off, b: n.Stride(), k: uint32(n.Cost), poke: p}, n.Pos)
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
		c.poke(poke{off, 0, constant})
	} else if constant != 0 {
		c.poke(poke{off, keep, constant})
	}
	if products {
		c.emit(instr{op: opAddSum, a: off}, 0)
	}
}

// keep is the mask of a poke that adds.
const keep = ^uint32(0)

func (c *compiler) poke(p poke) {
	if in := c.previous(opAddMul); in != nil && p.mask == 0 && in.b == p.off && in.c == 0 {
		in.op, in.c = opDrain, p.value
	} else if in := c.previous(opPokeOnly); in != nil {
		in.op, in.a, in.k, in.c = opPokeTwice, p.off, p.mask, p.value
	} else {
		c.emit(instr{op: opPokeOnly, poke: p}, 0)
	}
}
