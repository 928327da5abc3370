package bytecode

import "esokit/grammar"

// A Program is a whole program as a list of ops. In it, a row of additions is one
// op, and so is a row of moves in one direction. "[k]" is written out, and a
// jump to len(Ops) ends the program.
type Program struct {
	Model
	Ops []Op
	// Spans has the source of each op. See [Origin].
	Spans []Span
	// Tests is the number of ops that test a value. See [Op].
	Tests int
}

const (
	// maxOps bounds a Program, as a short "[k]" may stand for many commands.
	maxOps = 1 << 22
	// MaxValue bounds what one op of a [Program] adds or moves by, so that the sum
	// of a few such values cannot overflow.
	MaxValue = 1 << 60
)

// InRange reports whether a value is within [MaxValue] of 0.
func InRange(value int64) bool { return uint64(value+MaxValue) <= 2*MaxValue }

// Compile returns nil if the file is not valid, is in pythonf--k, or is too large.
func Compile(f *grammar.File) *Program {
	f, err := f.Normalize()
	if err != nil {
		return nil
	}
	lang, ok := lookup(f.Language())
	if !ok {
		return nil
	}
	b := builder{Program: Program{Model: lang.model}}
	lang.compile(&compiler{out: &b, needsSpans: true}, f)
	for _, jump := range b.halts {
		b.Patch(jump, b.Label())
	}
	if b.tooLarge {
		return nil
	}
	return &b.Program
}

// A builder is the [Assembler] that makes a Program.
type builder struct {
	Program
	joinFrom int     // the first op that a later one may be joined to; no op is joined across a label
	halts    []int32 // the jumps to the end of the program
	tooLarge bool    // once this is set, the builder ignores what it is given
}

// Reserve does nothing: most commands of a large program are joined to others.
func (*builder) Reserve(int) {}

func (b *builder) Label() int32 {
	b.joinFrom = len(b.Ops)
	return int32(len(b.Ops))
}

func (b *builder) Patch(jump, label int32) {
	if !b.tooLarge {
		b.Ops[jump].Target = label
	}
}

func (b *builder) Emit(op Op, from Origin) (index int32) {
	if b.tooLarge {
		return 0
	}
	switch op.Code {
	case Add, Move:
		if joined := b.join(op, from.Span); joined {
			return 0
		}
	case Pause, PrintTime:
		return 0 // these touch neither the memory nor standard output
	case OpenScope:
		b.joinFrom = len(b.Ops) // so that no span holds just one bracket of a pair
		return 0
	case CloseScope:
		b.Stacks = max(b.Stacks, int(op.Value)+1)
	case Halt:
		op = Op{Code: Jump, Target: Unpatched}
		b.halts = append(b.halts, int32(len(b.Ops)))
	case JumpIfZero, JumpIfNonzero, Equals:
		op.Test = int32(b.Tests)
		b.Tests++
	}
	if op.Code == JumpIfNonzero && op.Target != Unpatched {
		if step, counts := countingStep(b.Ops[op.Target:]); counts {
			op.Code, op.Value = CountingLoop, step
		}
	}
	b.Ops = append(b.Ops, op)
	b.Spans = append(b.Spans, from.Span)
	b.tooLarge = len(b.Ops) > maxOps
	return int32(len(b.Ops) - 1)
}

// join adds an Add or a Move to the last op, and reports whether it could.
func (b *builder) join(op Op, span Span) bool {
	last := len(b.Ops) - 1
	if last < b.joinFrom || b.Ops[last].Code != op.Code {
		return false
	}
	// Moves in opposite directions stay apart, since the first may meet the edge.
	if op.Code == Move && (b.Ops[last].Value < 0) != (op.Value < 0) {
		return false
	}
	b.Ops[last].Value += op.Value
	b.Spans[last].End = span.End
	b.tooLarge = !InRange(b.Ops[last].Value)
	return true
}

// countingStep reports whether a body is that of a [CountingLoop], and what a
// round adds to its counter.
func countingStep(body []Op) (step int64, counts bool) {
	var offset int64
	for _, op := range body {
		switch {
		case op.Code == Move:
			offset += op.Value
		case op.Code != Add:
			return 0, false
		case offset == 0:
			step += op.Value
		}
	}
	return step, offset == 0 && (step == 1 || step == -1)
}

func (b *builder) Repeat(body Body, rounds int64, from Origin) {
	size := int64(len(body))
	switch {
	case rounds > MaxValue/size:
		b.tooLarge = true
	case onlyAdds(body):
		for i := range len(body) {
			op := body.Op(i)
			op.Value *= rounds
			b.Emit(op, from)
		}
	case rounds*size > maxOps:
		b.tooLarge = true
	default:
		for round := int64(0); round < rounds && !b.tooLarge; round++ {
			for i := range len(body) {
				b.Emit(body.Op(i), from)
			}
		}
	}
}

func onlyAdds(body Body) bool {
	for i := range len(body) {
		if body.Op(i).Code != Add {
			return false
		}
	}
	return true
}
