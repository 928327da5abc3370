package interp

import (
	"math"
	"slices"
	"strings"

	"esokit/grammar"
)

// runFast runs up to budget steps, and stops at a command that needs the slow
// path.
func (m *integers) runFast(budget int64) (steps int64) {
	if m.round > 0 {
		if m.at.index > 0 {
			return 0
		}
		return m.repeat(&m.pieces[m.at.piece], budget)
	}
	if pc, ok := m.fast.entry(m.at); ok {
		m.fast.stopped = pc
		steps = m.jit.run(m, budget)
		m.at = m.fast.places[m.fast.stopped]
		m.skipNoOps()
	}
	return steps
}

func (m *integers) runPortable(budget int64) (steps int64) {
	_, m.p, steps = m.fast.run(m.fast.stopped, m.tape, m.p, budget)
	return steps
}

// repeat takes the rounds of a piece that lie between its first and its last.
func (m *integers) repeat(pc *piece, budget int64) (steps int64) {
	const worthCompiling = 32 // rounds
	if m.round == 1 && strings.Trim(pc.commands, "+-r") == "" {
		m.skipRounds(pc)
	}
	if pc.rounds < worthCompiling {
		return 0
	}
	if m.bodyOf != pc.commands {
		m.body, m.bodyOf = compileFused([]piece{{commands: pc.commands, rounds: 1}}), pc.commands
	}
	for end := len(m.body.code) - 1; end > 0 && m.round < pc.rounds-1 && steps < budget; m.round++ {
		stop, p, taken := m.body.run(0, m.tape, m.p, int64(end))
		m.p, steps = p, steps+taken
		if stop < end {
			m.at.index = m.body.places[stop].index
			break
		}
	}
	return steps
}

// skipRounds takes at once the rounds of a piece that only changes the current
// cell. It leaves any that would come close to an overflow.
func (m *integers) skipRounds(pc *piece) {
	rounds := uint64(pc.rounds - m.round - 1)
	net := int64(strings.Count(pc.commands, "+") - strings.Count(pc.commands, "-"))
	if net != 0 && !strings.Contains(pc.commands, "r") {
		cell := &m.tape[m.p]
		room := math.MaxInt64 - uint64(*cell)
		if net < 0 {
			room = math.MaxUint64 - room
		}
		room -= min(room, uint64(len(pc.commands)))
		rounds = min(rounds, room/uint64(max(net, -net)))
		*cell += net * int64(rounds)
	}
	m.round += int64(rounds)
}

// A fusedOp is the only instruction of the fast path. It moves the pointer,
// changes the cell, and may jump if the cell is not 0:
//
//	>>>r++[j,7]    is    fusedOp{move: 3, keep: 0, add: 2, jump: ...}
//
// A fusedOp that would leave the tape or come near an overflow does nothing, and
// the slow path runs its commands instead. So only the slow path reports errors,
// and it knows their exact position.
type fusedOp struct {
	move int32
	add  int32
	jump int32 // the index of a fusedOp, or noJump
	loop int32 // if the jump closes a counting loop, its number from 1
	keep int8  // a mask for the old value: 0 or -1
	// up and down say that it stands for a "+" and a "-". With both, the cell may
	// overflow on the way to a result that fits.
	up, down bool
}

const (
	noJump = -1
	// slowPath is the move of an instruction that stands for any other command. It
	// is always off the tape, so the fast path stops there.
	slowPath = math.MinInt32
	// maxFusedCommands bounds the commands in a fusedOp, so that its sums fit.
	maxFusedCommands = 1 << 30
	// maxFusedOps bounds the fast path's memory. A longer program uses only the
	// slow path.
	maxFusedOps = 4 << 20
)

// fusedProgram is a compiled program. Its last instruction moves by slowPath.
type fusedProgram struct {
	code    []fusedOp
	loops   []fusedLoop
	places  []place // where each fusedOp starts
	first   []int32 // for each piece, the first fusedOp that starts in or after it
	stopped int     // the fusedOp at which run last stopped
}

// run runs instructions from pc on, until one needs the slow path, or jumps back
// after the budget is spent.
func (s *fusedProgram) run(pc int, tape []int64, p int, budget int64) (nextPC, nextP int, steps int64) {
	left := budget
	for more := true; more; {
		pc, p, left, more = runFused(s.code, pc, tape, p, left)
		if more {
			if in := &s.code[pc-1]; !s.loops[in.loop-1].skip(tape, p) {
				pc, more = int(in.jump), left > 0
			}
		}
	}
	s.stopped = pc
	return pc, p, budget - left
}

// runFused also stops, with repeats set, after the end of a counting loop that is
// to go round again. It makes no calls, so its variables stay in registers.
func runFused(code []fusedOp, pc int, tape []int64, p int, left int64) (nextPC, nextP int, stillLeft int64, repeats bool) {
	for {
		in := &code[pc]
		q := p + int(in.move)
		if uint(q) >= uint(len(tape)) {
			return pc, p, left, false
		}
		value := tape[q]&int64(in.keep) + int64(in.add)
		if isHuge(value) && in.mayOverflow(value) {
			return pc, p, left, false
		}
		tape[q], p, pc, left = value, q, pc+1, left-1
		if in.jump != noJump && value != 0 {
			if in.loop != 0 {
				return pc, p, left, true
			} else if left <= 0 && int(in.jump) < pc {
				return int(in.jump), p, left, false
			}
			pc = int(in.jump)
		}
	}
}

