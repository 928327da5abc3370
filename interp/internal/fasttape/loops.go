package fasttape

import (
	"slices"

	"esokit/interp/internal/jit"
)

// A fusedLoop is a counting loop: its body only adds to cells, and ends where it
// began. So many rounds can be taken at once:
//
//	>+++<-[j,0]    is    tape[p+1] += 3*tape[p]; tape[p] = 0
type fusedLoop struct {
	cells     []cellChange
	step      int64 // what a round adds to the counter
	low, high int32 // the offsets that the pointer reaches
	// maxCount is as much of the counter as can be taken without an overflow, in
	// cells that are not huge.
	maxCount int64
}

type cellChange struct{ offset, add int32 }

// Bounds on a counting loop's body, within which its sums and addresses fit 32 bits.
const (
	maxLoopOps  = 64
	maxLoopMove = 1 << 20
	maxLoopAdds = 1 << 30
)

// foldLoops marks the jumps that close counting loops.
func (s *fusedProgram) foldLoops() {
	for end := range s.code {
		if start := int(s.code[end].jump); 0 <= start && start <= end && end-start < maxLoopOps {
			if loop, ok := countingLoop(s.code[start : end+1]); ok {
				s.loops = append(s.loops, loop)
				s.code[end].loop = int32(len(s.loops))
			}
		}
	}
}

func countingLoop(body []fusedOp) (loop fusedLoop, ok bool) {
	var offset int32
	var adds int64
	for i, in := range body {
		adds += int64(max(in.add, -in.add))
		if in.keep == 0 || in.jump != noJump && i < len(body)-1 || in.move < -maxLoopMove || in.move > maxLoopMove || adds > maxLoopAdds {
			return loop, false
		}
		offset += in.move
		loop.low, loop.high = min(loop.low, offset), max(loop.high, offset)
		if at := slices.IndexFunc(loop.cells, func(c cellChange) bool { return c.offset == offset }); at >= 0 {
			loop.cells[at].add += in.add
		} else if in.up || in.down {
			loop.cells = append(loop.cells, cellChange{offset, in.add})
		}
		if offset == 0 {
			loop.step += int64(in.add)
		}
	}
	loop.maxCount = 1 << 61 / max(adds, 1)
	return loop, offset == 0 && loop.step != 0
}

// skip takes the rounds that do not carry the counter past 0, and reports whether
// that ended the loop. It takes none near an end of the tape, or with a huge value.
func (l *fusedLoop) skip(tape []int64, p int) (ended bool) {
	count, size := tape[p], -l.step
	if size < 0 {
		count, size = -count, -size
	}
	if count <= 0 || p+int(l.low) < 0 || p+int(l.high) >= len(tape) {
		return false
	}
	for _, c := range l.cells {
		if jit.IsHuge(tape[p+int(c.offset)]) {
			return false
		}
	}
	rounds := min(count, l.maxCount)
	if size > 1 {
		rounds /= size
	}
	for _, c := range l.cells {
		tape[p+int(c.offset)] += rounds * int64(c.add)
	}
	return tape[p] == 0
}
