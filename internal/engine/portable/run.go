package portable

import "esokit/internal/engine/ir"

type code[C ir.Cell] struct {
	instrs []instr
	pos    []int32 // the source position of each instruction that can stop
	leaps  []*ir.Stretch
	pc     int
}

func (c *code[C]) Seek(at int32) { c.pc = int(at) }

func (c *code[C]) Run(tape []C, f *ir.Frame) ir.Stop {
	instrs, pc, p := c.instrs, c.pc, f.Base
	var sum C
	for {
		in := &instrs[pc]
		pc++
		a := p + int(in.a)
		switch in.op {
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
		case opMark:
			f.Marks[in.b&1] = a
		case opForget:
			f.Forget(len(tape))
		case opPokeOnly:
			apply(tape, p, &in.poke)
		case opPokeTwice:
			apply(tape, p, &in.poke)
			tape[a] = tape[a]&C(in.k) + C(in.c)
		case opSweep:
			for ; tape[a] != 0; a += int(in.b) {
				apply(tape, p, &in.poke)
				p += int(in.b)
				f.Fuel -= int64(in.k)
			}
			if p < f.Lo || p > f.Hi || f.Fuel < 0 {
				return c.halt(f, p, pc)
			}
		case opPokeScan:
			apply(tape, p, &in.poke)
			fallthrough
		case opScan:
			way := ir.Direction(in.b) & 1
			if f.Marks[way] = a; tape[a] == 0 {
				break
			}
			from := a
			if in.k != 0 && way == 0 {
				a = max(a, f.Marks[1])
			} else if in.k != 0 {
				a = min(a, f.Marks[0])
			}
			a = scan(tape, a, int(in.b))
			f.Fuel -= int64(max(a-from, from-a))
			if p += a - from; p < f.Lo || p > f.Hi || f.Fuel < 0 {
				return c.halt(f, p, pc)
			}
		case opPokeSkip:
			apply(tape, p, &in.poke)
			fallthrough
		case opSkip:
			if tape[a] == 0 {
				pc = int(in.c)
			}
		case opPokeRepeat:
			apply(tape, p, &in.poke)
			fallthrough
		case opRepeat:
			if f.Fuel -= int64(in.k); tape[a] != 0 {
				if f.Fuel < 0 {
					return c.stop(f, ir.Tired, p, pc, int(in.c))
				}
				pc = int(in.c)
			}
		case opPokeStride:
			apply(tape, p, &in.poke)
			fallthrough
		case opStride:
			if p += int(in.b); p < f.Lo || p > f.Hi {
				return c.stop(f, ir.Edge, p, pc, pc)
			}
			if f.Fuel -= int64(in.k); tape[a+int(in.b)] == 0 {
				pc++
			} else if f.Fuel >= 0 {
				pc = int(in.c)
			} else {
				return c.stop(f, ir.Tired, p, pc, int(in.c))
			}
		case opLeap:
			if tape[a] != 0 {
				leap(tape, p, c.leaps[in.k])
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

func apply[C ir.Cell](tape []C, base int, p *poke) {
	cell := &tape[base+int(p.off)]
	*cell = *cell&C(p.mask) + C(p.value)
}

// scan returns the first zero after a. It is unrolled, as a processor takes one
// jump a cycle at most.
func scan[C ir.Cell](tape []C, a, by int) int {
	for {
		if a += by; tape[a] == 0 {
			return a
		}
		if a += by; tape[a] == 0 {
			return a
		}
	}
}

// halt stops after a scan or a sweep, for whichever reason holds.
func (c *code[C]) halt(f *ir.Frame, base, pc int) ir.Stop {
	if base < f.Lo || base > f.Hi {
		return c.stop(f, ir.Edge, base, pc, pc)
	}
	return c.stop(f, ir.Tired, base, pc, pc)
}

// stop ends a run at the instruction before pc, to go on at next.
func (c *code[C]) stop(f *ir.Frame, why ir.Reason, base, pc, next int) ir.Stop {
	f.Base, c.pc = base, next
	return ir.Stop{Reason: why, Off: c.instrs[pc-1].a, Pos: c.pos[pc-1]}
}
