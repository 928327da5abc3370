package tiering

import (
	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
)

// IsHuge reports whether a value is beyond 2^62 either way. A fast path leaves such
// values to its slow path. Then it can add up to 2^61 to any other without a check.
func IsHuge(value int64) bool { return value^(value<<1) < 0 }

// TestHuge writes code that sets the overflow flag if [IsHuge] holds. It uses CX.
func TestHuge(b *native.Builder, value x86.Operand) {
	b.Load(x86.Qword, x86.CX, value)
	b.Do(x86.Add, x86.Qword, x86.CX, x86.R(x86.CX))
}
