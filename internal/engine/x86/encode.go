// Package x86 assembles the few amd64 instructions that the JITs need.
// Operands are in Intel's order: the destination comes first.
//
// It may use no other package of esokit.
package x86

import "encoding/binary"

// Reg is a general register. The instruction says how much of it is used.
type Reg uint8

// The general registers, in the order of their encoding.
const (
	AX Reg = iota
	CX
	DX
	BX
	SP
	BP
	SI
	DI
	R8
	R9
	R10
	R11
	R12
	R13
	R14
	R15
)

// Vec is one of the first eight 32-byte vector registers.
type Vec uint8

// Size is the width of an operation, in bytes.
type Size uint8

// The widths.
const (
	Byte  Size = 1
	Word  Size = 2
	Dword Size = 4
	Qword Size = 8
)

// Operand is a register or an address.
type Operand struct {
	base, index Reg
	scale       uint8 // log2
	memory      bool
	disp        int32
}

// noIndex is how the encoding says that an address has no index.
const noIndex = SP

// R is the register r.
func R(r Reg) Operand { return Operand{base: r, index: noIndex} }

// Reg returns the operand's register, if it is one.
func (o Operand) Reg() (r Reg, ok bool) { return o.base, !o.memory }

// At is the address base+disp.
func At(base Reg, disp int32) Operand { return Indexed(base, noIndex, 0, disp) }

// Indexed is the address base + index<<shift + disp.
func Indexed(base, index Reg, shift uint8, disp int32) Operand {
	return Operand{base, index, shift, true, disp}
}

// Assembler appends instructions to Code.
type Assembler struct{ Code []byte }

func (a *Assembler) bytes(b ...byte) { a.Code = append(a.Code, b...) }

func (a *Assembler) imm(size Size, v int32) {
	switch size {
	case Byte:
		a.bytes(byte(v))
	case Word:
		a.Code = binary.LittleEndian.AppendUint16(a.Code, uint16(v))
	default:
		a.Code = binary.LittleEndian.AppendUint32(a.Code, uint32(v))
	}
}

func fitsByte(v int32) bool { return v == int32(int8(v)) }

// encode writes the prefixes, the opcode and the operands of an instruction.
// reg is a register, or the extension of the opcode. No operation on bytes may
// name SP, BP, SI or DI, whose encodings would mean AH to BH.
func (a *Assembler) encode(size Size, reg Reg, rm Operand, opcode ...byte) {
	if size == Word {
		a.bytes(0x66)
	}
	rex := byte(reg>>3<<2 | rm.index>>3<<1 | rm.base>>3)
	if size == Qword {
		rex |= 8
	}
	if rex != 0 {
		a.bytes(0x40 | rex)
	}
	a.bytes(opcode...)
	a.operands(reg, rm)
}

// sized is encode for the opcodes whose lowest bit tells bytes from the rest.
func (a *Assembler) sized(size Size, reg Reg, rm Operand, byteOpcode byte) {
	if size != Byte {
		byteOpcode |= 1
	}
	a.encode(size, reg, rm, byteOpcode)
}

// operands writes the ModRM byte, and the SIB byte and displacement if needed.
func (a *Assembler) operands(reg Reg, rm Operand) {
	const noDisp, disp8, disp32, direct = 0x00, 0x40, 0x80, 0xC0
	mode := byte(disp32)
	switch {
	case !rm.memory:
		mode = direct
	case rm.disp == 0 && rm.base&7 != BP:
		mode = noDisp
	case fitsByte(rm.disp):
		mode = disp8
	}
	if rm.memory && (rm.index != noIndex || rm.base&7 == SP) {
		a.bytes(mode|byte(reg&7<<3|SP), rm.scale<<6|byte(rm.index&7<<3|rm.base&7))
	} else {
		a.bytes(mode | byte(reg&7<<3|rm.base&7))
	}
	switch mode {
	case disp8:
		a.imm(Byte, rm.disp)
	case disp32:
		a.imm(Dword, rm.disp)
	}
}

// vex writes a 256-bit instruction with the 66 prefix from the 0F map.
func (a *Assembler) vex(opcode byte, reg Reg, source Vec, rm Operand) {
	const map0F, wide66 = 0x01, 0x05
	extensions := byte(reg>>3<<2 | rm.index>>3<<1 | rm.base>>3)
	a.bytes(0xC4, ^extensions<<5|map0F, (^byte(source)&15)<<3|wide66, opcode)
	a.operands(reg, rm)
}
