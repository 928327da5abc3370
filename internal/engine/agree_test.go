package engine

import (
	"bytes"
	"errors"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

// eager compiles all it can at once. smallCache compiles inner loops first, and
// keeps few of them. lazy leaves much to the interpreter.
var (
	eager      = policy{ratio: 1, initial: maxUnit, capacity: maxUnit}
	smallCache = policy{interval: 20, ratio: 8, capacity: 100}
	lazy       = policy{interval: 1000, ratio: 2, capacity: maxUnit}
)

// agree checks both engines against the plain interpreter.
func agree(t *testing.T, code string, input []byte, cfg Config, p policy, slice int64) outcome {
	t.Helper()
	const budget = 60_000
	want := plain(code, input, cfg, budget)
	for _, cfg.Portable = range []bool{true, false} {
		var out bytes.Buffer
		m := newMachine(code, bytes.NewReader(input), &out, cfg, p)
		var done bool
		var err error
		for !done && err == nil && m.Steps() <= want.steps {
			done, err = m.Run(slice)
		}
		m.Close()
		fail := func(what string) {
			t.Helper()
			t.Fatalf("%s\ncode %s\ninput %q, %+v, %+v, slice %d\ngot  %q, done %v, %d steps, %v\nwant %q, done %v, %d steps, %d cells",
				what, code, input, cfg, p, slice, out.Bytes(), done, m.Steps(), err, want.out, want.done, want.steps, want.cells)
		}
		n := min(out.Len(), len(want.out))
		switch {
		case !bytes.Equal(out.Bytes()[:n], want.out[:n]):
			fail("the output differs")
		case m.Pos() < 0 || m.Pos() > max(0, len(code)-1):
			fail("the position is outside the program")
		case err != nil:
			if !errors.Is(err, ErrTapeLimit) || want.done && (cfg.MaxCells == 0 || want.cells <= cfg.MaxCells) {
				fail("the error is false")
			}
		case want.done && (!done || m.Steps() > want.steps):
			fail("too many steps")
		case n < len(want.out) || want.done && out.Len() > n:
			fail("the output has the wrong length")
		}
	}
	return want
}

var agreePrograms = flag.Int("programs", testkit.Count(600, 3000), "how many programs TestEnginesAgree generates")

func TestEnginesAgree(t *testing.T) {
	programs := *agreePrograms
	ended := 0
	for seed := range programs {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		cfg := Config{Bits: []int{8, 8, 16, 32}[r.IntN(4)], EOF: EOF(r.IntN(3)), MaxCells: 1 << 16}
		code := generator{r, cfg.Bits > 8}.program()
		input := make([]byte, 2+r.IntN(12))
		for i := range input {
			input[i] = byte(1 + r.IntN(1+r.IntN(20)))
		}
		input = append(input, 0)
		p := []policy{eager, eager, smallCache, lazy}[r.IntN(4)]
		slice := int64(1) << r.IntN(14)
		want := agree(t, code, input, cfg, p, slice)
		if want.done {
			ended++
			// Exactly enough cells, or a few more or less.
			cfg.MaxCells = max(1, want.cells+[]int{0, 0, 9, -3}[r.IntN(4)])
			agree(t, code, input, cfg, p, slice)
		}
	}
	if ended < programs/4 {
		t.Errorf("only %d of %d programs ended, so the test is weak", ended, programs)
	}
}

// balance keeps the commands of text, and mends its brackets.
func balance(text string) string {
	var b strings.Builder
	depth := 0
	for _, c := range text {
		switch {
		case c == '[':
			depth++
		case c == ']' && depth > 0:
			depth--
		case !strings.ContainsRune("+-<>.,", c):
			continue
		}
		b.WriteRune(c)
	}
	return b.String() + strings.Repeat("]", depth)
}

func FuzzEnginesAgree(f *testing.F) {
	for seed := range uint8(18) {
		g := generator{rand.New(rand.NewPCG(uint64(seed), 2)), seed%3 > 0}
		f.Add(g.program(), []byte{3, 1, 4, 1, 5}, seed, uint16(300))
	}
	f.Fuzz(func(t *testing.T, text string, input []byte, mode uint8, cells uint16) {
		cfg := Config{Bits: 8 << (mode % 3), EOF: EOF(mode / 3 % 3), MaxCells: 1 + int(cells)}
		agree(t, balance(text[:min(len(text), 4000)]), input, cfg, eager, 1000)
	})
}

// A strided loop that meets the limit is charged for its last bracket, and the
// interpreter then takes over at that bracket.
func TestHandingBackCountsNoStepTwice(t *testing.T) {
	const code = "+>+++>++++>++>++++>+++>><<<+[<<++<<++<<++<<++<<++<<++<<++<<++<<++>>[<<.>>>>].<<[-<<]>>>-<<<>>[[>>-<<>>]>[<<<<<[-]>>>>[>>]>[-]]<[<<]<<+>>>>-][>>].>.<<.>>>>[-],]<<<<<<<<.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>>>>>>>>>"
	agree(t, code, []byte{4, 1, 3, 3, 2, 10, 0}, Config{Bits: 32, MaxCells: 90}, smallCache, 1)
}
