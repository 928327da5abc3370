//go:build linux || darwin

#include "go_asm.h"
#include "textflag.h"

// func call(start, target uintptr, r *Registers) (exit int)
//
// The generated code uses a few words of stack, which Go's margin for functions
// that do not split leaves free. The wrapper that Go puts around assembly restores
// R14 and X15.
TEXT ·call(SB), NOSPLIT, $8-32
	MOVQ r+16(FP), AX
	MOVQ Registers_Memory(AX), DI
	MOVQ Registers_Value(AX), BX
	MOVQ Registers_Fuel(AX), SI
	MOVQ Registers_Extra(AX), DX
	MOVQ target+8(FP), CX
	MOVQ start+0(FP), AX
	CALL AX
	MOVQ AX, exit+24(FP)
	MOVQ r+16(FP), AX
	MOVQ BX, Registers_Value(AX)
	MOVQ SI, Registers_Fuel(AX)
	RET
