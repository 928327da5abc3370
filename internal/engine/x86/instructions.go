package x86

// Op is an arithmetic instruction. They all share their encodings.
type Op uint8

// The arithmetic instructions.
const (
	Add Op = 0
	And Op = 4
	Sub Op = 5
	Cmp Op = 7
)

// Do is dst = dst op src.
func (a *Assembler) Do(op Op, size Size, dst Reg, src Operand) {
	a.sized(size, dst, src, byte(op)<<3|2)
}

// DoTo is Do with a destination that may be memory.
func (a *Assembler) DoTo(op Op, size Size, dst Operand, src Reg) {
	a.sized(size, src, dst, byte(op)<<3)
}

// DoImm is dst = dst op v.
func (a *Assembler) DoImm(op Op, size Size, dst Operand, v int32) {
	if size != Byte && fitsByte(v) {
		a.encode(size, Reg(op), dst, 0x83)
		a.imm(Byte, v)
		return
	}
	a.sized(size, Reg(op), dst, 0x80)
	a.imm(size, v)
}

// Load is dst = src, extended with zeros.
func (a *Assembler) Load(size Size, dst Reg, src Operand) {
	switch size {
	case Byte:
		a.encode(Dword, dst, src, 0x0F, 0xB6)
	case Word:
		a.encode(Dword, dst, src, 0x0F, 0xB7)
	default:
		a.encode(size, dst, src, 0x8B)
	}
}

// Store is dst = src.
func (a *Assembler) Store(size Size, dst Operand, src Reg) { a.sized(size, src, dst, 0x88) }

// StoreImm is dst = v.
func (a *Assembler) StoreImm(size Size, dst Operand, v int32) {
	a.sized(size, 0, dst, 0xC6)
	a.imm(size, v)
}

// LoadImm is dst = v, extended with zeros.
func (a *Assembler) LoadImm(dst Reg, v uint32) {
	if dst >= R8 {
		a.bytes(0x41)
	}
	a.bytes(0xB8 | byte(dst&7))
	a.imm(Dword, int32(v))
}

// LoadWide is dst = v, in 64 bits.
func (a *Assembler) LoadWide(dst Reg, v int64) {
	a.bytes(0x48|byte(dst>>3), 0xB8|byte(dst&7))
	a.imm(Dword, int32(v))
	a.imm(Dword, int32(v>>32))
}

// Lea is dst = the address of src.
func (a *Assembler) Lea(size Size, dst Reg, src Operand) { a.encode(size, dst, src, 0x8D) }

// Mul is dst *= src, in 32 bits.
func (a *Assembler) Mul(dst Reg, src Operand) { a.encode(Dword, dst, src, 0x0F, 0xAF) }

// MulImm is dst = src * v, in 32 bits.
func (a *Assembler) MulImm(dst Reg, src Operand, v int32) {
	if fitsByte(v) {
		a.encode(Dword, dst, src, 0x6B)
		a.imm(Byte, v)
		return
	}
	a.encode(Dword, dst, src, 0x69)
	a.imm(Dword, v)
}

// Div divides DX:AX by src, in 32 bits and without sign. AX gets the quotient
// and DX the remainder.
func (a *Assembler) Div(src Operand) { a.encode(Dword, 6, src, 0xF7) }

// MulWide is dst = src * v, in 64 bits.
func (a *Assembler) MulWide(dst Reg, src Operand, v int32) {
	a.encode(Qword, dst, src, 0x69)
	a.imm(Dword, v)
}

// DivWide is Div in 64 bits.
func (a *Assembler) DivWide(src Operand) { a.encode(Qword, 6, src, 0xF7) }

// ShiftRight is r >>= bits, in 64 bits and without sign.
func (a *Assembler) ShiftRight(r Reg, bits uint8) {
	a.encode(Qword, 5, R(r), 0xC1)
	a.bytes(bits)
}

