// Package portable runs optimised Brainfuck as bytecode, on any system.
package portable

import "esokit/internal/engine/ir"

type opcode uint8

// In the comments, a and b are the cells at those offsets.
const (
	opSet     opcode = iota // a = c
	opAdd                   // a += c
	opAdd2                  // a += c; b += k
	opSet2                  // a = c; b = k
	opCopy                  // a = k*b + c
	opAddMul                // a += k*b + c
	opDrain                 // a += k*b; b = c
	opProduct               // sum += k*a*b
	opAddSum                // a += sum; sum = 0
	opWrite                 // print k*a + c
	opMove                  // base += b
	opScan                  // while a != 0 { base += b }
	opSkip                  // if a == 0 { go to }
	opRepeat                // charge k; if a != 0 { go to }
	opAddRep                // b += c, then as opRepeat
	opMoveRep               // base += b, then as opRepeat
	opCharge                // charge k
	opStop                  // stop for reason k
)

type instr struct {
	op   opcode
	a, b int32
	k, c uint32
	to   int32
}

type compiler struct {
	instrs []instr
	pos    []int32
	target int // the last instruction that is jumped to; none is merged across it
}

// Compile translates prog to bytecode.
func Compile[C ir.Cell](prog *ir.Program) ir.Code[C] {
	var c compiler
	c.nodes(prog.Body)
	c.emit(instr{op: opStop, a: prog.Off, k: uint32(ir.Done)}, prog.End)
	return &code[C]{instrs: c.instrs, pos: c.pos}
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
			c.emit(instr{op: opMove, a: n.Off, b: n.By}, n.Pos)
		case ir.Scan:
			c.emit(instr{op: opScan, a: n.Off, b: n.By}, n.Pos)
		case ir.Spin:
			c.emit(instr{op: opStop, k: uint32(ir.Stuck)}, n.Pos)
		case ir.If, ir.Loop:
			c.block(n)
		}
	}
}

func (c *compiler) block(n *ir.Node) {
	skip := len(c.instrs)
	if !n.Entered {
		c.emit(instr{op: opSkip, a: n.Off}, n.Pos)
	}
	head := c.label()
	c.nodes(n.Body)
	if n.Kind == ir.Loop {
		c.repeat(n, head)
	} else if steps := n.Charge(); steps > 0 {
		c.emit(instr{op: opCharge, k: uint32(steps)}, n.Pos)
	}
	if end := c.label(); !n.Entered {
		c.instrs[skip].to = end
	}
}

func (c *compiler) repeat(n *ir.Node, head int32) {
	in := instr{op: opRepeat, a: n.Off, k: uint32(n.Cost), to: head}
	if move := c.previous(opMove); move != nil && move.a == n.Off && c.pos[len(c.pos)-1] == n.Pos {
		// The plain opRepeat that follows is where a run resumes after an Edge.
		move.op, move.k, move.to = opMoveRep, in.k, head
	} else if add := c.previous(opAdd); add != nil {
		in.op, in.b, in.c = opAddRep, add.a, add.c
		*add, c.pos[len(c.pos)-1] = in, n.Pos
		return
	}
	c.emit(in, n.Pos)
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
		c.set(off, constant)
	} else if constant != 0 {
		c.add(off, constant)
	}
	if products {
		c.emit(instr{op: opAddSum, a: off}, 0)
	}
}

func (c *compiler) set(off int32, value uint32) {
	if in := c.previous(opAddMul); in != nil && in.b == off && in.c == 0 {
		in.op, in.c = opDrain, value
	} else if in := c.previous(opSet); in != nil {
		in.op, in.b, in.k = opSet2, off, value
	} else {
		c.emit(instr{op: opSet, a: off, c: value}, 0)
	}
}

func (c *compiler) add(off int32, value uint32) {
	if in := c.previous(opAdd); in != nil {
		in.op, in.b, in.k = opAdd2, off, value
	} else {
		c.emit(instr{op: opAdd, a: off, c: value}, 0)
	}
}
