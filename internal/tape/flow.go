package tape

import (
	"math"

	"esokit/internal/bytecode"
)

// A Flow says of each op of a program what some run might do there. What it rules
// out, no run does.
type Flow struct {
	program *bytecode.Program
	mask    int64 // the bits of a cell
	ops     []opFlow
}

type opFlow struct {
	// These say whether a run might reach the op, take its jump, and go on to the next op.
	reached, jumps, goesOn bool
	// leavesTape says that the op always moves left of cell 0. from is then the number
	// of the cell on which it starts.
	leavesTape bool
	from       int32
}

// Reached reports whether a run might come to an op.
func (f *Flow) Reached(pc int) bool { return f.ops[pc].reached }

// LeavesTape reports whether an op, whenever it runs, moves from the same cell to
// one left of cell 0. It returns the number of the cell from which it moves.
func (f *Flow) LeavesTape(pc int) (from int, leaves bool) {
	return int(f.ops[pc].from), f.ops[pc].leavesTape
}

// Analyze follows what is known of the tape along every path of a program, until
// that no longer changes. A cell has the bits of mask.
func Analyze(p *bytecode.Program, mask int64) *Flow {
	s := solver{Flow: &Flow{program: p, mask: mask, ops: make([]opFlow, len(p.Ops))}}
	s.findLabels()
	s.arrive(0, facts{reached: true, pointerKnown: true, pointer: int64(p.Start)})
	for len(s.todo) > 0 {
		last := len(s.todo) - 1
		pc := s.todo[last]
		s.todo = s.todo[:last]
		s.follow(pc)
	}
	return s.Flow
}

// A solver keeps facts only at labels: the first op, and those at which a jump lands.
type solver struct {
	*Flow
	labels  []int32 // for each op, its index in atLabel, or 0 if it is no label
	atLabel []facts
	todo    []int // the labels whose facts have changed
}

func (s *solver) findLabels() {
	s.labels = make([]int32, len(s.program.Ops)+1)
	count := int32(1)
	s.labels[0] = count
	for _, op := range s.program.Ops {
		if op.IsJump() && s.labels[op.Target] == 0 {
			count++
			s.labels[op.Target] = count
		}
	}
	s.atLabel = make([]facts, count+1)
}

// arrive joins the facts of one more path to those of the label at pc.
func (s *solver) arrive(pc int, f facts) {
	known := &s.atLabel[s.labels[pc]]
	if joined := known.join(f, s.mask); joined != *known {
		*known = joined
		s.todo = append(s.todo, pc)
	}
}

// follow carries the facts of the label at pc to the next label, and to the targets
// of the jumps on the way.
func (s *solver) follow(pc int) {
	f := s.atLabel[s.labels[pc]]
	for pc < len(s.program.Ops) {
		op := s.program.Ops[pc]
		flow := &s.ops[pc]
		flow.reached = true
		flow.leavesTape = f.leavesTape(op)
		if flow.leavesTape {
			flow.from = int32(f.pointer)
		}
		if op.IsJump() {
			taken, notTaken := f.branch(op, s.mask)
			if taken.reached {
				flow.jumps = true
				s.arrive(int(op.Target), taken)
			}
			if !notTaken.reached {
				return
			}
			f = notTaken
		} else {
			f.apply(op, s.program.LeftEdge)
		}
		flow.goesOn = true
		pc++
		if s.labels[pc] != 0 {
			s.arrive(pc, f)
			return
		}
	}
}

// facts is what holds before an op, whatever the input. It is small on purpose.
// Joining the facts of two paths only loses knowledge, and there is little to lose,
// so each op is visited a few times at most.
type facts struct {
	reached bool
	// pointer is the number of the current cell, if pointerKnown is set.
	pointerKnown bool
	pointer      int64
	// Cell number zerosFrom and all to its right are still 0. It is noZeros if no such
	// cell is known.
	zerosFrom int64
	// One cell is remembered: the one at offset from the pointer holds value.
	offset int64
	value  Value
}

const noZeros = math.MaxInt64

// cell returns what is known of the current cell.
func (f *facts) cell() Value {
	switch {
	case f.offset == 0 && f.value != Unknown:
		return f.value
	case f.pointerKnown && f.pointer >= f.zerosFrom:
		return Zero
	}
	return Unknown
}

// remember makes the current cell the one that is remembered.
func (f *facts) remember(v Value) {
	f.offset = 0
	f.value = v
}

// store writes to the current cell. An unknown value does not displace what is
// remembered of another cell.
func (f *facts) store(v Value) {
	if v != Unknown || f.offset == 0 {
		f.remember(v)
	}
	if f.pointerKnown {
		f.zerosFrom = max(f.zerosFrom, f.pointer+1)
	} else {
		f.zerosFrom = noZeros
	}
}

// join returns what holds where two paths meet.
func (f *facts) join(other facts, mask int64) facts {
	if !f.reached {
		return other
	}
	joined := *f
	if !other.pointerKnown || f.pointer != other.pointer {
		joined.pointerKnown = false
		joined.pointer = 0
	}
	if other.zerosFrom > f.zerosFrom {
		joined.zerosFrom = noZeros // the larger number would do, but a loop could raise it for ever
	}
	joined.value = f.value.join(other.value, mask)
	if f.offset != other.offset || joined.value == Unknown && f.value != other.value {
		joined.remember(Unknown)
	}
	return joined
}

// apply updates the facts for an op that is no jump.
func (f *facts) apply(op bytecode.Op, edge bytecode.Edge) {
	switch op.Code {
	case bytecode.Add:
		f.store(f.cell().Plus(op.Value))
	case bytecode.Store:
		f.store(Exactly(op.Value))
	case bytecode.Move:
		f.move(op.Value, edge)
	case bytecode.GoTo:
		f.losePointer()
		if bytecode.InRange(op.Value) {
			f.pointerKnown = true
			f.pointer = op.Value
		}
	case bytecode.Find:
		f.losePointer()
	default:
		if op.Writes() {
			f.store(Unknown)
		}
	}
}

func (f *facts) move(n int64, edge bytecode.Edge) {
	staysOnTape := n > 0 || f.pointerKnown && f.pointer+n >= 0
	if edge == bytecode.EdgeClamps && !staysOnTape {
		f.losePointer()
		return
	}
	f.offset -= n
	if f.pointerKnown {
		f.pointer += n
	}
}

func (f *facts) losePointer() { *f = facts{reached: true, zerosFrom: f.zerosFrom} }

// leavesTape reports whether an op moves from a known cell to one left of cell 0.
func (f *facts) leavesTape(op bytecode.Op) bool {
	onKnownCell := f.pointerKnown && 0 <= f.pointer && f.pointer < math.MaxInt32
	return op.Code == bytecode.Move && onKnownCell && f.pointer < -op.Value
}

// branch returns the facts after a jump, if it is taken and if it is not.
func (f *facts) branch(op bytecode.Op, mask int64) (taken, notTaken facts) {
	if op.Code == bytecode.Jump {
		return *f, facts{}
	}
	zero, nonzero := *f, *f
	zero.remember(Zero)
	switch cell := f.cell(); {
	case cell.IsNonzero(mask):
		zero.reached = false
	case cell == Zero:
		nonzero.reached = false
	default:
		nonzero.remember(Value{kind: nonzeroValue})
	}
	if op.Code == bytecode.JumpIfZero {
		return zero, nonzero
	}
	return nonzero, zero
}
