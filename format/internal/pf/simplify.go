package pf

import (
	"slices"
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/tape"
)

// ringSize is the number of cells. A move past either end comes in at the other.
const ringSize = 32768

// Simplify joins moves and drops what is overwritten, until there is no more.
// Another file may import this one, so it assumes nothing of the memory at the
// start, and keeps what is there at the end.
func (p program) Simplify(minify bool) printer.Program {
	return printer.SimplifyFully(p, func(p program) (program, bool) {
		simpler := p.joinMoves(minify).dropOverwritten(minify)
		return simpler, len(simpler) < len(p)
	})
}

// dropOverwritten drops a store if another store or a "!" overwrites it before
// the memory is written out. It drops a move if a "," sets the pointer before any use:
//
//	^1
//	>2       becomes  ,5
//	,5                !
//	!
func (p program) dropOverwritten(minify bool) program {
	off := p.offLines()
	dead := make([]bool, len(p))
	// These say what the later lines do, since the lines are read backwards.
	var unread tape.Cells[bool]
	pointerUnread := false // a "," sets the pointer before anything uses it
	for i, line := range slices.Backward(p) {
		in := line.Instruction
		mayDrop := minify || !off[i]
		switch {
		case in != nil && (in.Op == 0 || in.Op == '_'):
		case in == nil || strings.IndexByte("^<>,!", in.Op) < 0:
			unread.Forget()
			pointerUnread = false
		case in.Op == '^':
			dead[i] = mayDrop && unread.Get(0)
			unread.Set(0, true)
			pointerUnread = pointerUnread && dead[i]
		case in.Op == '!':
			dead[i] = mayDrop && unread.Rest && (minify || !hasComment(*in))
			unread = tape.Cells[bool]{Rest: true}
		case in.Op == ',':
			dead[i] = mayDrop && pointerUnread
			pointerUnread = true
			unread = tape.Cells[bool]{Rest: unread.Rest}
		default:
			dead[i] = mayDrop && pointerUnread
			unread.Pointer = int32((int64(unread.Pointer) - distance(in) + ringSize) % ringSize)
		}
	}
	var kept program
	for i, line := range p {
		if !dead[i] {
			kept = append(kept, line)
		}
	}
	return kept
}

// joinMoves adds up the moves on consecutive lines, and drops the lines that
// do nothing:
//
//	>5
//	<2       becomes  >3
//	~(_a):0
func (p program) joinMoves(minify bool) program {
	var kept program
	off := p.offLines()
	afterMove := false // the last line kept is a move that may be changed
	for i, line := range p {
		mayChange := minify || !off[i]
		if mayChange && isUseless(line, minify) {
			continue
		}
		in := line.Instruction
		isMove := in != nil && (in.Op == '>' || in.Op == '<')
		if !isMove || !mayChange {
			kept = append(kept, line)
			afterMove = false
			continue
		}
		sum := distance(in)
		if afterMove {
			sum = (sum + distance(kept[len(kept)-1].Instruction)) % ringSize
			kept = kept[:len(kept)-1]
			in = moveBy(sum)
		}
		afterMove = sum != 0
		if afterMove {
			kept = append(kept, grammar.PFLine{Instruction: in})
		}
	}
	return kept
}

// isUseless reports whether a line runs nothing, and holds no comment that is kept.
func isUseless(line grammar.PFLine, minify bool) bool {
	switch loop := line.Loop; {
	case loop == nil:
		return minify && line.Instruction.Op == 0
	case minify:
		return loop.Count.N == 0 || !slices.ContainsFunc(loop.Body, isCommand)
	default:
		return loop.Count.N == 0 && !slices.ContainsFunc(loop.Body, hasComment)
	}
}

func isCommand(in grammar.PFInstruction) bool { return in.Op != 0 }

func hasComment(in grammar.PFInstruction) bool {
	switch in.Op {
	case 0:
		return printer.Trim(in.Text) != ""
	case '!', '/', '\\':
		return len(printer.Trim(in.Text)) > 1
	}
	return false
}

// distance returns how far right a move goes.
func distance(move *grammar.PFInstruction) int64 {
	if move.Op == '<' {
		return -(move.N % ringSize)
	}
	return move.N % ringSize
}

func moveBy(distance int64) *grammar.PFInstruction {
	if distance < 0 {
		return &grammar.PFInstruction{Text: "<", Op: '<', N: -distance}
	}
	return &grammar.PFInstruction{Text: ">", Op: '>', N: distance}
}
