package translate_test

import (
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/translate"
)

func eachCase(t *testing.T, test func(*testing.T, testkit.Case, *grammar.File, translate.Options)) {
	for _, c := range testkit.Cases(t) {
		if c.Exit != 0 {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			f, err := c.Parse(t)
			if err != nil {
				t.Fatal(err)
			}
			test(t, c, f, translate.Options{Dialect: dialectOf(c), Unicode: !isASCII(c.Stdin)})
		})
	}
}

// wantEverywhere translates a program into each of [targetsFor], and runs it.
func wantEverywhere(t *testing.T, f *grammar.File, opts translate.Options, input, want string) {
	t.Helper()
	for _, to := range targetsFor(t.Name()) {
		opts.Input = nil
		if to == grammar.Dhstix || to == grammar.PF {
			opts.Input = []byte(input)
		}
		g, result := convert(t, f, to, opts)
		if to == grammar.Pipe && strings.Contains(want, "\x00") {
			if !notes(result).dropsNUL() {
				t.Errorf("no note of NUL in Pipe: %q", notes(result))
			}
			wantOutput(t, g, input, strings.ReplaceAll(want, "\x00", ""))
		} else {
			wantOutput(t, g, input, want)
		}
		if again, err := format.File(g, format.Options{}); err != nil || string(again) != g.Text {
			t.Errorf("the translation to %v is not formatted: %v", to, err)
		}
	}
}

func TestCases(t *testing.T) {
	eachCase(t, func(t *testing.T, c testkit.Case, f *grammar.File, opts translate.Options) {
		wantEverywhere(t, f, opts, c.Stdin, c.Stdout)
	})
}

func TestCasesComeBackFromBrainfuck(t *testing.T) {
	eachCase(t, func(t *testing.T, c testkit.Case, f *grammar.File, opts translate.Options) {
		if hash(c.Name)%3 != 0 {
			testkit.SkipUnlessFull(t, "a third of the cases is enough for a quick run")
		}
		opts.Format = minified
		there, _ := convert(t, f, grammar.BF, opts)
		back, _ := convert(t, there, c.Lang, translate.Options{Format: minified})
		wantOutput(t, back, c.Stdin, c.Stdout)
		if limit := 2*len(c.Program) + 200; c.Lang == grammar.Dhstix && translate.Reads(f, opts.Dialect).Numbers && len(back.Text) > limit {
			t.Errorf("came back with %d bytes, want at most %d", len(back.Text), limit)
		}
	})
}
