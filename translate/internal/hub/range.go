package hub

import (
	"math"
	"math/bits"
	"unicode"
)

// A Range is the integers from Lo to Hi. The ends of int64 stand for "no bound".
type Range struct{ Lo, Hi int64 }

// Some ranges with names.
var (
	Any        = Range{math.MinInt64, math.MaxInt64}
	Naturals   = Range{0, math.MaxInt64}
	Int32      = Range{math.MinInt32, math.MaxInt32}
	ASCII      = Range{0, unicode.MaxASCII}
	Characters = Range{0, unicode.MaxRune}
	none       = Range{math.MaxInt64, math.MinInt64}
)

// Only returns the range of one value.
func Only(v int64) Range { return Range{v, v} }

// Empty reports whether r holds no value. A node with such an In never runs.
func (r Range) Empty() bool { return r.Lo > r.Hi }

// Exact reports whether r holds just one value, r.Lo.
func (r Range) Exact() bool { return r.Lo == r.Hi && r.Bounded() }

// Bounded reports whether r has a least and a greatest value.
func (r Range) Bounded() bool { return !r.Empty() && r.Lo != Any.Lo && r.Hi != Any.Hi }

// Has reports whether v is in r.
func (r Range) Has(v int64) bool { return r.Lo <= v && v <= r.Hi }

// Within reports whether all of r is in s.
func (r Range) Within(s Range) bool { return r.Empty() || s.Lo <= r.Lo && r.Hi <= s.Hi }

// Join returns the smallest range that holds both.
func (r Range) Join(s Range) Range { return Range{min(r.Lo, s.Lo), max(r.Hi, s.Hi)} }

// Plus returns the range of sums.
func (r Range) Plus(s Range) Range {
	if r.Empty() || s.Empty() {
		return none
	}
	sum := Any
	if lo, ok := add(r.Lo, s.Lo); ok && r.Lo != Any.Lo && s.Lo != Any.Lo {
		sum.Lo = lo
	}
	if hi, ok := add(r.Hi, s.Hi); ok && r.Hi != Any.Hi && s.Hi != Any.Hi {
		sum.Hi = hi
	}
	return sum
}

// times returns the range of products, for an r that is not negative. A product
// that overflows becomes "no bound".
func (r Range) times(n int64) Range {
	product := func(v int64) int64 {
		hi, lo := bits.Mul64(uint64(v), uint64(Abs(n)))
		if hi != 0 || lo > math.MaxInt64 {
			return math.MaxInt64
		}
		return int64(lo)
	}
	if n >= 0 {
		return Range{min(product(r.Lo), math.MaxInt64-1), product(r.Hi)}
	}
	if product(r.Hi) == math.MaxInt64 {
		return Range{Any.Lo, -product(r.Lo)}
	}
	return Range{-product(r.Hi), -product(r.Lo)}
}

// nonzero returns r without 0, as far as a range can say that.
func (r Range) nonzero() Range {
	switch {
	case r == Only(0):
		return none
	case r.Lo == 0:
		r.Lo = 1
	case r.Hi == 0:
		r.Hi = -1
	}
	return r
}

// add returns a + b, and whether that fits an int64.
func add(a, b int64) (sum int64, ok bool) {
	sum = a + b
	return sum, (sum > a) == (b > 0)
}

// Abs returns the absolute value of n, or the greatest int64 if that is less.
func Abs(n int64) int64 { return max(n, -max(n, -math.MaxInt64)) }
