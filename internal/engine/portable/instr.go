package portable

import "unsafe"

type opcode uint8

// In the comments, a and b are the cells at those offsets, and a jump goes the
// distance b. Dispatch costs most, so the commonest operation, the update, is
// merged with its neighbour into a superinstruction: opUpdateScan is an update
// and then opScan, and so on.
const (
	opLinear opcode = iota // a = a&mask + k*b + c
	opLinearUpdate
	opProduct       // sum += k*a*b
	opAddSum        // a += sum; sum = 0
	opWrite         // print k*a + c
	opMove          // base += by
	opMark          // mark a for the direction of by
	opClearMarks    // clear the marks
	opStrided       // while a != 0 { body number b; base += by; charge k }
	opStridedUpdate // the same, with the update as its body
	opAccelerate    // if a != 0 { apply summary number k }
	opCharge        // charge k
	opStop          // stop for reason k
	opUpdate
	opUpdateScan
	opScan // while a != 0 { base += by }; mask != 0 is ir.Node.SetsMark, and k != 0 is JumpsToMark
	opUpdateSkip
	opSkip // if a == 0 { jump }
	opUpdateRepeat
	opRepeat // charge k; if a != 0 { jump }
	opUpdateMoveRepeat
	opMoveRepeat // base += by, then as opRepeat
)

// update adds a constant to a cell, or with a mask of zero sets it.
type update struct {
	off         int32
	mask, value uint32
}

// keep is the mask that keeps a cell's value, to add to it.
const keep = ^uint32(0)

// An instr is one instruction. The opcodes say what its fields mean.
type instr struct {
	op         opcode
	a, b, by   int32
	mask, k, c uint32
	update     update
}

const instrSize = int32(unsafe.Sizeof(instr{}))

// distance returns the bytes between two instructions, given by their indexes.
func distance(from, to int32) int32 { return (to - from) * instrSize }

// jump returns the instruction at a distance.
func (in *instr) jump(distance int32) *instr {
	return (*instr)(unsafe.Add(unsafe.Pointer(in), distance))
}

// next returns the following instruction. That always exists, because the code
// ends with one that never runs.
func (in *instr) next() *instr { return in.jump(instrSize) }

// index returns the index of in among instrs.
func (in *instr) index(instrs []instr) int {
	return int(uintptr(unsafe.Pointer(in))-uintptr(unsafe.Pointer(&instrs[0]))) / int(instrSize)
}
