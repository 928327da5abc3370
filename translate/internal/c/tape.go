package c

import (
	"fmt"

	"esokit/internal/engine/ir"
	"esokit/translate/internal/hub"
)

// maxFixedTape is the longest tape that is an array, and needs no checks.
const maxFixedTape = 1 << 16

// A tape says how a program holds its cells.
type tape struct {
	model    hub.Model
	maxCells int
	stacks   int       // how many stacks the program has beside the tape
	offsets  hub.Range // from p, of all the cells that the program uses
	fixed    bool      // the tape is an array, and p never moves
	ring     bool      // the tape is pythonf--k's ring
}

// fitsArray reports whether the cells that the program uses are few enough for an array.
func (t tape) fitsArray() bool {
	return t.offsets.Hi-t.offsets.Lo < int64(min(maxFixedTape, t.maxCells))
}

// reach is how many cells the runtime keeps on each side of those that the
// program's pointer may be at. They hold p, every offset from p, and beyond those
// the zeros that end a scan.
func (t tape) reach() int { return 2*int(t.offsets.Hi-t.offsets.Lo) + ir.Margin }

func cellType(m hub.Model) string {
	if m == hub.Integer {
		return "int64_t"
	}
	return fmt.Sprintf("uint%d_t", m)
}
