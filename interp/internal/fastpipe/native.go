package fastpipe

import (
	"cmp"
	"slices"
	"unsafe"

	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
	"esokit/interp/internal/jit"
	"esokit/interp/internal/stacks"
)

// This file is pipe.RunPortable in machine code. native.Memory is the address of
// the stacks, and native.Value is Pipe's register. The code changes the length of a
// stack's slice in place, and keeps it in a register for the stacks used most.

var lengthRegs = [...]x86.Reg{x86.R8, x86.R9, x86.R10, x86.R11, x86.R12, x86.R13, x86.R14, x86.R15}

const (
	// maxNativeStacks bounds the programs that are compiled to machine code.
	maxNativeStacks = 256
	// maxUnrolled is the most values that one instruction moves without a loop.
	maxUnrolled = 32
)

// The words of a slice.
const sliceData, sliceLength, sliceCapacity = 0, 8, 16

func stackWord(number uint16, word int32) x86.Operand {
	return x86.At(native.Memory, int32(number)*int32(unsafe.Sizeof(stacks.Stack{}))+int32(unsafe.Offsetof(stacks.Stack{}.Values))+word)
}

func (m *Machine) RunNative(code *native.Function, budget int64) (steps int64) {
	r := native.Registers{Memory: unsafe.Pointer(unsafe.SliceData(m.stacks.All)), Value: m.register, Fuel: budget}
	m.pc = code.Run(m.pc, &r)
	m.register = r.Value
	return budget - r.Fuel
}

type pipeAssembler struct {
	*native.Builder
	lengths []x86.Operand // of each stack
}

func (m *Machine) Assemble(b *native.Builder) {
	isTarget, uses := make([]bool, len(m.code)), make([]int, len(m.stacks.All))
	for _, in := range m.code {
		switch {
		case in.op.jumps():
			isTarget[in.n] = true
		case in.op == opCount:
			isTarget[m.loops[in.n].next] = true
		case in.op == opShift:
			uses[in.b]++
		}
		uses[in.a]++
	}
	a := pipeAssembler{Builder: b}
	var numbers []uint16
	for n := range uint16(len(m.stacks.All)) {
		numbers, a.lengths = append(numbers, n), append(a.lengths, stackWord(n, sliceLength))
	}
	slices.SortStableFunc(numbers, func(x, y uint16) int { return cmp.Compare(uses[y], uses[x]) })
	numbers = numbers[:min(len(numbers), len(lengthRegs))]
	b.Frame(func() {
		for i, n := range numbers {
			a.lengths[n] = x86.R(lengthRegs[i])
			b.Load(x86.Qword, lengthRegs[i], stackWord(n, sliceLength))
		}
	}, func() {
		for i, n := range numbers {
			b.Store(x86.Qword, stackWord(n, sliceLength), lengthRegs[i])
		}
	})
	for pc, in := range m.code {
		b.Begin(isTarget[pc])
		if in.op == opCount {
			a.loop(&m.loops[in.n])
		} else {
			a.instruction(in)
		}
	}
}

// end puts in r the address just past a stack's top. It may use AX.
func (a *pipeAssembler) end(r x86.Reg, stack uint16) {
	length, inRegister := a.lengths[stack].Reg()
	if !inRegister {
		length = x86.AX
		a.Load(x86.Qword, length, a.lengths[stack])
	}
	a.Load(x86.Qword, r, stackWord(stack, sliceData))
	a.Lea(x86.Qword, r, x86.Indexed(r, length, 3, 0))
}

func (a *pipeAssembler) resize(stack uint16, by int32) {
	a.DoImm(x86.Add, x86.Qword, a.lengths[stack], by)
}

func (a *pipeAssembler) compareLength(stack uint16, n int32) {
	a.DoImm(x86.Cmp, x86.Qword, a.lengths[stack], n)
}

func (a *pipeAssembler) exitUnlessSpare(stack uint16, n int32) {
	a.Load(x86.Qword, x86.AX, stackWord(stack, sliceCapacity))
	a.Do(x86.Sub, x86.Qword, x86.AX, a.lengths[stack])
	a.DoImm(x86.Cmp, x86.Qword, x86.R(x86.AX), n)
	a.ExitIf(x86.Below, nil)
}

