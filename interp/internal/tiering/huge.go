package tiering

import (
	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
)

// MaxSafeAdd is how much may be added to a value that is not huge, or taken from it,
// without a check for overflow.
const MaxSafeAdd = 1 << 61

// IsHuge reports whether a value is beyond 2^62 either way. A fast path leaves such
// values to its slow path.
func IsHuge(value int64) bool { return value^(value<<1) < 0 }

// TestHuge writes code that sets the overflow flag if [IsHuge] holds. It uses CX.
func TestHuge(b *native.Builder, value x86.Operand) {
	b.Load(x86.Qword, x86.CX, value)
	b.Do(x86.Add, x86.Qword, x86.CX, x86.R(x86.CX))
}
