package format_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
)

func reflowed(opts format.Options) format.Options {
	opts.Reflow = true
	return opts
}

// testReflows is testLayouts with Reflow set.
func testReflows(t *testing.T, lang grammar.Language, tests []layoutTest) {
	for i := range tests {
		tests[i].opts.Reflow = true
	}
	testLayouts(t, lang, tests)
}

func TestDefaultLeavesAReflowAlone(t *testing.T) {
	for lang, spacing := range map[grammar.Language][]string{
		grammar.AsPL:   {"[ ]", "[]", "[\n  ]", "[\n\t]", "\n  ", "   ", "[# c]\n", "\t[# c]\n", "++ +", "[o,世]"},
		grammar.Dhstix: {"\n\t", "\tc\n", "\t\t世\n", "| |||| |||"},
		grammar.PF:     {"\n^007", "\n^ 1"},
	} {
		t.Run(lang.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(6, uint64(lang)))
			pieces := slices.Concat(fragments[lang], spacing, spacing, []string{"\n", "\n", " ", "\t", "x"})
			for valid := 0; valid < testkit.Count(150, 1500); {
				var text strings.Builder
				for range r.IntN(24) {
					text.WriteString(pieces[r.IntN(len(pieces))])
				}
				if valid%10 == 9 {
					text.Reset()
					text.WriteString(testkit.Commented(r, lang))
				}
				f, err := grammar.ParseString(lang, "test", text.String())
				if err != nil {
					continue
				}
				valid++
				for _, opts := range []format.Options{{}, {Width: 24, TabWidth: 3}, {Width: 7}} {
					reformat(t, f, opts)
					fresh := reformat(t, f, reflowed(opts))
					if got := reformat(t, fresh, opts).Text; got != fresh.Text {
						t.Fatalf("%+v changes %q\nto %q", opts, fresh.Text, got)
					}
				}
			}
		})
	}
}
