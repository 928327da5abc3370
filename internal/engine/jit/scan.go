//go:build amd64 && (linux || darwin)

package jit

import (
	"math"

	"golang.org/x/sys/cpu"

	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// vectors says that scans may use AVX2 and BMI1.
var vectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

const (
	vectorBytes = 32
	// maxVectorStride is the widest stride, in bytes, at which a vector holds
	// enough of the cells to beat testing them one by one.
	maxVectorStride = 8
	// scalarTests is how many cells are tested one by one before vectors are used.
	// Most scans are short, and a vector load stalls on cells just stored.
	scalarTests = 6
	// unroll is how many rounds of a scalar scan or a short strided loop are written
	// out between two jumps back.
	unroll = 4
)

// scan compiles a Scan whose first test has succeeded. It checks the bounds only
// at the end, because the zeros of ir.Margin stop it.
func (g *generator) scan(n *ir.Node) {
	g.cache = cache{}
	if n.JumpsToMark {
		g.jumpToMark(n)
	}
	var found []x86.Forward
	if vectors && max(n.By, -n.By)*int32(g.size) <= maxVectorStride {
		found = g.testCells(n, scalarTests)
		g.vectorScan(n)
	} else {
		g.alignLoop(func() {
			head := g.Here()
			found = g.testCells(n, unroll-1)
			g.spend(unroll, n)
			g.advance(n.By)
			g.test(n.Off)
			g.JumpBack(x86.NotZero, head)
		})
	}
	for _, jump := range found {
		g.Land(jump)
	}
	g.checkBounds(n)
}

// jumpToMark jumps over the cells that are known not to be zero.
func (g *generator) jumpToMark(n *ir.Node) {
	ahead := x86.Greater
	if n.By < 0 {
		ahead = x86.Less
	}
	g.Load(x86.Qword, regSum, stateMark(-n.By))
	g.Lea(x86.Qword, regSum, x86.At(regSum, -n.Off*int32(g.size)))
	g.Do(x86.Cmp, x86.Qword, regSum, x86.R(regBase))
	g.MoveIf(ahead, x86.Qword, regBase, x86.R(regSum))
}

// clearMarks is State.ClearMarks. It uses address 0 and an address far past the
// base as the ends of the tape.
func (g *generator) clearMarks() {
	g.Lea(x86.Qword, regSum, x86.At(regBase, math.MaxInt32))
	g.Store(x86.Qword, stateMark(1), regSum)
	g.StoreImm(x86.Qword, stateMark(-1), 0)
}

// testCells writes out count rounds of a scan, and returns the jumps that they
// take on finding a zero.
func (g *generator) testCells(n *ir.Node, count int32) (found []x86.Forward) {
	for range count {
		g.advance(n.By)
		g.test(n.Off)
		found = append(found, g.Jump(x86.Zero))
	}
	return found
}

// vectorScan starts on a cell that is not zero, and tests the next ones a vector
// at a time. A mask picks the first byte of each cell that the scan stops on:
//
//	stride 3, rightwards   1..1..1..1..1..1..1..1..1..1..1.
//	stride 3, leftwards    .1..1..1..1..1..1..1..1..1..1..1
func (g *generator) vectorScan(n *ir.Node) {
	const zeros, equal x86.Vec = 0, 1
	size := int32(g.size)
	stride := n.By * size
	first := int32(0) // where in the vector the first cell lies
	if stride < 0 {
		first = vectorBytes - size
	}
	var mask uint32
	var count int32
	for at := first; 0 <= at && at < vectorBytes; at += stride {
		mask |= 1 << at
		count++
	}
	// The base stands one whole vector of cells before the first to be tested.
	g.VecZero(zeros)
	g.advance(n.By * (1 - count))
	g.charge(-count)
	head := g.Here()
	g.advance(n.By * count)
	g.charge(count)
	g.VecEqual(g.size, equal, zeros, x86.At(regBase, n.Off*size-first))
	g.VecMask(regSum, equal)
	g.DoImm(x86.And, x86.Dword, x86.R(regSum), int32(mask))
	g.JumpBack(x86.Zero, head)
	if stride > 0 {
		g.TrailingZeros(regSum, regSum)
	} else {
		g.HighestBit(regSum, regSum)
	}
	g.Lea(x86.Qword, regBase, x86.Indexed(regBase, regSum, 0, -first))
	g.spend(1, n)
}
