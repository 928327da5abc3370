package fasttape

import (
	"unsafe"

	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
	"esokit/interp/internal/tiering"
)

// This file is [program.run] in machine code. native.Memory is the address of
// the tape, and native.Value the index of the current cell.

const regTapeLength = x86.R8

// tapeCell returns the address of the cell at an offset from the pointer.
func tapeCell(offset int32) x86.Operand { return x86.Indexed(native.Memory, native.Value, 3, 8*offset) }

// RunNative implements [tiering.Path].
func (m *Machine) RunNative(code *native.Function, budget int64) (steps int64) {
	r := native.Registers{Memory: unsafe.Pointer(unsafe.SliceData(m.Tape)), Value: int64(m.Pointer), Fuel: budget, Extra: int64(len(m.Tape))}
	m.pc = code.Run(m.pc, &r)
	m.Pointer = int(r.Value)
	return budget - r.Fuel
}

// Assemble implements [tiering.Path].
func (m *Machine) Assemble(b *native.Builder) {
	isTarget := make([]bool, len(m.program.code))
	for _, in := range m.program.code {
		if in.jump != noJump {
			isTarget[in.jump] = true
		}
	}
	b.Frame(func() { b.Load(x86.Qword, regTapeLength, x86.R(native.Extra)) }, func() {})
	for pc, in := range m.program.code {
		b.Begin(isTarget[pc])
		if in.move == slowPath {
			b.Exit()
			continue
		}
		setsFlags := in.assemble(b)
		if in.jump == noJump {
			continue
		}
		if !setsFlags {
			b.DoImm(x86.Cmp, x86.Qword, tapeCell(0), 0)
		}
		if in.loop == 0 {
			b.GoTo(x86.NotZero, in.jump)
			continue
		}
		b.Pay()
		ended := b.Jump(x86.Zero)
		m.program.loops[in.loop-1].assemble(b)
		b.DoImm(x86.Cmp, x86.Qword, tapeCell(0), 0)
		b.GoTo(x86.NotZero, in.jump)
		b.Land(ended)
	}
}

// assemble writes the move and the change, and reports whether the flags then say
// if the cell is 0.
func (in instruction) assemble(b *native.Builder) (setsFlags bool) {
	moveBack := func() { b.DoImm(x86.Sub, x86.Qword, x86.R(native.Value), in.move) }
	if in.move != 0 {
		b.DoImm(x86.Add, x86.Qword, x86.R(native.Value), in.move)
		b.Do(x86.Cmp, x86.Qword, native.Value, x86.R(regTapeLength))
		b.ExitIf(x86.NotBelow, moveBack)
	}
	switch {
	case in.keep == 0:
		b.StoreImm(x86.Qword, tapeCell(0), in.add)
	case in.up && in.down:
		b.Load(x86.Qword, x86.AX, tapeCell(0))
		b.DoImm(x86.Add, x86.Qword, x86.R(x86.AX), in.add)
		tiering.TestHuge(b, x86.R(x86.AX))
		b.ExitIf(x86.Overflow, moveBack)
		if in.add != 0 {
			b.Store(x86.Qword, tapeCell(0), x86.AX)
		}
		return true
	case in.add != 0:
		b.DoImm(x86.Add, x86.Qword, tapeCell(0), in.add)
		b.ExitIf(x86.Overflow, func() {
			b.DoImm(x86.Sub, x86.Qword, tapeCell(0), in.add)
			moveBack()
		})
		return true
	}
	return false
}

// assemble writes the machine code of [countingLoop.run].
func (l *countingLoop) assemble(b *native.Builder) {
	const rounds = x86.AX
	var declines []x86.Forward
	b.LoadImm(rounds, 0)
	if l.step < 0 {
		b.Do(x86.Add, x86.Qword, rounds, tapeCell(0))
	} else {
		b.Do(x86.Sub, x86.Qword, rounds, tapeCell(0))
	}
	declines = append(declines, b.Jump(x86.Less))
	for _, offset := range [...]int32{l.low, l.high} {
		if offset != 0 {
			b.Lea(x86.Qword, x86.CX, x86.At(native.Value, offset))
			b.Do(x86.Cmp, x86.Qword, x86.CX, x86.R(regTapeLength))
			declines = append(declines, b.Jump(x86.NotBelow))
		}
	}
	for _, c := range l.cells {
		tiering.TestHuge(b, tapeCell(c.offset))
		declines = append(declines, b.Jump(x86.Overflow))
	}
	b.LoadWide(x86.CX, l.maxCount)
	b.Do(x86.Cmp, x86.Qword, rounds, x86.R(x86.CX))
	b.MoveIf(x86.Above, x86.Qword, rounds, x86.R(x86.CX))
	if size := max(l.step, -l.step); size > 1 {
		b.LoadImm(x86.DX, 0)
		b.LoadImm(x86.CX, uint32(size))
		b.DivWide(x86.R(x86.CX))
	}
	for _, c := range l.cells {
		b.MulWide(x86.CX, x86.R(rounds), c.add)
		b.DoTo(x86.Add, x86.Qword, tapeCell(c.offset), x86.CX)
	}
	for _, jump := range declines {
		b.Land(jump)
	}
}
