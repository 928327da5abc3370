package fasttape

import (
	"esokit/interp/internal/tiering"
)

// run runs instructions from pc on, with the pointer at p, until one needs the
// slow path, or jumps back after the budget is spent.
func (s *program) run(pc int, tape []int64, p int, budget int64) (nextPC, nextP int, steps int64) {
	left := budget
	for {
		var atLoop bool
		pc, p, left, atLoop = runSimple(s.code, pc, tape, p, left)
		if !atLoop {
			return pc, p, budget - left
		}
		closing := &s.code[pc-1]
		if ended := s.loops[closing.loop-1].run(tape, p); ended {
			continue
		}
		pc = int(closing.jump)
		if left <= 0 {
			return pc, p, budget - left
		}
	}
}

// runSimple runs with so many steps left. It stops where run does, and also after
// the last instruction of a counting loop that is to go round again, which it
// reports as atLoop. It makes no calls, so its variables stay in registers.
func runSimple(code []instruction, pc int, tape []int64, p int, left int64) (nextPC, nextP int, stillLeft int64, atLoop bool) {
	for {
		in := &code[pc]
		moved := p + int(in.move)
		if uint(moved) >= uint(len(tape)) {
			return pc, p, left, false
		}
		value := tape[moved]&int64(in.keep) + int64(in.add)
		if tiering.IsHuge(value) && in.mayOverflow(value) {
			return pc, p, left, false
		}
		p = moved
		tape[p] = value
		pc++
		left--
		if in.jump == noJump || value == 0 {
			continue
		}
		if in.loop != 0 {
			return pc, p, left, true
		}
		if left <= 0 && int(in.jump) < pc {
			return int(in.jump), p, left, false
		}
		pc = int(in.jump)
	}
}

// mayOverflow reports whether the commands of an instruction may overflow on the
// way to a huge result.
func (in *instruction) mayOverflow(result int64) bool {
	if in.up && in.down {
		return true
	}
	old := result - int64(in.add)
	return (result < old) != (in.add < 0) // the sum has wrapped round
}
