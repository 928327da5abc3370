package x86

import (
	"fmt"
	"testing"
)

// The names are what a disassembler makes of the bytes.
func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		name, want string
		emit       func(a *Assembler)
	}{
		{"add r8d, edx", "4403c2", func(a *Assembler) { a.Do(Add, Dword, R8, R(DX)) }},
		{"sub [rbx+127], r9b", "44284b7f", func(a *Assembler) { a.DoTo(Sub, Byte, At(BX, 127), R9) }},
		{"cmp byte [rbx+128], 0", "80bb8000000000", func(a *Assembler) { a.DoImm(Cmp, Byte, At(BX, 128), 0) }},
		{"add word [rbx-128], 128", "668143808000", func(a *Assembler) { a.DoImm(Add, Word, At(BX, -128), 128) }},
		{"add rbx, -128", "4883c380", func(a *Assembler) { a.DoImm(Add, Qword, R(BX), -128) }},
		{"movzx r10d, word [rbx]", "440fb713", func(a *Assembler) { a.Load(Word, R10, At(BX, 0)) }},
		{"mov dword [rbx], -1", "c703ffffffff", func(a *Assembler) { a.StoreImm(Dword, At(BX, 0), -1) }},
		{"mov r14d, 1", "41be01000000", func(a *Assembler) { a.LoadImm(R14, 1) }},
		{"lea eax, [r12]", "418d0424", func(a *Assembler) { a.Lea(Dword, AX, At(R12, 0)) }},
		{"lea ecx, [r13+r13*4]", "438d4cad00", func(a *Assembler) { a.Lea(Dword, CX, Indexed(R13, R13, 2, 0)) }},
		{"imul ecx, edx, 128", "69ca80000000", func(a *Assembler) { a.MulImm(CX, R(DX), 128) }},
		{"div ecx", "f7f1", func(a *Assembler) { a.Div(R(CX)) }},
		{"movabs r9, -2", "49b9feffffffffffffff", func(a *Assembler) { a.LoadWide(R9, -2) }},
		{"imul rcx, rax, 3", "4869c803000000", func(a *Assembler) { a.MulWide(CX, R(AX), 3) }},
		{"div rcx", "48f7f1", func(a *Assembler) { a.DivWide(R(CX)) }},
		{"shr rdx, 5", "48c1ea05", func(a *Assembler) { a.ShiftRight(DX, 5) }},
		{"sete dl", "0f94c2", func(a *Assembler) { a.SetIf(Zero, DX) }},
		{"push rbx; pop rdx", "fff38fc2", func(a *Assembler) { a.Push(BX); a.Pop(DX) }},
		{"jmp rcx", "ffe1", func(a *Assembler) { a.JumpTo(CX) }},
		{"test r11b, r11b", "4584db", func(a *Assembler) { a.Test(Byte, R11) }},
		{"cmovl rbx, rax", "480f4cd8", func(a *Assembler) { a.MoveIf(Less, Qword, BX, R(AX)) }},
		{"tzcnt eax, eax", "f30fbcc0", func(a *Assembler) { a.TrailingZeros(AX, AX) }},
		{"vpcmpeqd ymm1, ymm0, [rbx+4]", "c4e17d764b04", func(a *Assembler) { a.VecEqual(Dword, 1, 0, At(BX, 4)) }},
		{"vpmovmskb eax, ymm1", "c4e17dd7c1", func(a *Assembler) { a.VecMask(AX, 1) }},
		{"vmovupd ymm2, [rbx+4]", "c4e17d105304", func(a *Assembler) { a.VecLoad(2, At(BX, 4)) }},
		{"vmovupd [rbx+4], ymm2", "c4e17d115304", func(a *Assembler) { a.VecStore(At(BX, 4), 2) }},
		{"vpand ymm3, ymm4, ymm5", "c4e15ddbdd", func(a *Assembler) { a.VecAnd(3, 4, 5) }},
		{"vpandn ymm3, ymm4, ymm5", "c4e15ddfdd", func(a *Assembler) { a.VecAndNot(3, 4, 5) }},
		{"vpaddw ymm3, ymm4, ymm5", "c4e15dfddd", func(a *Assembler) { a.VecAdd(Word, 3, 4, 5) }},
		{"mov rcx, 1<<56; vmovq xmm3, rcx; vpbroadcastq ymm3, xmm3", "48b90000000000000001c4e1f96ed9c4e27d59db", func(a *Assembler) { a.VecFill(3, CX, 1<<56) }},
		{"nop dword [rax+rax]; nop", "0f1f84000000000090", func(a *Assembler) { a.Nop(9) }},
		{"je +1; ret", "0f8401000000c3", func(a *Assembler) { j := a.Jump(Zero); a.Ret(); a.Land(j) }},
	} {
		var a Assembler
		c.emit(&a)
		if fmt.Sprintf("%x", a.Code) != c.want {
			t.Errorf("%s: got %x, want %s", c.name, a.Code, c.want)
		}
	}
}

func TestJumpBackIsShortWhileItCanBe(t *testing.T) {
	for body, want := range map[int]string{126: "7580", 127: "0f857bffffff"} {
		a := Assembler{make([]byte, body)}
		a.JumpBack(NotZero, 0)
		if fmt.Sprintf("%x", a.Code[body:]) != want {
			t.Errorf("over %d bytes: got %x, want %s", body, a.Code[body:], want)
		}
	}
}
