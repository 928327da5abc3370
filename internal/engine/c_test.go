//go:build full

package engine_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"esokit/grammar"
	"esokit/internal/engine"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

var programsInC = flag.Int("c-programs", 36, "how many programs TestCAgrees generates")

// C is generated from the optimised form too, so it gets the programs that
// trigger the optimiser's rewrites.
func TestCAgrees(t *testing.T) {
	builds := []struct {
		compiler string
		flags    []string
	}{{"gcc", nil}, {"gcc", testkit.Sanitize}, {"gcc", []string{"-O2"}}, {"clang", nil}, {"clang", []string{"-O1"}}}
	for seed := range *programsInC {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(uint64(seed), 3))
			bits := 8 << (seed % 3)
			mode := seed / 3 % 3
			build := builds[seed%len(builds)]
			// The generated loop ends on a NUL. One with the keep mode may read on.
			input := make([]byte, 2+r.IntN(12))
			for i := range len(input) - 1 {
				input[i] = byte(r.IntN(256) >> r.IntN(7))
			}
			cfg := engine.Config{Bits: bits, EOF: []engine.EOF{engine.EOFZero, engine.EOFKeep, engine.EOFMinus1}[mode]}
			code, want, cells := engine.Generate(r, input, cfg)
			f, err := grammar.ParseString(grammar.BF, "test", code)
			if err != nil {
				t.Fatal(err)
			}
			opts := translate.Options{Dialect: interp.Dialect{Cell: bits, EOF: []interp.EOF{interp.EOFZero, interp.EOFKeep, interp.EOFMinus1}[mode]}}
			if r.IntN(2) == 0 {
				opts.MaxCells = cells // the tape is then moved at nearly every turn
			}
			result, err := translate.C(t.Context(), f, opts)
			if err != nil {
				t.Fatal(err)
			}
			if len(result.Notes) > 0 {
				t.Skip(result.Notes[0])
			}
			testkit.BuildC(t, build.compiler, result.Text, build.flags...).Check(t, string(input), string(want))
			if t.Failed() {
				t.Logf("%+v, at most %d cells\n%s", cfg, opts.MaxCells, code)
			}
		})
	}
}
