package native

import (
	"unsafe"

	"esokit/internal/engine/x86"
)

// Registers are what a [Function] is called with. It returns Value and Fuel.
type Registers struct {
	Memory             unsafe.Pointer
	Value, Fuel, Extra int64
}

// The machine registers that hold those. Extra is there only in the prologue.
// Generated code may also use AX, CX, DX, R8 to R15 and four words of stack.
const (
	Memory = x86.DI
	Value  = x86.BX
	Fuel   = x86.SI
	Extra  = x86.DX
)

// A Function is the machine code of an interpreter's program. It can be entered
// at any instruction. It runs until it meets one that it leaves to the
// interpreter, or jumps back with no fuel left. An instruction costs one unit.
type Function struct {
	arena   Arena
	start   uintptr
	entries []entry // for each instruction
}

// An entry is where an instruction's code starts. The code subtracts fuel only at jumps
// and their targets, for all the instructions since the last such point. unpaid is the
// fuel of those before this one, by which [Function.Run] corrects an entry or exit here.
type entry struct {
	at     x86.Label
	unpaid int32
}

// Run starts at the instruction pc, and returns the next one to run.
func (f *Function) Run(pc int, r *Registers) int {
	r.Fuel += int64(f.entries[pc].unpaid)
	pc = call(f.start, f.start+uintptr(f.entries[pc].at), r)
	r.Fuel -= int64(f.entries[pc].unpaid)
	return pc
}

// Free releases the code, which must not be run again.
func (f *Function) Free() { f.arena.Free() }

// A Builder assembles a [Function], one instruction of the program after another.
// The last must be a [Builder.Exit].
type Builder struct {
	x86.Assembler
	entries  []entry
	unpaid   int32 // fuel since the last payment, the current instruction's included
	epilogue x86.Label
	jumps    []jump
	exits    []exit
}

// A jump leads to a later instruction, and is patched when that has its code.
type jump struct {
	from x86.Forward
	to   int32
}

// An exit is a conditional return to the interpreter. Its code goes after the
// program's, off the hot path.
type exit struct {
	from x86.Forward
	pc   int32
	undo func()
}

// Frame writes the prologue, which runs at each entry and must not change CX, and the
// epilogue, which runs at each exit and must not change AX. Call it first.
func (b *Builder) Frame(prologue, epilogue func()) {
	prologue()
	b.JumpTo(x86.CX)
	b.epilogue = b.Here()
	epilogue()
	b.Ret()
}

// Begin starts the next instruction. If a jump leads to it, isTarget must be set.
func (b *Builder) Begin(isTarget bool) {
	if isTarget {
		b.Pay()
	}
	b.entries = append(b.entries, entry{b.Here(), b.unpaid})
	b.unpaid++
}

// Charge makes the current instruction cost more.
func (b *Builder) Charge(fuel int32) { b.unpaid += fuel }

// Pay subtracts the unpaid fuel, without changing the flags. The current
// instruction cannot exit after that.
func (b *Builder) Pay() {
	if b.unpaid > 0 {
		b.Lea(x86.Qword, Fuel, x86.At(Fuel, -b.unpaid))
		b.unpaid = 0
	}
}

func (b *Builder) pc() int32 { return int32(len(b.entries) - 1) }

// leave writes the code that returns pc to the interpreter.
func (b *Builder) leave(pc int32) {
	b.LoadImm(x86.AX, uint32(pc))
	b.JumpBack(x86.Always, b.epilogue)
}

// Exit leaves the current instruction to the interpreter.
func (b *Builder) Exit() { b.leave(b.pc()) }

// ExitIf is Exit under a condition. If the instruction has changed anything by
// then, undo writes the code that changes it back.
func (b *Builder) ExitIf(cond x86.Cond, undo func()) {
	b.exits = append(b.exits, exit{b.Jump(cond), b.pc(), undo})
}

// GoTo ends the current instruction with a jump to another, under a condition.
func (b *Builder) GoTo(cond x86.Cond, target int32) {
	b.Pay()
	if target > b.pc() {
		b.jumps = append(b.jumps, jump{b.Jump(cond), target})
		return
	}
	var over x86.Forward
	if cond != x86.Always {
		over = b.Jump(cond.Not())
	}
	b.Test(x86.Qword, Fuel)
	b.JumpBack(x86.Greater, b.entries[target].at)
	b.leave(target)
	if cond != x86.Always {
		b.Land(over)
	}
}

// Finish places the code in executable memory.
func (b *Builder) Finish() (*Function, error) {
	for _, j := range b.jumps {
		b.Aim(j.from, b.entries[j.to].at)
	}
	for _, e := range b.exits {
		b.Land(e.from)
		if e.undo != nil {
			e.undo()
		}
		b.leave(e.pc)
	}
	f := &Function{entries: b.entries}
	var err error
	f.start, err = f.arena.Place(b.Code)
	if err != nil {
		return nil, err
	}
	return f, nil
}