// isHuge reports whether a value is beyond 2^62 either way.
func isHuge(value int64) bool { return value^(value<<1) < 0 }

// mayOverflow takes the huge value that the instruction would store.
func (in *fusedOp) mayOverflow(result int64) bool {
	return in.up && in.down || (result < result-int64(in.add)) != (in.add < 0)
}

// entry returns the instruction that starts at a place. It tries only the likely
// ones: the one at which run stopped, the next, and the first of the piece.
func (s *fusedProgram) entry(at place) (pc int, ok bool) {
	if s.code == nil {
		return 0, false
	}
	for _, pc := range [...]int{s.stopped + 1, s.stopped, int(s.first[at.piece])} {
		if pc < len(s.places) && s.places[pc] == at {
			return pc, true
		}
	}
	return 0, false
}

type fusedCompiler struct {
	fusedProgram
	open      bool  // the last fusedOp may take more commands
	size      int64 // the commands in it
	onlyMoves bool  // it has only moved so far
}

func compileFused(pieces []piece) fusedProgram {
	isTarget, most := make([]bool, len(pieces)+1), 0
	for _, pc := range pieces {
		most = min(most+max(len(pc.commands), 1), maxFusedOps)
		if pc.block == jumpBlock {
			isTarget[pc.value] = true
		}
	}
	var c fusedCompiler
	c.code, c.places = make([]fusedOp, 0, most+1), make([]place, 0, most+1)
	c.first = make([]int32, len(pieces)+1)
	for i, pc := range pieces {
		c.first[i] = int32(len(c.code))
		c.open = c.open && !isTarget[i]
		c.piece(pc, int32(i))
		if len(c.code) > maxFusedOps {
			return fusedProgram{}
		}
	}
	c.first[len(pieces)] = int32(len(c.code))
	c.other(place{piece: int32(len(pieces))})
	for i := range c.code {
		if in := &c.code[i]; in.jump != noJump {
			in.jump = c.first[in.jump]
		}
	}
	c.foldLoops()
	return c.fusedProgram
}

func (c *fusedCompiler) piece(pc piece, number int32) {
	at := place{piece: number}
	switch {
	case pc.block == jumpBlock:
		c.current(at, 1, true).jump = int32(pc.value)
		c.open = false
	case pc.block == storeBlock && pc.value <= maxFusedCommands:
		c.command(at, 'r', 1)
		c.code[len(c.code)-1].add, c.size = int32(pc.value), c.size+pc.value
	case pc.block != noBlock:
		c.other(at)
	case pc.rounds == 1:
		for ; int(at.index) < len(pc.commands) && len(c.code) <= maxFusedOps; at.index++ {
			c.command(at, pc.commands[at.index], 1)
		}
	case pc.rounds == 0 || pc.commands == "":
	case pc.rounds <= maxFusedCommands/int64(len(pc.commands)) && isRun(pc.commands):
		c.command(at, pc.commands[0], pc.rounds*int64(len(pc.commands)))
	default:
		c.other(at)
	}
}

// isRun reports whether commands repeats one command that folds.
func isRun(commands string) bool {
	return slices.Contains([]byte("+-<>"), commands[0]) && strings.Trim(commands, commands[:1]) == ""
}

// command compiles n times the same command.
func (c *fusedCompiler) command(at place, command byte, n int64) {
	switch command {
	case '-':
		in := c.current(at, n, true)
		in.add, in.down, c.onlyMoves = in.add-int32(n), true, false
	case '+':
		in := c.current(at, n, true)
		in.add, in.up, c.onlyMoves = in.add+int32(n), true, false
	case '>':
		// Moves fold in one direction only: then the last one reaches furthest.
		c.current(at, n, c.onlyMoves && c.code[len(c.code)-1].move > 0).move += int32(n)
	case '<':
		c.current(at, n, c.onlyMoves && c.code[len(c.code)-1].move < 0).move -= int32(n)
	case 'r':
		c.current(at, 1, c.onlyMoves).keep = 0
		c.onlyMoves = false
	default:
		if grammar.IsAsPLCommand(command) {
			c.other(at)
		}
	}
}

// current returns the fusedOp that takes the next n commands: the last one if
// they fit there, and else a new one.
func (c *fusedCompiler) current(at place, n int64, fits bool) *fusedOp {
	if !c.open || !fits || c.size+n > maxFusedCommands {
		c.code, c.places = append(c.code, fusedOp{keep: -1, jump: noJump}), append(c.places, at)
		c.open, c.size, c.onlyMoves = true, 0, true
	}
	c.size += n
	return &c.code[len(c.code)-1]
}

// other compiles a command that only the slow path can run.
func (c *fusedCompiler) other(at place) {
	c.current(at, 0, false).move = slowPath
	c.open = false
}
