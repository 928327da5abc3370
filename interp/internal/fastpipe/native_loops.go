package fastpipe

import (
	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
	"esokit/interp/internal/tiering"
)

// cell returns the address of a stack's value, and uses r and AX for that.
func (w *nativeWriter) cell(r x86.Reg, stack uint16, depth int32) x86.Operand {
	w.end(r, stack)
	return x86.At(r, -8*(depth+1))
}

// load writes the machine code of [symbol.value], with the result in r. It may use AX.
func (w *nativeWriter) load(r x86.Reg, v symbol) {
	switch v.kind {
	case lengthValue:
		w.Load(x86.Qword, r, w.lengths[v.stack])
	case cellValue:
		w.Load(x86.Qword, r, w.cell(r, v.stack, v.depth))
	default:
		w.LoadImm(r, 0)
	}
	if v.plus != 0 {
		w.DoImm(x86.Add, x86.Qword, x86.R(r), v.plus)
	}
}

// regRounds holds the rounds of a counting loop.
const regRounds = x86.DX

// loop writes the machine code of [countingLoop.run]. Where that declines, the code goes
// on into the loop's body.
func (w *nativeWriter) loop(l *countingLoop) {
	var declines []x86.Forward
	declineIf := func(cond x86.Cond) { declines = append(declines, w.Jump(cond)) }
	w.Pay()
	for _, e := range l.effects {
		if e.reads > 0 {
			w.compareLength(e.stack, e.reads)
			declineIf(x86.Below)
		}
	}
	w.load(regRounds, l.more)
	w.load(x86.CX, l.less)
	w.Do(x86.Sub, x86.Qword, regRounds, x86.R(x86.CX)) // the rounds before the last
	w.DoImm(x86.Cmp, x86.Qword, x86.R(regRounds), maxRounds)
	declineIf(x86.NotBelow)
	for _, e := range l.effects {
		if e.growth < 0 {
			w.MulWide(x86.CX, x86.R(regRounds), e.growth)
			w.Do(x86.Add, x86.Qword, x86.CX, w.lengths[e.stack])
			w.DoImm(x86.Cmp, x86.Qword, x86.R(x86.CX), e.reads)
			declineIf(x86.Less)
		}
		if e.peak > 0 {
			w.MulWide(x86.CX, x86.R(regRounds), max(e.growth, 0))
			w.Do(x86.Add, x86.Qword, x86.CX, w.lengths[e.stack])
			w.DoImm(x86.Add, x86.Qword, x86.R(x86.CX), e.peak)
			w.Do(x86.Cmp, x86.Qword, x86.CX, stackWord(e.stack, sliceCapacity))
			declineIf(x86.Above)
		}
		for depth := range e.adds {
			tiering.TestHuge(w.Builder, w.cell(x86.CX, e.stack, int32(depth)))
			declineIf(x86.Overflow)
		}
	}
	w.DoImm(x86.Add, x86.Qword, x86.R(regRounds), 1)
	for _, e := range l.effects {
		w.apply(e)
	}
	w.LoadImm(native.Value, uint32(l.register))
	w.GoTo(x86.Always, l.next)
	for _, jump := range declines {
		w.Land(jump)
	}
}

// apply writes the effect of all the rounds on one stack.
func (w *nativeWriter) apply(e stackEffect) {
	for depth, add := range e.adds {
		cell := w.cell(x86.CX, e.stack, int32(depth))
		w.MulWide(x86.AX, x86.R(regRounds), add)
		w.DoTo(x86.Add, x86.Qword, cell, x86.AX)
	}
	if e.fills {
		w.fill(e)
	} else if e.growth != 0 {
		w.MulWide(x86.AX, x86.R(regRounds), e.growth)
		w.DoTo(x86.Add, x86.Qword, w.lengths[e.stack], x86.AX)
	}
}

// fill pushes the values of all the rounds. It saves and restores regRounds and
// native.Value, which it needs for itself.
func (w *nativeWriter) fill(e stackEffect) {
	const value, to = native.Value, x86.CX
	w.Push(regRounds)
	w.Push(native.Value)
	w.load(value, e.fill)
	w.end(to, e.stack)
	w.MulWide(regRounds, x86.R(regRounds), e.growth)
	w.DoTo(x86.Add, x86.Qword, w.lengths[e.stack], regRounds)
	w.Load(x86.Qword, x86.AX, x86.R(regRounds))
	again := w.Here()
	w.Store(x86.Qword, x86.Indexed(to, x86.AX, 3, -8), value)
	w.DoImm(x86.Sub, x86.Qword, x86.R(x86.AX), 1)
	w.JumpBack(x86.NotZero, again)
	w.ShiftRight(regRounds, fillsPerStepLog)
	w.Do(x86.Sub, x86.Qword, native.Fuel, x86.R(regRounds))
	w.Pop(native.Value)
	w.Pop(regRounds)
	if e.fill.kind == registerValue {
		for i := range e.growth { // the values of the first round
			w.DoTo(x86.Add, x86.Qword, x86.At(to, 8*i), native.Value)
		}
	}
}
