//go:build !amd64 || !(linux || darwin)

package jit

import "esokit/internal/engine/ir"

// Arena holds machine code.
type Arena struct{}

// Free releases all the code in the arena.
func (*Arena) Free() {}

// Compile always returns ErrUnavailable on this system.
func Compile[C ir.Cell](*Arena, *ir.Program) (ir.Code[C], []ir.Entry, error) {
	return nil, nil, ErrUnavailable
}
