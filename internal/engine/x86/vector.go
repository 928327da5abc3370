package x86

import "encoding/binary"

// VecLoad is vmovupd: dst = src, at any alignment.
func (a *Assembler) VecLoad(dst Vec, src Operand) { a.vex(0x10, Reg(dst), 0, src) }

// VecStore is the opposite of VecLoad.
func (a *Assembler) VecStore(dst Operand, src Vec) { a.vex(0x11, Reg(src), 0, dst) }

// VecAnd is vpand: dst = x & y.
func (a *Assembler) VecAnd(dst, x, y Vec) { a.vex(0xDB, Reg(dst), x, R(Reg(y))) }

// VecAndNot is vpandn: dst = y &^ x.
func (a *Assembler) VecAndNot(dst, x, y Vec) { a.vex(0xDF, Reg(dst), x, R(Reg(y))) }

// VecAdd is vpadd, for lanes of up to four bytes.
func (a *Assembler) VecAdd(lane Size, dst, x, y Vec) {
	a.vex(0xFC+byte(lane/2), Reg(dst), x, R(Reg(y)))
}

// VecFill repeats v all through dst. It overwrites scratch, one of the first
// eight registers.
func (a *Assembler) VecFill(dst Vec, scratch Reg, v uint64) {
	a.bytes(0x48, 0xB8|byte(scratch)) // mov
	a.Code = binary.LittleEndian.AppendUint64(a.Code, v)
	a.bytes(0xC4, 0xE1, 0xF9, 0x6E) // vmovq
	a.operands(Reg(dst), R(scratch))
	a.bytes(0xC4, 0xE2, 0x7D, 0x59) // vpbroadcastq
	a.operands(Reg(dst), R(Reg(dst)))
}

// VecZero clears v. It needs AVX2, as all vector instructions here do.
func (a *Assembler) VecZero(v Vec) { a.vex(0xEF, Reg(v), v, R(Reg(v))) }

// VecEqual is vpcmpeq: each lane of dst is all ones where x and y agree.
func (a *Assembler) VecEqual(lane Size, dst, x Vec, y Operand) {
	a.vex(0x74+byte(lane/2), Reg(dst), x, y)
}

// VecMask is vpmovmskb: dst gets the top bit of each byte of v.
func (a *Assembler) VecMask(dst Reg, v Vec) { a.vex(0xD7, dst, 0, R(Reg(v))) }

// VecLeave is vzeroupper, which keeps later SSE code from being slow.
func (a *Assembler) VecLeave() { a.bytes(0xC5, 0xF8, 0x77) }
