package portable

import (
	"unsafe"

	"esokit/internal/engine/ir"
)

// cells is a tape whose indexes are not checked one by one. As in machine code,
// the bounds of the base and the zeros of ir.Margin keep them within it.
type cells[C ir.Cell] struct{ first unsafe.Pointer }

// element returns the address of cell i. It is not generic, because Go loads a
// dictionary for each call from one generic function to another, even if the call
// is inlined.
func element(first unsafe.Pointer, i int, size uintptr) unsafe.Pointer {
	return unsafe.Add(first, i*int(size))
}

func (t cells[C]) at(i int) *C { return (*C)(element(t.first, i, unsafe.Sizeof(C(0)))) }

func (t cells[C]) update(base int, u *update) {
	cell := (*C)(element(t.first, base+int(u.off), unsafe.Sizeof(C(0))))
	*cell = *cell&C(u.mask) + C(u.value)
}

// linear does an opLinear.
func (t cells[C]) linear(base int, in *instr) {
	a := (*C)(element(t.first, base+int(in.a), unsafe.Sizeof(C(0))))
	*a = *a&C(in.mask) + C(in.k)**(*C)(element(t.first, base+int(in.b), unsafe.Sizeof(C(0)))) + C(in.c)
}
