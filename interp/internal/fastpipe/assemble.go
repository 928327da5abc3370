package fastpipe

import (
	"esokit/grammar"
	"esokit/internal/bytecode"
)

// maxInstructions bounds the memory that the fast path takes.
const maxInstructions = 8 << 20

// An assembler is the [bytecode.Assembler] that fuses ops into instructions.
type assembler struct {
	code program
	// blockStart is the index of the last label. No instructions are fused across it.
	blockStart int
	tooLong    bool // once this is set, the assembler ignores what it is given
	stacks     int  // how many the program needs
	// handedOn says, for each open scope, whether a scope directly inside it may
	// end without emptying its stack.
	handedOn []bool
}

// assemble returns no code if the program is too long.
func assemble(f *grammar.File) (code program, stacks int) {
	a := assembler{stacks: 1, handedOn: []bool{false}}
	end := bytecode.Generate(f, &a)
	if a.tooLong {
		return nil, 0
	}
	return append(a.code, instruction{op: opHalt, index: end.Index}), a.stacks
}

func (a *assembler) Reserve(commands int) {
	a.code = make(program, 0, min(commands, maxInstructions)+8)
}

func (a *assembler) Label() int32 {
	a.blockStart = len(a.code)
	return int32(a.blockStart)
}

func (a *assembler) Patch(jump, label int32) { a.code[jump].n = label }

// Repeat is never called, as Pipe has no "[k]".
func (*assembler) Repeat(bytecode.Body, int64, bytecode.Origin) {}

// opcodes has the instruction for each op that Pipe compiles to.
var opcodes = [...]opcode{
	bytecode.Add:              opAdd,
	bytecode.Store:            opStore,
	bytecode.Jump:             opJump,
	bytecode.JumpIfZero:       opJumpIfZero,
	bytecode.Push:             opPush,
	bytecode.Pop:              opPop,
	bytecode.Length:           opLength,
	bytecode.Equals:           opEquals,
	bytecode.Empty:            opEmpty,
	bytecode.CloseScope:       opEmpty,
	bytecode.PrintNonzeroChar: opPrint,
	bytecode.ReadChar:         opRead,
	bytecode.Halt:             opHalt,
	bytecode.OpenScope:        opNothing,
}

func (a *assembler) Emit(op bytecode.Op, from bytecode.Origin) (index int32) {
	if a.tooLong {
		return 0
	}
	in := instruction{op: opcodes[op.Code], index: from.Index}
	switch op.Code {
	case bytecode.Add, bytecode.Store:
		in.n = int32(op.Value)
	case bytecode.Jump, bytecode.JumpIfZero:
		in.n = op.Target
	case bytecode.Push, bytecode.Pop:
		in.a = uint16(op.Value)
		in.n = 1
	case bytecode.Length, bytecode.Equals, bytecode.Empty:
		in.a = uint16(op.Value)
	case bytecode.OpenScope:
		a.handedOn = append(a.handedOn, false)
		a.stacks = max(a.stacks, len(a.handedOn))
		return 0
	case bytecode.CloseScope:
		mayHoldValues := a.closeScope()
		if !mayHoldValues {
			return 0
		}
		in.a = uint16(op.Value)
	}
	a.code = append(a.code, in).fuse(a.blockStart)
	a.tooLong = len(a.code) > maxInstructions
	return int32(len(a.code) - 1)
}

// closeScope ends the innermost scope, and reports whether the scopes inside it
// may have left values on their stack. Most have not, and it need not be emptied.
func (a *assembler) closeScope() (mayHoldValues bool) {
	depth := len(a.handedOn) - 1
	mayHoldValues = a.handedOn[depth]
	a.handedOn = a.handedOn[:depth]
	// A jump that lands here has skipped the ")", and so the Empty of this scope's stack.
	if a.blockStart == len(a.code) {
		a.handedOn[depth-1] = true
	}
	return mayHoldValues
}
