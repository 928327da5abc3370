package fastpipe

import (
	"cmp"
	"slices"
	"unsafe"

	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
	"esokit/interp/internal/stacks"
)

// This file is [Machine.RunPortable] in machine code. native.Memory is the address of
// the stacks, and native.Value is Pipe's register. The code changes the length of a
// stack's slice in place. The lengths of the stacks used most stay in lengthRegs.

var lengthRegs = [...]x86.Reg{x86.R8, x86.R9, x86.R10, x86.R11, x86.R12, x86.R13, x86.R14, x86.R15}

const (
	// maxNativeStacks bounds the programs that are compiled to machine code.
	maxNativeStacks = 256
	// maxUnrolled is the most values that one instruction moves without a loop.
	maxUnrolled = 32
)

// The offsets of the words of a slice.
const sliceData, sliceLength, sliceCapacity = 0, 8, 16

// stackWord returns the address of a word of a stack's slice.
func stackWord(number uint16, word int32) x86.Operand {
	const stackSize = int32(unsafe.Sizeof(stacks.Stack{}))
	const values = int32(unsafe.Offsetof(stacks.Stack{}.Values))
	return x86.At(native.Memory, int32(number)*stackSize+values+word)
}

// RunNative implements [tiering.Path].
func (m *Machine) RunNative(code *native.Function, budget int64) (steps int64) {
	r := native.Registers{Memory: unsafe.Pointer(unsafe.SliceData(m.stacks.All)), Value: m.register, Fuel: budget}
	m.pc = code.Run(m.pc, &r)
	m.register = r.Value
	return budget - r.Fuel
}

// A nativeWriter writes instructions as machine code.
type nativeWriter struct {
	*native.Builder
	lengths []x86.Operand // where the length of each stack is kept
}

// Assemble implements [tiering.Path].
func (m *Machine) Assemble(b *native.Builder) {
	w := nativeWriter{Builder: b}
	for stack := range uint16(len(m.stacks.All)) {
		w.lengths = append(w.lengths, stackWord(stack, sliceLength))
	}
	busiest := m.busiestStacks(len(lengthRegs))
	for i, stack := range busiest {
		w.lengths[stack] = x86.R(lengthRegs[i])
	}
	loadLengths := func() {
		for i, stack := range busiest {
			b.Load(x86.Qword, lengthRegs[i], stackWord(stack, sliceLength))
		}
	}
	storeLengths := func() {
		for i, stack := range busiest {
			b.Store(x86.Qword, stackWord(stack, sliceLength), lengthRegs[i])
		}
	}
	b.Frame(loadLengths, storeLengths)

	isTarget := m.jumpTargets()
	for pc, in := range m.code {
		b.Begin(isTarget[pc])
		if in.op == opCount {
			w.loop(&m.loops[in.n])
		} else {
			w.instruction(in)
		}
	}
}

// busiestStacks returns the n stacks that the most instructions name.
func (m *Machine) busiestStacks(n int) []uint16 {
	uses := make([]int, len(m.stacks.All))
	for _, in := range m.code {
		uses[in.a]++
		if in.op == opShift {
			uses[in.b]++
		}
	}
	numbers := make([]uint16, len(uses))
	for i := range numbers {
		numbers[i] = uint16(i)
	}
	slices.SortStableFunc(numbers, func(x, y uint16) int { return cmp.Compare(uses[y], uses[x]) })
	return numbers[:min(n, len(numbers))]
}

// jumpTargets marks the instructions at which a jump lands or a counting loop ends.
func (m *Machine) jumpTargets() []bool {
	isTarget := make([]bool, len(m.code))
	for _, in := range m.code {
		if in.op.jumps() {
			isTarget[in.n] = true
		} else if in.op == opCount {
			isTarget[m.loops[in.n].next] = true
		}
	}
	return isTarget
}

// end puts in the register r the address just past a stack's top. It may use AX.
func (w *nativeWriter) end(r x86.Reg, stack uint16) {
	length, inRegister := w.lengths[stack].Reg()
	if !inRegister {
		length = x86.AX
		w.Load(x86.Qword, length, w.lengths[stack])
	}
	w.Load(x86.Qword, r, stackWord(stack, sliceData))
	w.Lea(x86.Qword, r, x86.Indexed(r, length, 3, 0))
}

func (w *nativeWriter) resize(stack uint16, by int32) {
	w.DoImm(x86.Add, x86.Qword, w.lengths[stack], by)
}

