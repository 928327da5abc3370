package verify_test

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify"
)

// program parses "LANGUAGE TEXT". dhstix is spelt as for [testkit.Dhstix].
func program(t *testing.T, name, spec string) verify.Program {
	t.Helper()
	langName, text, _ := strings.Cut(spec, " ")
	lang, err := grammar.Lookup(langName)
	if err != nil {
		t.Fatal(err)
	}
	if lang == grammar.Dhstix {
		text = testkit.Dhstix(text)
	}
	f, err := grammar.ParseString(lang, name, text)
	if err != nil {
		t.Fatal(err)
	}
	return verify.Program{File: f}
}

// catUntil is a cat that stops at c, and then does what is in tail.
func catUntil(c byte, tail string) string {
	down, up := strings.Repeat("-", int(c)), strings.Repeat("+", int(c))
	return "bf ,[>+<" + down + "[" + up + ".>->+<<[-]]>[-" + tail + "]>[<<,>>-]<<]"
}

func TestVerdicts(t *testing.T) {
	inputs := func(texts ...string) (all [][]byte) {
		for _, text := range texts {
			all = append(all, []byte(text))
		}
		return all
	}
	slow := strings.Repeat("-[>", 3) + "+.-" + strings.Repeat("<-]", 3)
	longCases := []string{
		"differs late", "endless on every input", "slow on all but the first input", "runs away on most inputs",
		"endless and not the same", "endless and the same", "out of memory",
	}
	for _, c := range []struct {
		name, a, b string
		opts       verify.Options
		want       verify.Verdict
		says       string
	}{
		{"respelt", "bf ,[.,]", "psh /||||||//|||||||//|||||//||||||//||||||||/", verify.Options{}, verify.Identical, "the runs agree on"},
		{"cats", "bf ,[.,]", "pipe [<>?]", verify.Options{}, verify.Equivalent, "every ASCII input"},
		{"cats beyond ASCII", "bf ,[.,]", "pipe [<>?]", verify.Options{Unicode: true}, verify.Equivalent, ""},
		{"no reads, one run", "bf +++.", "pipe +++>", verify.Options{}, verify.Equivalent, "on every input"},
		{"stops at q", "bf ,[.,]", catUntil('q', ""), verify.Options{}, verify.Different, `the input "q"`},
		{"stops at a tilde", "pipe [<>?]", catUntil('~', ""), verify.Options{}, verify.Different, `the input "~"`},
		{"stops at a high byte", "bf ,[.,]", catUntil(200, ""), verify.Options{}, verify.Different, `"\xc8"`},
		{"high bytes unwanted", "bf ,[.,]", catUntil(200, ""), verify.Options{ASCII: true}, verify.Equivalent, ""},
		{"given input is shrunk", "bf ,[.,]", catUntil('q', ""), verify.Options{Inputs: inputs("a quick fox")}, verify.Different, `"q"`},
		{"only the given input", "bf ,[.,]", catUntil('q', ""), verify.Options{Inputs: inputs("fox"), Only: true}, verify.Equivalent, "1 input"},
		{"only, and none given", "bf ,[.,]", "bf ,[.,]", verify.Options{Only: true}, verify.Inconclusive, "no input"},
		{"hangs at q", "bf ,[.,]", catUntil('q', "+[]"), verify.Options{MaxSteps: 1e6}, verify.Inconclusive, "b is still running"},
		{"first hangs", "bf +[]", "bf +", verify.Options{MaxSteps: 1e6}, verify.Inconclusive, "a is still running"},
		{"a byte against a character", "bf ,.", "pipe <>", verify.Options{Inputs: inputs("é")}, verify.Different, ""},
		{"never ASCII", "bf ,[-]-.", "aspl s[o,ÿ]c", verify.Options{}, verify.Different, `-\xff`},
		{"sometimes not ASCII", "bf ,-.", "aspl s[j,11][o,Ā]-c", verify.Options{}, verify.Equivalent, "more than ASCII"},

		{"numbers", "dhstix i+p", "aspl i++-p", verify.Options{}, verify.Equivalent, ""},
		{"one odd number", "dhstix ip", "aspl i[k,-,42][j,15]+[k,+,42]p", verify.Options{}, verify.Different, `the input "42\n"`},
		{"a number is lowered", "aspl ip", "aspl i+p", verify.Options{Inputs: inputs("123456\n7\n")}, verify.Different, `the input "0\n"`},
		{"counts for ages on large numbers", "aspl icrp", "aspl ic+->r<[j,2]p", verify.Options{MaxSteps: 50_000}, verify.Equivalent, "too long"},
		{"only the second wants numbers", "bf ,", "aspl i", verify.Options{}, verify.Equivalent, "no number to read"},

		{"second leaves the tape at its end", "aspl ip[k,-,1234][j,018]", "aspl ip[k,-,1234][j,027][k,<,501]", verify.Options{Inputs: inputs("1234\n")}, verify.Different, "left of cell 0"},
		{"second starts nearer the edge", "aspl [k,>,200]i[k,-,1234][j,037][k,<,600]+p>[j,037]p", "aspl i[k,-,1234][j,028][k,<,600]+p>[j,028]p", verify.Options{Inputs: inputs("1234\n")}, verify.Different, "left of cell 0"},
		{"another letter is no matter of ASCII", "aspl s[j,015]+[j,021][o,é]c", "bf ,[[-]" + strings.Repeat("+", 'X') + ".[-]]", verify.Options{}, verify.Different, "+X"},
		{"nearly always beyond ASCII", "aspl s[j,015]+[j,021][o,é]c", "bf ,[[-]" + strings.Repeat("-", 256-'é') + ".[-]]", verify.Options{}, verify.Different, `+\xe9`},
		{"prints only what is left out", "aspl s[k,-,113][j,22][o,é]c ", "bf ," + strings.Repeat("-", 'q') + ">+<[>-<[-]]>[" + strings.Repeat("-", 257-'é') + ".[-]]", verify.Options{}, verify.Inconclusive, "a:1:22 prints only on inputs that were left out"},
		{"slow on all but the first input", "bf ,[[]]", "pipe <?[]", verify.Options{MaxSteps: 2e6}, verify.Inconclusive, "most inputs were left out"},
		{"first fails on most inputs", "aspl i[k,-,200]c", "dhstix i" + strings.Repeat("-", 200) + "c|>|", verify.Options{}, verify.Inconclusive, "most inputs were left out"},

		{"first always fails", "aspl -c", "aspl p", verify.Options{}, verify.Inconclusive, "a fails on every input"},
		{"both always fail", "aspl -c", "aspl -c", verify.Options{}, verify.Inconclusive, "a fails on every input"},
		{"second fails", "aspl p", "aspl p-c", verify.Options{}, verify.Different, "b fails at 1:3"},

		{"endless and the same", "bf +[.]", "pipe +[>]", verify.Options{MaxSteps: 1e5}, verify.Inconclusive, "bytes of output agreed"},
		{"endless and respelt", "bf +[.]", "bf +[.]", verify.Options{MaxSteps: 1e5}, verify.Identical, "as far as they went"},
		{"endless and not the same", "bf +[.]", "pipe +>>>+[>]", verify.Options{}, verify.Different, "part at byte 4"},
		{"endless against short", "bf +[.]", "bf +...", verify.Options{}, verify.Different, ""},
		{"endless on every input", "bf ,[-]+[.]", "pipe <-+[>]", verify.Options{MaxSteps: 1e5}, verify.Inconclusive, "output agreed"},
		{"differs late", "bf " + slow + "+[.]", "bf >" + slow + "++[.]", verify.Options{}, verify.Different, ""},
		{"out of memory", "bf +[>+]", "pipe [#]", verify.Options{MaxCells: 1000}, verify.Inconclusive, "is stopped"},
		{"runs away on most inputs", "bf ,[[<+]]", "aspl sr", verify.Options{MaxCells: 1000}, verify.Inconclusive, "128 inputs on which a fails"},
		{"runs away on one input", "bf ,>+<[>-<[-]]>[[<+]]", "aspl sr", verify.Options{MaxCells: 1000}, verify.Equivalent, "1 input on which a fails"},
		{"heavy on every input", "aspl s>[k,+,3000000]->+<[j,14]<c", "aspl sc", verify.Options{}, verify.Equivalent, ""},
		{"differs only after heavy work", "aspl s[j,13]+[j,99]r[k,+,3000000]->+<[j,27]p", "aspl s", verify.Options{}, verify.Different, ""},
		{"control characters", "aspl [k,+,27]c", "aspl c", verify.Options{}, verify.Different, `-\x1b`},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if slices.Contains(longCases, c.name) {
				testkit.SkipUnlessFull(t, "long runs")
			}
			c.opts.MaxSteps = cmp.Or(c.opts.MaxSteps, maxSteps)
			r, err := verify.Programs(t.Context(), program(t, "a", c.a), program(t, "b", c.b), c.opts)
			if err != nil {
				t.Fatal(err)
			}
			// How much the hub can prove is not this package's concern.
			if c.want == verify.Equivalent && r.Verdict == verify.Identical {
				return
			}
			if text := r.String(); r.Verdict != c.want || !strings.HasPrefix(text, c.want.String()) || !strings.Contains(text, c.says) {
				t.Errorf("got %s\nwant %v, with %q", text, c.want, c.says)
			}
		})
	}
}