func (a *pipeAssembler) instruction(in pipeInstruction) {
	switch register := x86.R(native.Value); in.op {
	case opSet:
		a.LoadImm(native.Value, uint32(in.n))
	case opAdd:
		a.DoImm(x86.Add, x86.Qword, register, in.n)
		a.ExitIf(x86.Overflow, func() { a.DoImm(x86.Sub, x86.Qword, register, in.n) })
	case opPush, opShift:
		a.move(in)
	case opPop:
		a.LoadImm(native.Value, 0)
		a.DoImm(x86.Sub, x86.Qword, a.lengths[in.a], in.n)
		enough := a.Jump(x86.NotBelow)
		a.StoreImm(x86.Qword, a.lengths[in.a], 0)
		done := a.Jump(x86.Always)
		a.Land(enough)
		a.end(x86.CX, in.a)
		a.Load(x86.Qword, native.Value, x86.At(x86.CX, 0))
		a.Land(done)
	case opLength:
		a.Load(x86.Qword, native.Value, a.lengths[in.a])
	case opEqual:
		a.LoadImm(x86.DX, 0)
		a.compareLength(in.a, 0)
		empty := a.Jump(x86.Zero)
		a.end(x86.CX, in.a)
		a.Do(x86.Cmp, x86.Qword, native.Value, x86.At(x86.CX, -8))
		a.SetIf(x86.Zero, x86.DX)
		a.Land(empty)
		a.Load(x86.Qword, native.Value, x86.R(x86.DX))
	case opEmpty:
		a.StoreImm(x86.Qword, a.lengths[in.a], 0)
	case opJump:
		a.GoTo(x86.Always, in.n)
	case opJumpIfZero:
		a.Test(x86.Qword, native.Value)
		a.GoTo(x86.Zero, in.n)
	case opJumpIfNonzero:
		a.Test(x86.Qword, native.Value)
		a.GoTo(x86.NotZero, in.n)
	default:
		a.Exit()
	}
}

// move writes an opPush or an opShift.
func (a *pipeAssembler) move(in pipeInstruction) {
	const to, from, left = x86.CX, x86.DX, x86.AX
	shifts, weight := in.op == opShift, in.n/pushesPerStep
	a.exitUnlessSpare(in.a, in.n)
	if shifts {
		a.compareLength(in.b, in.n)
		a.ExitIf(x86.Below, nil)
		a.end(from, in.b)
		a.resize(in.b, -in.n)
		weight = in.n / shiftsPerStep
	}
	a.end(to, in.a)
	a.resize(in.a, in.n)
	a.Charge(weight)
	unrolled := func(n int32) {
		for i := range n {
			a.Store(x86.Qword, x86.At(to, 8*i), native.Value)
			if shifts {
				a.Load(x86.Qword, native.Value, x86.At(from, -8*(i+1)))
			}
		}
	}
	if in.n > maxUnrolled {
		a.LoadImm(left, uint32(in.n/maxUnrolled))
		again := a.Here()
		unrolled(maxUnrolled)
		a.DoImm(x86.Add, x86.Qword, x86.R(to), 8*maxUnrolled)
		a.DoImm(x86.Sub, x86.Qword, x86.R(from), 8*maxUnrolled)
		a.DoImm(x86.Sub, x86.Qword, x86.R(left), 1)
		a.JumpBack(x86.NotZero, again)
		in.n %= maxUnrolled
	}
	unrolled(in.n)
}

// cell returns the address of a stack's value, and uses r and AX for that.
func (a *pipeAssembler) cell(r x86.Reg, stack uint16, depth int32) x86.Operand {
	a.end(r, stack)
	return x86.At(r, -8*(depth+1))
}

// load is [pipeValue.value]. It may use AX.
func (a *pipeAssembler) load(r x86.Reg, v pipeValue) {
	switch v.kind {
	case lengthValue:
		a.Load(x86.Qword, r, a.lengths[v.stack])
	case cellValue:
		a.Load(x86.Qword, r, a.cell(r, v.stack, v.depth))
	default:
		a.LoadImm(r, 0)
	}
	if v.plus != 0 {
		a.DoImm(x86.Add, x86.Qword, x86.R(r), v.plus)
	}
}

