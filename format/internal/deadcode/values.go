package deadcode

import "esokit/internal/tape"

// dropByValues follows the values of cells forwards. It drops loops and jumps on a
// cell that is 0, the two ends of a loop that runs once, stores of what a cell
// already holds, and unreachable code:
//
//	,[-].[+.]+[.]>,  becomes  ,[-].+[.]
//
// Dropping these changes no value that the program reaches, so every fact that the
// pass has found still holds afterwards.
func (p *Program) dropByValues() {
	v := valuePass{
		Program:   p,
		values:    tape.Cells[tape.Value]{Rest: tape.Zero},
		reachable: true,
		jumps:     map[int32]int{},
	}
	for _, o := range p.ops {
		if o.Kind == Jump && !o.dead {
			v.jumps[o.N]++
		}
	}
	for i := int32(0); int(i) < len(p.ops); {
		i = v.visit(i)
	}
}

// A valuePass holds what [Program.dropByValues] knows before an op.
type valuePass struct {
	*Program
	values    tape.Cells[tape.Value]
	reachable bool
	entered   []bool        // for each open loop, whether it is sure to run
	jumps     map[int32]int // for each label, the jumps to it that are not dead
}

// visit takes the op at an index, and returns the index of the next one to visit.
func (v *valuePass) visit(i int32) (next int32) {
	o := &v.ops[i]
	cell := v.values.Get(0)
	switch {
	case o.Kind == Label:
		if v.jumps[o.N] > 0 {
			v.values.Forget()
			v.reachable = true
		}
	case o.dead && o.Kind == End:
		v.values.Set(0, tape.Zero)
	case o.dead:
	case o.Kind == End:
		v.leaveLoop(o.N, cell)
	case !v.reachable || o.doesNothing(cell):
		ops := v.extent(i)
		drop(ops)
		if o.Kind == Jump && o.dead {
			v.jumps[o.N]--
		}
		return i + int32(len(ops))
	case o.opensLoop():
		if rounds := v.countedRounds(i, cell); rounds > 0 {
			v.runCounted(i, rounds)
			return o.N + 1
		}
		v.enterLoop(i, cell)
	default:
		v.apply(o, cell)
	}
	return i + 1
}

// doesNothing reports whether an op, or the loop that it opens, has no effect on
// a cell with this value.
func (o *Op) doesNothing(cell tape.Value) bool {
	switch o.Kind {
	case While, Jump:
		return cell == tape.Zero
	case Store:
		return cell == tape.Exactly(int64(o.N))
	}
	return o.addsOrMoves() && o.N == 0
}

// apply updates the values for an op that neither opens nor closes a loop.
func (v *valuePass) apply(o *Op, cell tape.Value) {
	switch o.Kind {
	case Add:
		v.values.Set(0, cell.Plus(int64(o.N)))
	case Move:
		v.values.Pointer += o.N
	case Store:
		v.values.Set(0, tape.Exactly(int64(o.N)))
	case Read, ReadOrKeep:
		v.values.Set(0, tape.Unknown)
	case UnknownMove, Opaque:
		v.values.Forget()
	case Jump:
		v.reachable = !v.isNonzero(cell)
		v.values.Set(0, tape.Zero)
	}
}

// The bits of the smallest cell that wraps, and those of an integer cell.
const (
	byteMask    = 0xFF
	integerMask = -1
)

// isNonzero reports whether a cell is sure not to be 0 at every size of cell, since the
// formatter does not know the dialect.
func (p *Program) isNonzero(cell tape.Value) bool {
	if p.Wraps {
		return cell.IsNonzero(byteMask)
	}
	return cell.IsNonzero(integerMask)
}

// countedRounds returns how often a loop runs, if it is linear and counts down from
// a known value that fits every size of cell. Otherwise it returns 0.
func (v *valuePass) countedRounds(loop int32, cell tape.Value) int64 {
	n, known := cell.Number()
	if !known || n < 1 || n > byteMask {
		return 0
	}
	if round := v.rounds[loop]; round == nil || !round.IsLinear() || round.At(0).Amount != -1 {
		return 0
	}
	return n
}

func (v *valuePass) runCounted(loop int32, rounds int64) {
	for _, c := range v.rounds[loop].Cells() {
		v.values.Set(c.Offset, v.values.Get(c.Offset).Plus(rounds*c.Amount))
	}
}

func (v *valuePass) enterLoop(loop int32, cell tape.Value) {
	o := &v.ops[loop]
	sure := o.Kind == Do || v.isNonzero(cell)
	endsAfterOneRound := o.once || cell == tape.Zero && v.keepsOwnCell(loop)
	if sure && endsAfterOneRound {
		v.unwrap(loop)
	}
	if !o.dead {
		v.entered = append(v.entered, sure)
		v.forgetChanges(loop)
	}
}

// leaveLoop visits the End of a loop. cell is the current cell's value at the end of a round.
func (v *valuePass) leaveLoop(loop int32, cell tape.Value) {
	last := len(v.entered) - 1
	sure := v.entered[last]
	v.entered = v.entered[:last]

	once := v.reachable && cell == tape.Zero
	v.ops[loop].once = once
	if sure && once {
		v.unwrap(loop)
	}
	mayEnd := v.reachable && !v.isNonzero(cell)
	v.reachable = mayEnd || !sure
	v.forgetChanges(loop)
	v.values.Set(0, tape.Zero)
}

// unwrap marks the two ends of a loop dead, unless one of them is fixed.
func (p *Program) unwrap(loop int32) {
	start := &p.ops[loop]
	end := &p.ops[start.N]
	if !start.Fixed && !end.Fixed {
		start.dead = true
		end.dead = true
	}
}

func (p *Program) keepsOwnCell(loop int32) bool {
	round := p.rounds[loop]
	return round != nil && round.At(0).Change == tape.Unchanged
}

// forgetChanges forgets the value of each cell that a loop may change.
func (v *valuePass) forgetChanges(loop int32) {
	round := v.rounds[loop]
	if round == nil {
		v.values.Forget()
		return
	}
	for _, c := range round.Cells() {
		if c.Change != tape.Unchanged {
			v.values.Set(c.Offset, tape.Unknown)
		}
	}
}
