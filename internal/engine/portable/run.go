package portable

import "esokit/internal/engine/ir"

type code[C ir.Cell] struct {
	instrs []instr
	pos    []int32 // the source position of each instruction that can stop
	pc     int
}

func (c *code[C]) Rewind() { c.pc = 0 }

// Run calls nothing but to return, so its variables stay in registers.
func (c *code[C]) Run(tape []C, f *ir.Frame) ir.Stop {
	instrs, pc, p := c.instrs, c.pc, f.Base
	var sum C
	for {
		in := &instrs[pc]
		pc++
		a := p + int(in.a)
		switch in.op {
		case opSet:
			tape[a] = C(in.c)
		case opAdd:
			tape[a] += C(in.c)
		case opAdd2:
			tape[a] += C(in.c)
			tape[p+int(in.b)] += C(in.k)
		case opSet2:
			tape[a] = C(in.c)
			tape[p+int(in.b)] = C(in.k)
		case opCopy:
			tape[a] = C(in.k)*tape[p+int(in.b)] + C(in.c)
		case opAddMul:
			tape[a] += C(in.k)*tape[p+int(in.b)] + C(in.c)
		case opDrain:
			b := &tape[p+int(in.b)]
			tape[a] += C(in.k) * *b
			*b = C(in.c)
		case opProduct:
			sum += C(in.k) * tape[a] * tape[p+int(in.b)]
		case opAddSum:
			tape[a] += sum
			sum = 0
		case opWrite:
			n := len(f.Out)
			f.Out = f.Out[:n+1]
			f.Out[n] = byte(in.k)*byte(tape[a]) + byte(in.c)
			if n+1 == cap(f.Out) {
				return c.stop(f, ir.Output, p, pc, pc)
			}
		case opMove:
			if p += int(in.b); p < f.Lo || p > f.Hi {
				return c.stop(f, ir.Edge, p, pc, pc)
			}
		case opScan:
			from := a
			for by := int(in.b); tape[a] != 0; {
				a += by
			}
			f.Fuel -= int64(max(a-from, from-a))
			if p += a - from; p < f.Lo || p > f.Hi {
				return c.stop(f, ir.Edge, p, pc, pc)
			}
			if f.Fuel < 0 {
				return c.stop(f, ir.Tired, p, pc, pc)
			}
		case opSkip:
			if tape[a] == 0 {
				pc = int(in.to)
			}
		case opMoveRep:
			if p += int(in.b); p < f.Lo || p > f.Hi {
				return c.stop(f, ir.Edge, p, pc, pc)
			}
			if f.Fuel -= int64(in.k); tape[p+int(in.a)] == 0 {
				pc++
			} else if f.Fuel >= 0 {
				pc = int(in.to)
			} else {
				return c.stop(f, ir.Tired, p, pc, int(in.to))
			}
		case opAddRep:
			tape[p+int(in.b)] += C(in.c)
			fallthrough
		case opRepeat:
			if f.Fuel -= int64(in.k); tape[a] != 0 {
				if f.Fuel < 0 {
					return c.stop(f, ir.Tired, p, pc, int(in.to))
				}
				pc = int(in.to)
			}
		case opCharge:
			f.Fuel -= int64(in.k)
		case opStop:
			if ir.Reason(in.k) == ir.Stuck {
				return c.stop(f, ir.Stuck, p, pc, pc-1)
			}
			return c.stop(f, ir.Reason(in.k), p, pc, pc)
		}
	}
}

// stop ends a run at the instruction before pc, to go on at next.
func (c *code[C]) stop(f *ir.Frame, why ir.Reason, base, pc, next int) ir.Stop {
	f.Base, c.pc = base, next
	return ir.Stop{Reason: why, Off: c.instrs[pc-1].a, Pos: c.pos[pc-1]}
}