// regRounds holds the rounds of a counting loop.
const regRounds = x86.DX

// loop writes [pipeLoop.run]. Where that declines, it goes on into the body.
func (a *pipeAssembler) loop(l *pipeLoop) {
	var declines []x86.Forward
	declineIf := func(cond x86.Cond) { declines = append(declines, a.Jump(cond)) }
	a.Pay()
	for _, e := range l.effects {
		if e.reads > 0 {
			a.compareLength(e.stack, e.reads)
			declineIf(x86.Below)
		}
	}
	a.load(regRounds, l.more)
	a.load(x86.CX, l.less)
	a.Do(x86.Sub, x86.Qword, regRounds, x86.R(x86.CX)) // the checks leave out the last round
	a.DoImm(x86.Cmp, x86.Qword, x86.R(regRounds), maxPipeRounds)
	declineIf(x86.NotBelow)
	for _, e := range l.effects {
		if e.growth < 0 {
			a.MulWide(x86.CX, x86.R(regRounds), e.growth)
			a.Do(x86.Add, x86.Qword, x86.CX, a.lengths[e.stack])
			a.DoImm(x86.Cmp, x86.Qword, x86.R(x86.CX), e.reads)
			declineIf(x86.Less)
		}
		if e.peak > 0 {
			a.MulWide(x86.CX, x86.R(regRounds), max(e.growth, 0))
			a.Do(x86.Add, x86.Qword, x86.CX, a.lengths[e.stack])
			a.DoImm(x86.Add, x86.Qword, x86.R(x86.CX), e.peak)
			a.Do(x86.Cmp, x86.Qword, x86.CX, stackWord(e.stack, sliceCapacity))
			declineIf(x86.Above)
		}
		for depth := range e.adds {
			jit.TestHuge(a.Builder, a.cell(x86.CX, e.stack, int32(depth)))
			declineIf(x86.Overflow)
		}
	}
	a.DoImm(x86.Add, x86.Qword, x86.R(regRounds), 1)
	for _, e := range l.effects {
		a.apply(e)
	}
	a.LoadImm(native.Value, uint32(l.register))
	a.GoTo(x86.Always, l.next)
	for _, jump := range declines {
		a.Land(jump)
	}
}

// apply writes the effect of all the rounds on one stack.
func (a *pipeAssembler) apply(e stackEffect) {
	for depth, add := range e.adds {
		cell := a.cell(x86.CX, e.stack, int32(depth))
		a.MulWide(x86.AX, x86.R(regRounds), add)
		a.DoTo(x86.Add, x86.Qword, cell, x86.AX)
	}
	if e.fills {
		a.fill(e)
	} else if e.growth != 0 {
		a.MulWide(x86.AX, x86.R(regRounds), e.growth)
		a.DoTo(x86.Add, x86.Qword, a.lengths[e.stack], x86.AX)
	}
}

// fill pushes the values of all the rounds. It borrows two registers.
func (a *pipeAssembler) fill(e stackEffect) {
	const value, to = native.Value, x86.CX
	a.Push(regRounds)
	a.Push(native.Value)
	a.load(value, e.fill)
	a.end(to, e.stack)
	a.MulWide(regRounds, x86.R(regRounds), e.growth)
	a.DoTo(x86.Add, x86.Qword, a.lengths[e.stack], regRounds)
	a.Load(x86.Qword, x86.AX, x86.R(regRounds))
	again := a.Here()
	a.Store(x86.Qword, x86.Indexed(to, x86.AX, 3, -8), value)
	a.DoImm(x86.Sub, x86.Qword, x86.R(x86.AX), 1)
	a.JumpBack(x86.NotZero, again)
	a.ShiftRight(regRounds, fillsPerStepLog)
	a.Do(x86.Sub, x86.Qword, native.Fuel, x86.R(regRounds))
	a.Pop(native.Value)
	a.Pop(regRounds)
	for i := int32(0); e.fill.kind == registerValue && i < e.growth; i++ {
		a.DoTo(x86.Add, x86.Qword, x86.At(to, 8*i), native.Value)
	}
}
