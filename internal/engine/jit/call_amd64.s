//go:build linux || darwin

#include "go_asm.h"
#include "textflag.h"

// func call(entry uintptr, s *state) (exit uint32)
//
// The generated code uses no stack but for its return address. The wrapper that
// Go puts around assembly restores R14 and X15.
TEXT ·call(SB), NOSPLIT, $8-20
	MOVQ entry+0(FP), AX
	MOVQ s+8(FP), DI
	MOVQ state_base(DI), BX
	MOVQ state_fuel(DI), SI
	MOVL state_cached+0(DI), DX
	MOVL state_cached+4(DI), R8
	MOVL state_cached+8(DI), R9
	MOVL state_cached+12(DI), R10
	MOVL state_cached+16(DI), R11
	MOVL state_cached+20(DI), R12
	MOVL state_cached+24(DI), R13
	MOVL state_cached+28(DI), R14
	XORL R15, R15
	CALL AX
	MOVQ BX, state_base(DI)
	MOVQ SI, state_fuel(DI)
	MOVL DX, state_cached+0(DI)
	MOVL R8, state_cached+4(DI)
	MOVL R9, state_cached+8(DI)
	MOVL R10, state_cached+12(DI)
	MOVL R11, state_cached+16(DI)
	MOVL R12, state_cached+20(DI)
	MOVL R13, state_cached+24(DI)
	MOVL R14, state_cached+28(DI)
	MOVL AX, exit+16(FP)
	RET
