package interp_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

var programs = flag.Int("programs", 1000, "how many generated programs a property test runs")

// An outcome is all that can be seen of a run.
type outcome struct {
	Stdout, Error string
	Memory        interp.Memory
}

// observe runs a program in slices of the given size. It reports false if the
// program is still going after a total of steps.
func observe(t *testing.T, f *grammar.File, stdin string, opts interp.Options, slice, total int64) (outcome, bool) {
	var out strings.Builder
	opts.Stdin, opts.Stdout = strings.NewReader(stdin), &out
	m, err := interp.New(f, opts)
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	done := false
	for !done && err == nil && m.Steps() < total {
		done, err = m.Step(slice)
	}
	result := outcome{Stdout: out.String()}
	switch lang := f.Language(); {
	case errors.Is(err, interp.ErrCellLimit) && lang.Info().Base <= grammar.Pipe:
		result.Error = "cell limit" // an optimised run places this one only roughly
	case err != nil:
		result.Error = err.Error()
	case lang.Info().Base != grammar.BF:
		result.Memory = m.Memory(40)
	}
	return result, done || err != nil
}

// agree checks the optimised runs of a program against the stepwise one, and
// returns that one's outcome if it ends.
func agree(t *testing.T, r *rand.Rand, f *grammar.File, stdin string, opts interp.Options) (want outcome, ends bool) {
	t.Helper()
	plain := opts
	plain.Stepwise = true
	want, ends = observe(t, f, stdin, plain, 1000, 30_000)
	if !ends {
		return want, false
	}
	for _, opts.Portable = range []bool{false, true} {
		got, _ := observe(t, f, stdin, opts, 1+r.Int64N(1<<r.IntN(16)), 100_000_000)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("%s\ninput %q, options %+v\n(-stepwise +optimised)\n%s", f.Text, stdin, opts, diff)
		}
	}
	return want, true
}

// For Brainfuck and pipeslash, this compares the JIT, the portable engine and
// the plain interpreter.
func TestOptimisedRunsAgreeWithStepwise(t *testing.T) {
	for _, lang := range grammar.Languages() {
		t.Run(lang.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, uint64(lang)))
			useful := 0
			for i := range *programs {
				generate := testkit.Program
				if i%4 == 0 {
					generate = testkit.Commented
				}
				f := parse(t, lang, generate(r, lang))
				dialect := interp.Dialect{Cell: 8 << r.IntN(3), EOF: interp.EOF(r.IntN(3)), LineIO: r.IntN(4) == 0}
				got, ends := agree(t, r, f, testkit.Input(r, lang), interp.Options{Dialect: dialect})
				if ends && got.Error == "" && got.Stdout != "" {
					useful++
				}
			}
			t.Logf("%d of %d programs end well and print", useful, *programs)
			if useful < *programs/3 {
				t.Error("too few for the test to mean much")
			}
		})
	}
}

// Every short row of Pipe's commands, such as "?~)" or "!?]", must compile right.
func TestPipeSoupAgrees(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	words := []string{"#", "#", "^", "+", "+", "-", "?", "?", "!", ":", "~", "~", "=", " ", "~#^", "#~^", "[#:~=?!]", "#([#:~=?!]~^^:)", "#([#:~=?!]~^^^^:)", "(#~=?^^)", "#~~=?^^"}
	var soup func(depth int) string
	soup = func(depth int) (text string) {
		for range r.IntN(8) {
			switch choice := r.IntN(8); {
			case depth == 0 || choice > 2:
				text += words[r.IntN(len(words))]
			case choice == 0:
				text += "[" + soup(depth-1) + "?!"[r.IntN(2):][:1] + "]"
			default:
				text += "(" + soup(depth-1) + ")"
			}
		}
		return text
	}
	for range 5 * *programs {
		f := parse(t, grammar.Pipe, "+#+#"+soup(3)+soup(3)+"#(:~#)")
		agree(t, r, f, "", interp.Options{MaxCells: 3 + r.IntN(40)})
	}
}

// Deep stacks are stored in chunks, which fused instructions must cross.
func TestDeepStacksAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	words := []string{"+#", "+~#", "#", "^", "~^", "~#^", "#~^", "+"}
	for range *programs / 10 {
		text := "("
		for range 8 {
			text += strings.Repeat(words[r.IntN(len(words))], 512*r.IntN(6)+r.IntN(3))
			text += []string{"", "", ":~#", "~:+#([#:~=?!]^^:~#)", "=#"}[r.IntN(5)]
		}
		agree(t, r, parse(t, grammar.Pipe, text+";)"), "", interp.Options{})
	}
	out, err := run(t, parse(t, grammar.Pipe, "[<#?][^>:?]"), strings.Repeat("abcde", 2000), interp.Options{})
	if err != nil || out != strings.Repeat("edcba", 2000) {
		t.Errorf("reversing gave %.40q, %v", out, err)
	}
}

func TestIntegersAgreeAtTheirEdges(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	words := []string{"+", "-", "++", "r", "<", ">", "<<", "p", "i", "i", "[k,+,7]", "[k,+>-<,40]", "[k,>p+<,33]", "[k,+<,35]", "[k,--+,9]", "[k,+r-,4]", "[k,<,3]", "[k,>>,2]", "[b,2]", "[b,506]"}
	for range 2 * *programs {
		var text, stdin string
		for range 10 {
			text += words[r.IntN(len(words))]
			edge := []int64{1<<63 - 1, -1 << 63, 1 << 62, -1 << 62}[r.IntN(4)]
			stdin += fmt.Sprintln(edge + r.Int64N(20) - 10)
		}
		agree(t, r, parse(t, grammar.AsPL, text), stdin, interp.Options{MaxCells: 508})
	}
}
