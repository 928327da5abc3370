package probe

import "math"

// facts is what holds before an op, whatever the input. Joining the facts of two
// paths only loses knowledge, and there is little to lose, so each op is visited
// a few times at most.
type facts struct {
	reached bool
	// pointer is the number of the current cell, if placed is set.
	placed  bool
	pointer int64
	// fresh is the first cell from which on all are still 0.
	fresh int64
	// One cell is remembered, at offset from the pointer.
	kind          valueKind
	offset, value int64
}

type valueKind uint8

const (
	unknownValue valueKind = iota
	nonzeroValue
	exactValue // before any wrapping, so that 0 holds at every cell size
)

// cell returns what is known of the current cell.
func (f *facts) cell() (valueKind, int64) {
	switch {
	case f.kind != unknownValue && f.offset == 0:
		return f.kind, f.value
	case f.placed && f.pointer >= f.fresh:
		return exactValue, 0
	}
	return unknownValue, 0
}

func (f *facts) store(kind valueKind, value int64) {
	if kind != unknownValue || f.offset == 0 {
		f.kind, f.offset, f.value = kind, 0, value
	}
	if !f.placed {
		f.fresh = math.MaxInt64
	}
	f.fresh = max(f.fresh, f.pointer+1)
}

func (p *Program) isNonzero(kind valueKind, value int64) bool {
	return kind == nonzeroValue || kind == exactValue && value&p.mask != 0
}

func (p *Program) join(a, b facts) facts {
	if !a.reached {
		return b
	}
	if !b.placed || a.pointer != b.pointer {
		a.placed, a.pointer = false, 0
	}
	if b.fresh > a.fresh {
		a.fresh = math.MaxInt64
	}
	switch {
	case a.kind == b.kind && a.offset == b.offset && a.value == b.value:
	case a.offset == b.offset && p.isNonzero(a.kind, a.value) && p.isNonzero(b.kind, b.value):
		a.kind, a.value = nonzeroValue, 0
	default:
		a.kind, a.offset, a.value = unknownValue, 0, 0
	}
	return a
}

// apply updates the facts for an op that is no jump.
func (p *Program) apply(f *facts, o op) {
	switch {
	case o.code == opAdd:
		if kind, value := f.cell(); kind == exactValue && inRange(value+o.value) {
			f.store(exactValue, value+o.value)
		} else {
			f.store(unknownValue, 0)
		}
	case o.code == opStore && inRange(o.value):
		f.store(exactValue, o.value)
	case o.code == opMove && (o.value > 0 || p.edge != edgeClamps || f.placed && f.pointer+o.value >= 0):
		f.offset -= o.value
		if f.placed {
			f.pointer += o.value
		}
	case o.code == opGoTo && inRange(o.value):
		*f = facts{reached: true, placed: true, pointer: o.value, fresh: f.fresh}
	case o.code == opMove, o.code == opGoTo, o.code == opFind:
		*f = facts{reached: true, fresh: f.fresh}
	case o.writes():
		f.store(unknownValue, 0)
	}
}

// writes reports whether the op may change the current cell.
func (o op) writes() bool {
	return o.code <= opStore || o.code == opPop || o.code == opLength || o.code == opEquals || o.code >= opReadByte
}

func (o op) isJump() bool { return opJump <= o.code && o.code <= opRepeat }

// A flow says of each op what some run might do there.
type flow []struct {
	reached, jumps, goesOn bool
	// leavesFrom is 1 more than the number of the cell from which the op always
	// moves left of cell 0, or 0.
	leavesFrom int32
}

// flow follows the facts along every path until they settle.
func (p *Program) flow() flow {
	labels := make([]int32, len(p.ops)+1) // indexes entries where a jump lands
	labels[0] = 1
	count := int32(2)
	for _, o := range p.ops {
		if o.isJump() && labels[o.target] == 0 {
			labels[o.target], count = count, count+1
		}
	}
	entries, result := make([]facts, count), make(flow, len(p.ops))
	var todo []int
	arrive := func(pc int, f facts) {
		entry := &entries[labels[pc]]
		if joined := p.join(*entry, f); joined != *entry {
			*entry, todo = joined, append(todo, pc)
		}
	}
	for arrive(0, facts{reached: true, placed: true, pointer: int64(p.start)}); len(todo) > 0; {
		pc := pop(&todo)
		for f := entries[labels[pc]]; pc < len(p.ops); {
			o, r := p.ops[pc], &result[pc]
			r.reached, r.leavesFrom = true, 0
			if o.code == opMove && f.placed && 0 <= f.pointer && f.pointer < min(-o.value, math.MaxInt32) {
				r.leavesFrom = int32(f.pointer + 1)
			}
			jumped, next := p.branch(f, o)
			if jumped.reached {
				r.jumps = true
				arrive(int(o.target), jumped)
			}
			f = next
			if !f.reached {
				break
			}
			r.goesOn, pc = true, pc+1
			if labels[pc] != 0 {
				arrive(pc, f)
				break
			}
		}
	}
	return result
}

// branch returns the facts after an op, if it jumps and if it goes on.
func (p *Program) branch(f facts, o op) (jumped, next facts) {
	switch {
	case !o.isJump():
		p.apply(&f, o)
		return facts{}, f
	case o.code == opJump:
		return f, facts{}
	}
	zero, nonzero := f, f
	zero.kind, zero.offset, zero.value = exactValue, 0, 0
	switch kind, value := f.cell(); {
	case p.isNonzero(kind, value):
		zero.reached = false
	case kind == exactValue && value == 0:
		nonzero.reached = false
	default:
		nonzero.kind, nonzero.offset, nonzero.value = nonzeroValue, 0, 0
	}
	if o.code == opJumpIfZero {
		return zero, nonzero
	}
	return nonzero, zero
}
