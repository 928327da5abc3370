//go:build amd64 && (linux || darwin)

package jit

import (
	"testing"

	"esokit/internal/engine/ir"
)

func TestWithConstant(t *testing.T) {
	e := ir.Expr{Const: 1, Terms: []ir.Term{{K: 2, A: 1, B: ir.None}, {K: 3, A: 0, B: 1}, {K: 1, A: 1, B: 1}, {K: 1, A: 1, B: 2}, {K: 7, A: 3, B: ir.None}}}
	for value, want := range map[uint32]string{0: "7[3]+1", 5: "15[0]+5[2]+7[3]+36"} {
		if got := withConstant(e, 1, value).String(); got != want {
			t.Errorf("%v with [1] = %d is %s, want %s", e, value, got, want)
		}
	}
}
