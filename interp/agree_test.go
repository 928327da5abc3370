package interp_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

var programs = flag.Int("programs", testkit.Count(150, 1000), "how many generated programs a property test runs")

// An outcome is all that can be seen of a run.
type outcome struct {
	Stdout, Error string
	Memory        interp.Memory
	Steps         int64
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
	m.CompileAtOnce()
	done := false
	for !done && err == nil && m.Steps() < total {
		done, err = m.Step(slice)
	}
	result := outcome{Stdout: out.String(), Steps: m.Steps()}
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
	var steps []int64
	for _, portable := range []bool{false, true} {
		opts.Portable = portable
		got, _ := observe(t, f, stdin, opts, 1+r.Int64N(1<<r.IntN(16)), 100_000_000)
		steps = append(steps, got.Steps)
		got.Steps = want.Steps // which an optimised run counts in its own way
		if !reflect.DeepEqual(want, got) {
			t.Fatalf("%s\ninput %q, options %+v\n(-stepwise +optimised)\n%s", f.Text, stdin, opts, cmp.Diff(want, got))
		}
	}
	if steps[0] != steps[1] && f.Language().Info().Base != grammar.BF {
		t.Fatalf("%s\ninput %q: %d steps in machine code, and %d in Go", f.Text, stdin, steps[0], steps[1])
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

// Random bodies with the ends that counting loops have, on stacks with random values.
func TestPipeLoopsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	pick := func(words ...string) string { return words[r.IntN(len(words))] }
	for range 10 * *programs {
		var text string
		for range 3 {
			for range r.IntN(5) {
				text += pick("", "-") + strings.Repeat("+", r.IntN(12)) + strings.Repeat("#", 1+r.IntN(3))
			}
			text += "("
		}
		text += strings.Repeat("+#", r.IntN(9)) + "["
		for range r.IntN(4) {
			outer := pick("", "~", "~~", "~~~")
			text += pick(outer+"#", outer+"^", outer+"^+"+outer+"#", outer+"^+++"+outer+"#", outer+"^"+outer+"#"+outer+"#", "-", "+", outer+":", "~=")
		}
		text += pick("#:~=?!", "#:~~=?!", "^##:=?!", "^:?", "~^~:?", "^+#~=?!", "~^+~#~~=?!", "^:+~=?!", "#:+~=?!", "##^:~~=?!") + "]"
		text += pick("", "~^^^:)(", "^^:)(", "^)(", "^~#)(", ":=)(") + "~~~#;)))"
		if r.IntN(4) == 0 { // other stacks get the registers of the machine code
			text = "(((" + strings.Repeat("("+strings.Repeat(":=", 40), 9) + strings.Repeat(")", 12) + text
		}
		agree(t, r, parse(t, grammar.Pipe, text), "", interp.Options{MaxCells: []int{0, 0, 20 + r.IntN(60)}[r.IntN(3)]})
	}
}

func TestIntegerLoopsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 0))
	pick := func(words ...string) string { return words[r.IntN(len(words))] }
	for range 5 * *programs {
		text := pick("", "[k,<,499]") + "i>i>i<"
		head := len(text) - 1
		for range r.IntN(4) {
			text += pick(">+<", "<-->", ">>[k,+,7]<<", "-", "+", "--", ">+-<", "<<+>>", ">r<", ">", "<", ">p<")
		}
		text += fmt.Sprintf("%s[j,%d]p", pick("-", "+", "---", "+--"), head)
		var stdin string
		for range 3 {
			stdin += fmt.Sprintln([]int64{0, 0, 0, 0, 1<<63 - 40, -1<<63 + 40, 1 << 62}[r.IntN(7)] + r.Int64N(61) - 30)
		}
		agree(t, r, parse(t, grammar.AsPL, text), stdin, interp.Options{MaxCells: 503 + r.IntN(3)})
	}
}

// These would take millions of steps one round at a time.
func TestCountingLoopsAreFolded(t *testing.T) {
	// The top is multiplied by 10 three times, and then counted up to a thousand times.
	thousand := "+#" + strings.Repeat("([#:~=?!]~^-~#[^~^++++++++++~#:?])", 3) + strings.Repeat("(-#[^+#~=?!]^)", 1000)
	for _, c := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.AsPL, "[k,+,3000000000000]>++<---[j,18]>p", "2000000000000\n"},
		{grammar.Dhstix, testkit.Dhstix("i|>+++<-|>p"), "15000000000\n"},
		{grammar.Pipe, thousand + ">", string(rune(1000))},
	} {
		for _, portable := range []bool{false, true} {
			got, ends := observe(t, parse(t, c.lang, c.text), "5000000000\n", interp.Options{Portable: portable}, 1000, 50_000)
			if !ends || got.Stdout != c.want {
				t.Errorf("%.60s prints %q in %d steps, want %q", c.text, got.Stdout, got.Steps, c.want)
			}
		}
	}
}

// Fused instructions must cross the points at which a stack grows.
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
