// Package tape says what code does to a tape.
package tape

import (
	"math"

	"esokit/internal/bytecode"
)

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

func (p *analysis) isNonzero(kind valueKind, value int64) bool {
	return kind == nonzeroValue || kind == exactValue && value&p.mask != 0
}

func (p *analysis) join(a, b facts) facts {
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
func (p *analysis) apply(f *facts, o bytecode.Op) {
	switch {
	case o.Code == bytecode.Add:
		if kind, value := f.cell(); kind == exactValue && bytecode.InRange(value+o.Value) {
			f.store(exactValue, value+o.Value)
		} else {
			f.store(unknownValue, 0)
		}
	case o.Code == bytecode.Store && bytecode.InRange(o.Value):
		f.store(exactValue, o.Value)
	case o.Code == bytecode.Move && (o.Value > 0 || p.LeftEdge != bytecode.EdgeClamps || f.placed && f.pointer+o.Value >= 0):
		f.offset -= o.Value
		if f.placed {
			f.pointer += o.Value
		}
	case o.Code == bytecode.GoTo && bytecode.InRange(o.Value):
		*f = facts{reached: true, placed: true, pointer: o.Value, fresh: f.fresh}
	case o.Code == bytecode.Move, o.Code == bytecode.GoTo, o.Code == bytecode.Find:
		*f = facts{reached: true, fresh: f.fresh}
	case o.Writes():
		f.store(unknownValue, 0)
	}
}

// A Flow says of each op what some run might do there.
type Flow []struct {
	Reached, Jumps, GoesOn bool
	// LeavesFrom is 1 more than the number of the cell from which the op always
	// moves left of cell 0, or 0.
	LeavesFrom int32
}

// flow follows the facts along every path until they settle.
func (p *analysis) flow() Flow {
	labels := make([]int32, len(p.Ops)+1) // indexes entries where a jump lands
	labels[0] = 1
	count := int32(2)
	for _, o := range p.Ops {
		if o.IsJump() && labels[o.Target] == 0 {
			labels[o.Target], count = count, count+1
		}
	}
	entries, result := make([]facts, count), make(Flow, len(p.Ops))
	var todo []int
	arrive := func(pc int, f facts) {
		entry := &entries[labels[pc]]
		if joined := p.join(*entry, f); joined != *entry {
			*entry, todo = joined, append(todo, pc)
		}
	}
	for arrive(0, facts{reached: true, placed: true, pointer: int64(p.Start)}); len(todo) > 0; {
		pc := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for f := entries[labels[pc]]; pc < len(p.Ops); {
			o, r := p.Ops[pc], &result[pc]
			r.Reached, r.LeavesFrom = true, 0
			if o.Code == bytecode.Move && f.placed && 0 <= f.pointer && f.pointer < min(-o.Value, math.MaxInt32) {
				r.LeavesFrom = int32(f.pointer + 1)
			}
			jumped, next := p.branch(f, o)
			if jumped.reached {
				r.Jumps = true
				arrive(int(o.Target), jumped)
			}
			f = next
			if !f.reached {
				break
			}
			r.GoesOn, pc = true, pc+1
			if labels[pc] != 0 {
				arrive(pc, f)
				break
			}
		}
	}
	return result
}

// branch returns the facts after an op, if it jumps and if it goes on.
func (p *analysis) branch(f facts, o bytecode.Op) (jumped, next facts) {
	switch {
	case !o.IsJump():
		p.apply(&f, o)
		return facts{}, f
	case o.Code == bytecode.Jump:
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
	if o.Code == bytecode.JumpIfZero {
		return zero, nonzero
	}
	return nonzero, zero
}

type analysis struct {
	*bytecode.Program
	mask int64
}

// Analyze finds the flow of a program whose cells have the bits of mask.
func Analyze(p *bytecode.Program, mask int64) Flow { return (&analysis{p, mask}).flow() }
