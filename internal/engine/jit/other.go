//go:build !amd64 || !(linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/native"
)

// Compile always returns [native.ErrUnavailable] on this system.
func Compile[C ir.Cell](*native.Arena, *ir.Program) (ir.Code[C], []ir.Entry, error) {
	return nil, nil, native.ErrUnavailable
}
