package portable

import (
	"unsafe"

	"esokit/internal/engine/ir"
)

// code is an [ir.Code] in portable instructions.
type code[C ir.Cell] struct {
	instrs    []instr
	pos       []int32 // the token of each instruction that can stop
	summaries []*ir.Summary
	loops     [][]instr // the bodies of strided loops
	next      *instr    // where the next run starts
}

func (c *code[C]) Seek(at int32) { c.next = &c.instrs[at] }

// Run leaves most instructions to [execute], and finishes those that it hands back.
func (c *code[C]) Run(tape []C, st *ir.State) ir.Stop {
	t := cells[C]{unsafe.Pointer(unsafe.SliceData(tape))}
	for in := c.next; ; in = in.next() {
		in = execute(in, t, st)
		next := in.next() // where to resume if the fuel has run out
		rounds := 0       // that a scan or a strided loop has run
		switch in.op {
		case opStop:
			if ir.Reason(in.k) == ir.Spinning {
				next = in
			}
			return c.stop(ir.Reason(in.k), in, next)
		case opWrite:
			return c.stop(ir.Output, in, next)
		case opClearMarks:
			st.ClearMarks(len(tape))
			continue
		case opAccelerate:
			accelerate(t, st.Base, c.summaries[in.k])
			continue
		case opRepeat, opUpdateRepeat, opMoveRepeat, opUpdateMoveRepeat:
			next = in.jump(in.b)
		case opScan, opUpdateScan:
			rounds = t.scan(st.Base+int(in.a), int(in.by))
			st.Fuel -= int64(rounds) + 1
		case opStridedUpdate:
			rounds = t.stridedUpdate(st.Base, in)
			st.Fuel -= int64(rounds) * int64(in.k)
		case opStrided:
			rounds = t.strided(st.Base, in, c.loops[in.b])
			st.Fuel -= int64(rounds) * int64(in.k)
		}
		st.Base += rounds * int(in.by)
		if st.Base < st.Lo || st.Base > st.Hi {
			return c.stop(ir.OutOfBounds, in, in.next())
		}
		if st.Fuel < 0 {
			return c.stop(ir.OutOfFuel, in, next)
		}
	}
}

// stop ends a run at an instruction, to go on at next.
func (c *code[C]) stop(why ir.Reason, at, next *instr) ir.Stop {
	c.next = next
	return ir.Stop{Reason: why, Off: at.a, Pos: c.pos[at.index(c.instrs)]}
}

// shortLoop is how many rounds of an opStridedUpdate [execute] runs by itself.
// Most such loops end sooner.
const shortLoop = 6

// execute runs from in, and returns the first instruction that it cannot finish:
// one that stops or that needs a call. As execute makes no calls, its variables
// stay in registers.
func execute[C ir.Cell](in *instr, t cells[C], st *ir.State) *instr {
	p, fuel := st.Base, st.Fuel
	var sum C
run:
	for next := in; ; {
		in = next
		next = in.next()
		switch in.op {
		case opLinear:
			t.linear(p, in)
		case opLinearUpdate:
			t.linear(p, in)
			t.update(p, &in.update)
		case opUpdate:
			t.update(p, &in.update)
		case opProduct:
			sum += C(in.k) * *t.at(p + int(in.a)) * *t.at(p + int(in.b))
		case opAddSum:
			*t.at(p + int(in.a)) += sum
			sum = 0
		case opWrite:
			n := len(st.Out)
			st.Out = st.Out[:n+1]
			st.Out[n] = byte(in.k)*byte(*t.at(p + int(in.a))) + byte(in.c)
			if n+1 == cap(st.Out) {
				break run
			}
		case opMove:
			p += int(in.by)
			if p < st.Lo || p > st.Hi {
				break run
			}
		case opMark:
			st.Marks[ir.Direction(in.by)] = p + int(in.a)
		case opCharge:
			fuel -= int64(in.k)
		case opStrided, opAccelerate:
			if *t.at(p + int(in.a)) != 0 {
				break run
			}
		case opStridedUpdate:
			for n := shortLoop; *t.at(p + int(in.a)) != 0; n-- {
				if n == 0 {
					break run
				}
				t.update(p, &in.update)
				p += int(in.by)
				fuel -= int64(in.k)
			}
			if p < st.Lo || p > st.Hi || fuel < 0 {
				break run
			}
		case opUpdateScan:
			t.update(p, &in.update)
			fallthrough
		case opScan:
			a := p + int(in.a)
			if in.mask != 0 {
				st.Marks[ir.Direction(in.by)] = a
			}
			if *t.at(a) == 0 {
				break
			}
			if in.k != 0 && in.by > 0 {
				a = max(a, st.Marks[1])
			} else if in.k != 0 {
				a = min(a, st.Marks[0])
			}
			// Most scans end within four cells. Run finishes a longer one.
			by := int(in.by)
			a += by
			if *t.at(a) != 0 {
				a += by
				if *t.at(a) != 0 {
					a += by
					if *t.at(a) != 0 {
						a += by
						if *t.at(a) != 0 {
							p = a - int(in.a)
							break run
						}
					}
				}
			}
			p = a - int(in.a)
			fuel--
			if p < st.Lo || p > st.Hi || fuel < 0 {
				break run
			}
		case opUpdateSkip:
			t.update(p, &in.update)
			fallthrough
		case opSkip:
			if *t.at(p + int(in.a)) == 0 {
				next = in.jump(in.b)
			}
		case opUpdateRepeat:
			t.update(p, &in.update)
			fallthrough
		case opRepeat:
			fuel -= int64(in.k)
			if *t.at(p + int(in.a)) != 0 {
				if fuel < 0 {
					break run
				}
				next = in.jump(in.b)
			}
		case opUpdateMoveRepeat:
			t.update(p, &in.update)
			fallthrough
		case opMoveRepeat:
			p += int(in.by)
			if p < st.Lo || p > st.Hi {
				break run
			}
			fuel -= int64(in.k)
			if *t.at(p + int(in.a)) != 0 {
				if fuel < 0 {
					break run
				}
				next = in.jump(in.b)
			} else {
				next = next.next() // past the opRepeat that follows
			}
		default:
			break run
		}
	}
	st.Base, st.Fuel = p, fuel
	return in
}