func TestEachProgramHasItsDialect(t *testing.T) {
	a, b := program(t, "a", "bf ,."), program(t, "b", "bf ,.")
	a.Dialect.EOF = interp.EOFMinus1
	r, err := verify.Programs(t.Context(), a, b, verify.Options{})
	if err != nil || r.Verdict != verify.Different || len(r.Input) != 0 || string(r.OutputA) != "\xff" || string(r.OutputB) != "\x00" {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := verify.Programs(ctx, program(t, "a", "bf +[]"), program(t, "b", "bf +[]"), verify.Options{})
	if !errors.Is(err, context.Canceled) || r.Verdict != verify.Inconclusive {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestNoProofWithoutAComparison(t *testing.T) {
	r, err := verify.Programs(t.Context(), verify.Program{}, verify.Program{}, verify.Options{})
	if err == nil || r.Verdict != verify.Inconclusive {
		t.Errorf("got %v, %v", r, err)
	}
	if text := new(verify.Report).String(); !strings.HasPrefix(text, "inconclusive") {
		t.Errorf("the zero report says %q", text)
	}
}

// The hub drops a move whose cell is never used, and forgets where the tape ends.
func TestNoProofForAProgramThatMayLeaveTheTape(t *testing.T) {
	for _, pair := range [][2]string{
		{"ip[k,-,1234][j,018]", "ip[k,-,1234][j,027][k,<,501]"},
		{"[k,>,200]i[k,-,1234][j,037][k,<,600]+p>[j,037]p", "i[k,-,1234][j,028][k,<,600]+p>[j,028]p"},
	} {
		r := compare(t, source(t, grammar.AsPL, pair[0]), source(t, grammar.AsPL, pair[1]))
		if r.Verdict == verify.Identical {
			t.Errorf("%q: %v", pair, r)
		}
	}
}

// A respelling reads bytes as Brainfuck does, so it is tried on input beyond ASCII.
func TestRespellingsGetEveryByte(t *testing.T) {
	cat, other := program(t, "a", "bf ,[.,]"), program(t, "b", "bf "+catUntil(0xff, ""))
	for _, lang := range grammar.Languages() {
		if lang.Info().Base != grammar.BF {
			continue
		}
		result, err := translate.File(t.Context(), other.File, lang, translate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		r, err := verify.Programs(t.Context(), cat, program(t, "b", lang.String()+" "+string(result.Text)), verify.Options{})
		if err != nil || r.Verdict != verify.Different || string(r.Input) != "\xff" {
			t.Errorf("%v: %v, %v", lang, r, err)
		}
	}
}
