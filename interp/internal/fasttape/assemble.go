package fasttape

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/bytecode"
)

// An assembler is the [bytecode.Assembler] that fuses ops into instructions.
type assembler struct {
	program
	jumpsBack []int32 // the instructions that end a loop

	// These describe the last instruction.
	open      bool  // it may take more commands
	size      int64 // the commands in it
	onlyMoves bool  // it has only moved so far
}

func assemble(f *grammar.File) program {
	var a assembler
	end := bytecode.Generate(f, &a)
	return a.finish(end)
}

// assembleBody compiles one round of a "[k]".
func assembleBody(body bytecode.Body) program {
	var a assembler
	a.Reserve(len(body))
	a.Repeat(body, 1, bytecode.Origin{})
	return a.finish(bytecode.Position{Part: 1})
}

// finish returns a program without code if it is too long.
func (a *assembler) finish(end bytecode.Position) program {
	if a.tooLong() {
		return program{}
	}
	a.leaveToSlowPath(end)
	a.findCountingLoops(a.jumpsBack)
	return a.program
}

func (a *assembler) tooLong() bool { return len(a.code) > maxInstructions }

func (a *assembler) Reserve(commands int) {
	size := min(commands, maxInstructions) + 1
	a.code = make([]instruction, 0, size)
	a.starts = make([]bytecode.Position, 0, size)
}

func (a *assembler) Label() int32 {
	a.open = false
	return int32(len(a.code))
}

func (a *assembler) Patch(jump, label int32) { a.code[jump].jump = label }

func (a *assembler) Emit(op bytecode.Op, from bytecode.Origin) (index int32) {
	if a.tooLong() {
		return 0
	}
	at := from.Position
	n := int32(op.Value)
	switch {
	case op.Code == bytecode.Add:
		in := a.instructionFor(at, max(n, -n), true)
		in.add += n
		in.up = in.up || n > 0
		in.down = in.down || n < 0
		a.onlyMoves = false
	case op.Code == bytecode.Move:
		// Only moves in one direction are joined. Then the last one reaches furthest,
		// and one check of the pointer covers them all.
		sameWay := a.onlyMoves && (a.code[len(a.code)-1].move < 0) == (n < 0)
		a.instructionFor(at, max(n, -n), sameWay).move += n
	case op.Code == bytecode.Store && op.Value <= maxCommands:
		a.store(at, n)
	case op.Code == bytecode.JumpIfNonzero:
		a.instructionFor(at, 1, true).jump = op.Target
		a.open = false
		if op.Target != bytecode.Unpatched {
			a.jumpsBack = append(a.jumpsBack, int32(len(a.code)-1))
		}
	default:
		a.leaveToSlowPath(at)
	}
	return int32(len(a.code) - 1)
}

// Repeat fuses a "[k]" that has one round, or repeats just one of "+-<>". The
// slow path starts any other, and [Machine.Repeat] takes its middle rounds.
func (a *assembler) Repeat(body bytecode.Body, rounds int64, from bytecode.Origin) {
	switch size := int64(len(body)); {
	case a.tooLong():
	case rounds == 1:
		for i := range len(body) {
			from.Index = int32(i)
			a.Emit(body.Op(i), from)
		}
	case rounds <= maxCommands/size && isUniform(body):
		op := body.Op(0)
		op.Value *= rounds * size
		a.Emit(op, from)
	default:
		a.leaveToSlowPath(from.Position)
	}
}

// isUniform reports whether a body is one addition or move, over and over.
func isUniform(body bytecode.Body) bool {
	code := body.Op(0).Code
	folds := code == bytecode.Add || code == bytecode.Move
	return folds && strings.Trim(string(body), string(body[:1])) == ""
}

func (a *assembler) store(at bytecode.Position, value int32) {
	in := a.instructionFor(at, 1, a.onlyMoves)
	in.keep = 0
	in.add = value
	a.size += int64(value)
	a.onlyMoves = false
}

// leaveToSlowPath adds an instruction at which the fast path always stops.
func (a *assembler) leaveToSlowPath(at bytecode.Position) {
	a.instructionFor(at, 0, false).move = slowPath
	a.open = false
}

// instructionFor returns the instruction that is to take so many more commands:
// the last one if they may join it and it has room, and else a new one.
func (a *assembler) instructionFor(at bytecode.Position, commands int32, mayJoin bool) *instruction {
	if !a.open || !mayJoin || a.size+int64(commands) > maxCommands {
		a.code = append(a.code, instruction{keep: -1, jump: noJump})
		a.starts = append(a.starts, at)
		a.open = true
		a.size = 0
		a.onlyMoves = true
	}
	a.size += int64(commands)
	return &a.code[len(a.code)-1]
}
