package portable

import "esokit/internal/engine/ir"

type code[C ir.Cell] struct {
	instrs    []instr
	pos       []int32 // the source position of each instruction that can stop
	summaries []*ir.Summary
	pc        int
}

func (c *code[C]) Seek(at int32) { c.pc = int(at) }

func (c *code[C]) Run(tape []C, st *ir.State) ir.Stop {
	instrs, pc, p := c.instrs, c.pc, st.Base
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
		case opTransfer:
			b := &tape[p+int(in.b)]
			tape[a] += C(in.k) * *b
			*b = C(in.c)
		case opProduct:
			sum += C(in.k) * tape[a] * tape[p+int(in.b)]
		case opAddSum:
			tape[a] += sum
			sum = 0
		case opWrite:
			n := len(st.Out)
			st.Out = st.Out[:n+1]
			st.Out[n] = byte(in.k)*byte(tape[a]) + byte(in.c)
			if n+1 == cap(st.Out) {
				return c.stop(st, ir.Output, p, pc, pc)
			}
		case opMove:
			if p += int(in.b); p < st.Lo || p > st.Hi {
				return c.stop(st, ir.OutOfBounds, p, pc, pc)
			}
		case opMark:
			st.Marks[in.b&1] = a
		case opClearMarks:
			st.ClearMarks(len(tape))
		case opUpdate:
			apply(tape, p, &in.update)
		case opUpdateTwice:
			apply(tape, p, &in.update)
			tape[a] = tape[a]&C(in.k) + C(in.c)
		case opStridedLoop:
			for ; tape[a] != 0; a += int(in.b) {
				apply(tape, p, &in.update)
				p += int(in.b)
				st.Fuel -= int64(in.k)
			}
			if p < st.Lo || p > st.Hi || st.Fuel < 0 {
				return c.halt(st, p, pc)
			}
		case opUpdateScan:
			apply(tape, p, &in.update)
			fallthrough
		case opScan:
			way := ir.Direction(in.b) & 1
			if st.Marks[way] = a; tape[a] == 0 {
				break
			}
			from := a
			if in.k != 0 && way == 0 {
				a = max(a, st.Marks[1])
			} else if in.k != 0 {
				a = min(a, st.Marks[0])
			}
			a = scan(tape, a, int(in.b))
			st.Fuel -= int64(max(a-from, from-a))
			if p += a - from; p < st.Lo || p > st.Hi || st.Fuel < 0 {
				return c.halt(st, p, pc)
			}
		case opUpdateSkip:
			apply(tape, p, &in.update)
			fallthrough
		case opSkip:
			if tape[a] == 0 {
				pc = int(in.c)
			}
		case opUpdateRepeat:
			apply(tape, p, &in.update)
			fallthrough
		case opRepeat:
			if st.Fuel -= int64(in.k); tape[a] != 0 {
				if st.Fuel < 0 {
					return c.stop(st, ir.OutOfFuel, p, pc, int(in.c))
				}
				pc = int(in.c)
			}
		case opUpdateMoveRepeat:
			apply(tape, p, &in.update)
			fallthrough
		case opMoveRepeat:
			if p += int(in.b); p < st.Lo || p > st.Hi {
				return c.stop(st, ir.OutOfBounds, p, pc, pc)
			}
			if st.Fuel -= int64(in.k); tape[a+int(in.b)] == 0 {
				pc++
			} else if st.Fuel >= 0 {
				pc = int(in.c)
			} else {
				return c.stop(st, ir.OutOfFuel, p, pc, int(in.c))
			}
		case opAccelerate:
			if tape[a] != 0 {
				accelerate(tape, p, c.summaries[in.k])
			}
		case opCharge:
			st.Fuel -= int64(in.k)
		case opStop:
			if ir.Reason(in.k) == ir.Spinning {
				return c.stop(st, ir.Spinning, p, pc, pc-1)
			}
			return c.stop(st, ir.Reason(in.k), p, pc, pc)
		}
	}
}

func apply[C ir.Cell](tape []C, base int, p *update) {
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

// halt stops after a scan or a strided loop, for whichever reason holds.
func (c *code[C]) halt(st *ir.State, base, pc int) ir.Stop {
	if base < st.Lo || base > st.Hi {
		return c.stop(st, ir.OutOfBounds, base, pc, pc)
	}
	return c.stop(st, ir.OutOfFuel, base, pc, pc)
}

// stop ends a run at the instruction before pc, to go on at next.
func (c *code[C]) stop(st *ir.State, why ir.Reason, base, pc, next int) ir.Stop {
	st.Base, c.pc = base, next
	return ir.Stop{Reason: why, Off: c.instrs[pc-1].a, Pos: c.pos[pc-1]}
}
