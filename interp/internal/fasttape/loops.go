package fasttape

import (
	"slices"

	"esokit/interp/internal/tiering"
)

// A countingLoop has a body that only adds to cells, and ends where it began. The
// cell there is its counter. Many of its rounds can be taken at once:
//
//	>+++<-[j,0]    is    tape[p+1] += 3*tape[p]; tape[p] = 0
type countingLoop struct {
	cells     []cellChange
	step      int64 // what a round adds to the counter
	low, high int32 // the least and the greatest offset that the pointer reaches
	// maxCount is the most that one call of run may take off the counter. It keeps what
	// is added to a cell within [tiering.MaxSafeAdd].
	maxCount int64
}

type cellChange struct{ offset, add int32 }

// Bounds on a counting loop's body, within which its sums and addresses fit 32 bits.
const (
	maxLoopOps  = 64
	maxLoopMove = 1 << 20
	maxLoopAdds = 1 << 30
)

// findCountingLoops marks those of the jumps back that close a counting loop.
func (s *program) findCountingLoops(jumpsBack []int32) {
	for _, end := range jumpsBack {
		start := s.code[end].jump
		if end-start >= maxLoopOps {
			continue
		}
		if loop, ok := analyseLoop(s.code[start : end+1]); ok {
			s.loops = append(s.loops, loop)
			s.code[end].loop = int32(len(s.loops))
		}
	}
}

// analyseLoop reports whether a loop counts. body ends with the jump back.
func analyseLoop(body []instruction) (loop countingLoop, ok bool) {
	var offset int32
	var adds int64
	for i, in := range body {
		adds += int64(max(in.add, -in.add))
		stores := in.keep == 0
		branches := in.jump != noJump && i < len(body)-1
		movesFar := in.move < -maxLoopMove || in.move > maxLoopMove // slowPath does too
		if stores || branches || movesFar || adds > maxLoopAdds {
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
	loop.maxCount = tiering.MaxSafeAdd / max(adds, 1)
	return loop, offset == 0 && loop.step != 0
}

// run takes the rounds that do not carry the counter past 0, and reports whether
// that ended the loop. It takes none near an end of the tape, or with a huge value.
func (l *countingLoop) run(tape []int64, p int) (ended bool) {
	count, size := tape[p], -l.step // with the signs of a loop that counts down
	if size < 0 {
		count, size = -count, -size
	}
	if count <= 0 || p+int(l.low) < 0 || p+int(l.high) >= len(tape) {
		return false
	}
	for _, c := range l.cells {
		if tiering.IsHuge(tape[p+int(c.offset)]) {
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