// SetIf sets the lowest byte of r to 1 if cond holds, and else to 0.
func (a *Assembler) SetIf(cond Cond, r Reg) { a.encode(Byte, 0, R(r), 0x0F, 0x90|byte(cond)) }

// Test sets the flags by the value of r.
func (a *Assembler) Test(size Size, r Reg) { a.sized(size, r, R(r), 0x84) }

// MoveIf is dst = src if cond holds.
func (a *Assembler) MoveIf(cond Cond, size Size, dst Reg, src Operand) {
	a.encode(size, dst, src, 0x0F, 0x40|byte(cond))
}

// TrailingZeros is tzcnt, in 32 bits. It needs BMI1.
func (a *Assembler) TrailingZeros(dst, src Reg) {
	a.bytes(0xF3)
	a.encode(Dword, dst, R(src), 0x0F, 0xBC)
}

// HighestBit is bsr, in 32 bits.
func (a *Assembler) HighestBit(dst, src Reg) { a.encode(Dword, dst, R(src), 0x0F, 0xBD) }

// Push saves r on the stack.
func (a *Assembler) Push(r Reg) { a.encode(Dword, 6, R(r), 0xFF) }

// Pop takes r from the stack.
func (a *Assembler) Pop(r Reg) { a.encode(Dword, 0, R(r), 0x8F) }

// Ret returns.
func (a *Assembler) Ret() { a.bytes(0xC3) }

// Cond is the condition of a jump.
type Cond uint8

// The conditions. Below and Above compare without sign.
const (
	Overflow Cond = 0x0
	Below    Cond = 0x2
	NotBelow Cond = 0x3
	Zero     Cond = 0x4
	NotZero  Cond = 0x5
	Above    Cond = 0x7
	Less     Cond = 0xC
	Greater  Cond = 0xF
	Always   Cond = 0x10
)

// Not returns the opposite of a condition other than Always.
func (c Cond) Not() Cond { return c ^ 1 }

// Label is an offset in the code.
type Label int32

// Here returns the label of the next instruction.
func (a *Assembler) Here() Label { return Label(len(a.Code)) }

// Forward is a jump that waits for Land to give it a target.
type Forward int32

// Jump jumps ahead if cond holds.
func (a *Assembler) Jump(cond Cond) Forward {
	if cond == Always {
		a.bytes(0xE9)
	} else {
		a.bytes(0x0F, 0x80|byte(cond))
	}
	a.imm(Dword, 0)
	return Forward(a.Here())
}

// Land makes jump arrive at the next instruction.
func (a *Assembler) Land(jump Forward) { a.Aim(jump, a.Here()) }

// Aim makes jump arrive at a label.
func (a *Assembler) Aim(jump Forward, to Label) {
	patch := Assembler{a.Code[:jump-4]}
	patch.imm(Dword, int32(to)-int32(jump))
}

// JumpBack jumps to an earlier label if cond holds.
func (a *Assembler) JumpBack(cond Cond, to Label) {
	switch distance := int32(to - a.Here() - 2); {
	case !fitsByte(distance):
		a.Aim(a.Jump(cond), to)
	case cond == Always:
		a.bytes(0xEB, byte(distance))
	default:
		a.bytes(0x70|byte(cond), byte(distance))
	}
}

// JumpTo jumps to the address in r.
func (a *Assembler) JumpTo(r Reg) { a.encode(Dword, 4, R(r), 0xFF) }

// Nop does nothing for n bytes, in as few instructions as it can.
func (a *Assembler) Nop(n int) {
	nops := [...]string{
		"\x90", "\x66\x90", "\x0F\x1F\x00", "\x0F\x1F\x40\x00", "\x0F\x1F\x44\x00\x00",
		"\x66\x0F\x1F\x44\x00\x00", "\x0F\x1F\x80\x00\x00\x00\x00", "\x0F\x1F\x84\x00\x00\x00\x00\x00",
	}
	for ; n > 0; n -= len(nops) {
		a.Code = append(a.Code, nops[min(n, len(nops))-1]...)
	}
}
