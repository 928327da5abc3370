//go:build amd64 && (linux || darwin)

package jit

import (
	"slices"

	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// scalarRounds is how many rounds of a loop run one by one before vectors are used.
// The reasons are those of scalarTests.
const scalarRounds = 8

// laneWindow is a vector of ones between two of zeros. A load from the right
// offset in it gives a mask of any number of first or last bytes.
var laneWindow = func() (w [3 * vectorBytes]byte) {
	for i := range vectorBytes {
		w[vectorBytes+i] = 0xFF
	}
	return w
}()

// record returns the first and the last cell that a round of a strided loop tests
// or assigns. The cells from one to the other are that round's record.
func record(loop *ir.Node) (first, last int32) {
	first, last = loop.Off, loop.Off
	for _, a := range loop.Body[:len(loop.Body)-1] {
		first, last = min(first, a.Off), max(last, a.Off)
	}
	return first, last
}

// isVectorisable reports whether a strided loop only sets cells to constants or
// adds constants to them, in records that do not overlap and that fill a vector.
//
//	[->>]   and   [>[-]>+>>]   are such loops
func isVectorisable(loop *ir.Node, size x86.Size) bool {
	stride := max(loop.Stride(), -loop.Stride())
	body := loop.Body[:len(loop.Body)-1]
	first, last := record(loop)
	fillsVector := maxVectorStride%(stride*int32(size)) == 0
	overlaps := last-first >= stride
	doesMore := func(a ir.Node) bool {
		return a.Kind != ir.Assign || !a.Value.IsConst() && !a.Value.IsCellPlusConst(a.Off)
	}
	return vectors && fillsVector && !overlaps && !slices.ContainsFunc(body, doesMore)
}

// patterns returns what a vectorisable loop does to eight bytes of records: it
// clears some bits, and then adds to each cell.
func (g *generator) patterns(loop *ir.Node) (cleared, added uint64) {
	first, _ := record(loop)
	bits := 8 * int32(g.size)
	recordBits := max(loop.Stride(), -loop.Stride()) * bits
	for _, a := range loop.Body[:len(loop.Body)-1] {
		for at := (a.Off - first) * bits; at < 64; at += recordBits {
			cell := (uint64(1)<<bits - 1) << at
			value := uint64(a.Value.Const) << at
			if a.Value.IsConst() {
				cleared |= cell
			} else {
				value += added & cell
			}
			added = added&^cell | value&cell
		}
	}
	return cleared, added
}

// vectorLoop compiles a vectorisable loop, from its top.
func (g *generator) vectorLoop(n *ir.Node) {
	var ended junction
	for range scalarRounds {
		g.nodes(n.Body[:len(n.Body)-1], ir.None)
		g.advance(n.Stride())
		g.test(n.Off)
		g.jumpTo(&ended, x86.Zero)
	}
	g.cache = cache{}
	g.vectorRounds(n)
	g.spend(scalarRounds*n.Cost, n)
	g.join(&ended)
}

// vectorRounds updates whole vectors of records until one holds a zero that ends
// the loop. In that one, it masks the update to the records before the zero.
func (g *generator) vectorRounds(n *ir.Node) {
	const zeros, equal, records, cleared, added, reached x86.Vec = 0, 1, 2, 3, 4, 5
	size := int32(g.size)
	stride := n.Stride() * size
	width := max(stride, -stride) // of a record, in bytes
	count := vectorBytes / width  // records in a vector
	first, _ := record(n)
	tested := (n.Off - first) * size // where in its record the tested cell lies
	var mask uint32
	for at := tested; at < vectorBytes; at += width {
		mask |= 1 << at
	}
	start := int32(0) // where in the vector the first record lies
	if stride < 0 {
		start = vectorBytes - width
	}
	vector := x86.At(regBase, first*size-start)
	clearedBits, addedBits := g.patterns(n)
	update := func() {
		g.VecAndNot(records, cleared, records)
		g.VecAdd(g.size, records, records, added)
		g.VecStore(vector, records)
	}

	g.VecZero(zeros)
	g.VecFill(cleared, regSum, clearedBits)
	g.VecFill(added, regSum, addedBits)
	test := g.Jump(x86.Always)
	whole := g.Here()
	update()
	g.advance(n.Stride() * count)
	g.charge(count * n.Cost)
	g.Land(test)
	g.VecLoad(records, vector)
	g.VecEqual(g.size, equal, zeros, vector)
	g.VecMask(regSum, equal)
	g.DoImm(x86.And, x86.Dword, x86.R(regSum), int32(mask))
	g.JumpBack(x86.Zero, whole)

	// regSum gets the offset of the zero in the vector. The mask is loaded so that
	// an edge of the window's ones falls on an edge of that record.
	if stride > 0 {
		g.TrailingZeros(regSum, regSum)
		g.LoadImm(regTerm, uint32(2*vectorBytes+tested))
	} else {
		g.HighestBit(regSum, regSum)
		g.LoadImm(regTerm, uint32(vectorBytes+tested-width))
	}
	g.Do(x86.Sub, x86.Dword, regTerm, x86.R(regSum))
	g.VecLoad(reached, x86.Indexed(regState, regTerm, 0, stateWindow))
	g.VecAnd(cleared, cleared, reached)
	g.VecAnd(added, added, reached)
	update()
	g.Lea(x86.Qword, regBase, x86.Indexed(regBase, regSum, 0, -start-tested))
}
