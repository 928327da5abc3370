package tape

import "esokit/internal/bytecode"

// A Value is what is known of a cell: nothing, that it is not 0, or its number.
// Values compare with ==.
type Value struct {
	kind valueKind
	n    int64 // before any wrapping, so that an n of 0 means 0 at every size of cell
}

type valueKind uint8

const (
	unknownValue valueKind = iota
	nonzeroValue
	exactValue
)

// Unknown is the zero Value, and Zero that of a cell which holds 0.
var (
	Unknown = Value{}
	Zero    = Exactly(0)
)

// Exactly returns the value of a cell that holds n. A number that is too large to
// add to safely counts as unknown.
func Exactly(n int64) Value {
	if !bytecode.InRange(n) {
		return Value{}
	}
	return Value{exactValue, n}
}

// Number returns the number in the cell before any wrapping, if that is known.
func (v Value) Number() (n int64, known bool) { return v.n, v.kind == exactValue }

// Plus returns the value after n is added.
func (v Value) Plus(n int64) Value {
	if v.kind != exactValue {
		return Unknown
	}
	return Exactly(v.n + n)
}

// IsNonzero reports whether a cell with the bits of mask is sure not to be 0. The mask
// 0xFF gives an answer that holds for wrapping cells of every size.
func (v Value) IsNonzero(mask int64) bool {
	return v.kind == nonzeroValue || v.kind == exactValue && v.n&mask != 0
}

// join returns what is known of a cell that may hold either value.
func (v Value) join(other Value, mask int64) Value {
	switch {
	case v == other:
		return v
	case v.IsNonzero(mask) && other.IsNonzero(mask):
		return Value{kind: nonzeroValue}
	}
	return Unknown
}
