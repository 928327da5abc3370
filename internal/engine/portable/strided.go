package portable

import (
	"encoding/binary"
	"unsafe"

	"esokit/internal/engine/ir"
)

// The loops in this file return how many rounds they have run.

// wordSize is the bytes that are tested or updated at once.
const wordSize = 8

func (t cells[C]) word(i int) []byte { return (*[wordSize]byte)(unsafe.Pointer(t.at(i)))[:] }

// lanes describes a word of cells as a loop with a short stride sees it. Each round
// tests one cell of the word. With cells of a byte and a stride of 2:
//
//	ones   01 00 01 00 01 00 01 00
//	high   80 00 80 00 80 00 80 00
type lanes struct {
	rounds int    // how many rounds a word holds; 0 if the stride does not divide a word
	start  int    // the offset of the word from the cell of its first round
	ones   uint64 // 1 in the cell of each round
	high   uint64 // the top bit of each of those cells
}

// laneTable is indexed by half the bytes of a cell, and by the stride plus
// maxLaneStride.
var laneTable = [...][2*maxLaneStride + 1]lanes{lanesFor[uint8](), lanesFor[uint16](), lanesFor[uint32]()}

const maxLaneStride = wordSize / 2

func lanesFor[C ir.Cell]() (table [2*maxLaneStride + 1]lanes) {
	size := int(unsafe.Sizeof(C(0)))
	count := wordSize / size
	for by := 1; by < count; by *= 2 {
		for _, direction := range []int{1, -1} {
			var word [wordSize]C
			l := lanes{rounds: count / by, start: min(0, direction*(count-1))}
			for round := range l.rounds {
				word[direction*by*round-l.start] = 1
			}
			l.ones = binary.NativeEndian.Uint64(cells[C]{unsafe.Pointer(&word)}.word(0))
			l.high = l.ones << (8*size - 1)
			table[direction*by+maxLaneStride] = l
		}
	}
	return table
}

// lanes returns nil for a stride that is not worth taking a word at a time.
func (t cells[C]) lanes(by int) *lanes {
	if by < -maxLaneStride || by > maxLaneStride {
		return nil
	}
	if l := &laneTable[unsafe.Sizeof(C(0))/2][by+maxLaneStride]; l.rounds > 0 {
		return l
	}
	return nil
}

// noZero reports whether none of the cells of word that ones and high pick is zero.
func noZero(word, ones, high uint64) bool { return ((word|high)-ones|word)&high == high }

// scan goes from the cell at a to the first zero.
func (t cells[C]) scan(a, by int) (rounds int) {
	if l := t.lanes(by); l != nil {
		step := l.rounds * by
		for noZero(binary.NativeEndian.Uint64(t.word(a+l.start)), l.ones, l.high) {
			a += step
			rounds += l.rounds
		}
	}
	// The loop is unrolled, as many processors take only one jump a cycle.
	for *t.at(a) != 0 {
		if *t.at(a + by) == 0 {
			return rounds + 1
		}
		a += 2 * by
		rounds += 2
	}
	return rounds
}

// stridedUpdate finishes an opStridedUpdate. Such a loop never changes a cell that
// it has yet to test, so a scan gives its rounds beforehand.
func (t cells[C]) stridedUpdate(base int, in *instr) int {
	by, u := int(in.by), in.update
	rounds := t.scan(base+int(in.a), by)
	left := rounds
	if l := t.lanes(by); l != nil {
		kept := ^(l.ones * uint64(^C(u.mask)))
		added := l.ones * uint64(C(u.value))
		for ; left >= l.rounds; left -= l.rounds {
			word := t.word(base + int(u.off) + l.start)
			old := binary.NativeEndian.Uint64(word) & kept
			// The top bits are added apart, so that no cell carries into the next.
			binary.NativeEndian.PutUint64(word, (old&^l.high+added&^l.high)^(old^added)&l.high)
			base += l.rounds * by
		}
	}
	for ; left > 0; left-- {
		t.update(base, &u)
		base += by
	}
	return rounds
}

// strided finishes an opStrided.
func (t cells[C]) strided(base int, loop *instr, body []instr) (rounds int) {
	a, by := int(loop.a), int(loop.by)
	first, last := &body[0], &body[len(body)-1]
	setsItsSource := first.op == opLinearUpdate && first.update.off == first.b && first.update.mask == 0
	if first == last && setsItsSource {
		return t.transfers(base+a, by, first, a)
	}
	for ; *t.at(base + a) != 0; rounds++ {
		for in := first; ; in = in.next() {
			if in.op != opUpdate {
				t.linear(base, in)
			}
			if in.op != opLinear {
				t.update(base, &in.update)
			}
			if in == last {
				break
			}
		}
		base += by
	}
	return rounds
}

// transfers is strided for the commonest body, which uses a cell and then sets it,
// as in [>[->+<]>>]. The loop tests the cell at index tested, whose offset is off.
func (t cells[C]) transfers(tested, by int, in *instr, off int) (rounds int) {
	to, from := int(in.a)-off, int(in.b)-off
	mask, k, c, rest := C(in.mask), C(in.k), C(in.c), C(in.update.value)
	for ; *t.at(tested) != 0; rounds++ {
		a, b := t.at(tested+to), t.at(tested+from)
		*a = *a&mask + k**b + c
		*b = rest
		tested += by
	}
	return rounds
}