func (w *nativeWriter) compareLength(stack uint16, n int32) {
	w.DoImm(x86.Cmp, x86.Qword, w.lengths[stack], n)
}

func (w *nativeWriter) exitUnlessSpare(stack uint16, n int32) {
	w.Load(x86.Qword, x86.AX, stackWord(stack, sliceCapacity))
	w.Do(x86.Sub, x86.Qword, x86.AX, w.lengths[stack])
	w.DoImm(x86.Cmp, x86.Qword, x86.R(x86.AX), n)
	w.ExitIf(x86.Below, nil)
}

func (w *nativeWriter) instruction(in instruction) {
	register := x86.R(native.Value)
	switch in.op {
	case opStore:
		w.LoadImm(native.Value, uint32(in.n))
	case opAdd:
		w.DoImm(x86.Add, x86.Qword, register, in.n)
		w.ExitIf(x86.Overflow, func() { w.DoImm(x86.Sub, x86.Qword, register, in.n) })
	case opPush, opShift:
		w.move(in)
	case opPop:
		w.pop(in)
	case opLength:
		w.Load(x86.Qword, native.Value, w.lengths[in.a])
	case opEquals:
		w.LoadImm(x86.DX, 0)
		w.compareLength(in.a, 0)
		empty := w.Jump(x86.Zero)
		w.end(x86.CX, in.a)
		w.Do(x86.Cmp, x86.Qword, native.Value, x86.At(x86.CX, -8))
		w.SetIf(x86.Zero, x86.DX)
		w.Land(empty)
		w.Load(x86.Qword, native.Value, x86.R(x86.DX))
	case opEmpty:
		w.StoreImm(x86.Qword, w.lengths[in.a], 0)
	case opJump:
		w.GoTo(x86.Always, in.n)
	case opJumpIfZero:
		w.Test(x86.Qword, native.Value)
		w.GoTo(x86.Zero, in.n)
	case opJumpIfNonzero:
		w.Test(x86.Qword, native.Value)
		w.GoTo(x86.NotZero, in.n)
	default:
		w.Exit()
	}
}

// pop writes an opPop. It takes no jump unless the stack has too few values.
func (w *nativeWriter) pop(in instruction) {
	const rest, values = x86.DX, x86.CX
	w.LoadImm(native.Value, 0)
	w.Load(x86.Qword, rest, w.lengths[in.a])
	w.DoImm(x86.Sub, x86.Qword, x86.R(rest), in.n)
	w.MoveIf(x86.Below, x86.Qword, rest, x86.R(native.Value))
	w.Store(x86.Qword, w.lengths[in.a], rest)
	tooFew := w.Jump(x86.Below)
	w.Load(x86.Qword, values, stackWord(in.a, sliceData))
	w.Load(x86.Qword, native.Value, x86.Indexed(values, rest, 3, 0))
	w.Land(tooFew)
}

// move writes an opPush or an opShift.
func (w *nativeWriter) move(in instruction) {
	const to, from, left = x86.CX, x86.DX, x86.AX
	shifts := in.op == opShift
	extraSteps := in.n / pushesPerStep
	w.exitUnlessSpare(in.a, in.n)
	if shifts {
		w.compareLength(in.b, in.n)
		w.ExitIf(x86.Below, nil)
		w.end(from, in.b)
		w.resize(in.b, -in.n)
		extraSteps = in.n / shiftsPerStep
	}
	w.end(to, in.a)
	w.resize(in.a, in.n)
	w.Charge(extraSteps)
	unrolled := func(n int32) {
		for i := range n {
			w.Store(x86.Qword, x86.At(to, 8*i), native.Value)
			if shifts {
				w.Load(x86.Qword, native.Value, x86.At(from, -8*(i+1)))
			}
		}
	}
	if in.n > maxUnrolled {
		w.LoadImm(left, uint32(in.n/maxUnrolled))
		again := w.Here()
		unrolled(maxUnrolled)
		w.DoImm(x86.Add, x86.Qword, x86.R(to), 8*maxUnrolled)
		w.DoImm(x86.Sub, x86.Qword, x86.R(from), 8*maxUnrolled)
		w.DoImm(x86.Sub, x86.Qword, x86.R(left), 1)
		w.JumpBack(x86.NotZero, again)
		in.n %= maxUnrolled
	}
	unrolled(in.n)
}
