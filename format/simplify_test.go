package format_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/interp"
)

// inDhstix spells Brainfuck's commands, with "|" for a loop mark.
var inDhstix = strings.NewReplacer(">", "|  ||", "<", "||  |", "+", "| |||", "-", "||| |", ".", "  |||", ",", "|||  ", "|", "|| ||")

func TestSimplifyDropsDeadCode(t *testing.T) {
	for lang, tests := range map[grammar.Language]map[string]string{
		grammar.BF: {
			",[-].[+.]":             ",[-].",
			",>[.]<.":               ",.",
			",[>.<-]>[.]":           ",[>.<-]",
			",[>+<-]>[.]":           ",[>+<-]>[.]",
			",[>]<[.]":              ",[>]<[.]",
			"++[>+<-]>--[.]":        "",
			",++[-].":               ",[-].",
			"+,.":                   "+,.", // the end of input may keep the cell
			"+[.]>,.":               "+[.]",
			",.>+[->+<]":            ",.",
			"+[,.[-]]+.":            "+,.[-]+.",
			",[--]":                 ",[--]", // it may never end
			",[.>+<,]":              ",[.,]",
			"[-]" + add256 + "[.-]": add256 + "[.-]",
		},
		grammar.Pipe: {
			"-?(+>)+?>!+;<>": "+>",
			"(<>+#)(^);":     "(<>)",
			"[<>]+>":         "[<>]",
			"[<>?]+>":        "[<>?]+>",
			"<?[+>]+>":       "<?[+>]+>",
			"<?;+>":          "<?;+>",
		},
		grammar.AsPL: {
			"r+[o,a]c+-r[j,0]c>+": "[o,a]crc",
			"++ip[k,+,9]":         "ip",
			"+>+a":                "+>+a",
			">+p[j,1]-p":          ">+p[j,1]",
			"ip-[j,0]rp":          "ip-[j,0]p",
		},
		grammar.Dhstix: {"<++,.>+": ",.", "+|.|,.": "+|.|", ",|<-|+<.": ",|<-|+<."},
		grammar.PF:     {"^2\n>\n<\n^3\n.": "^3\n.", "^2\n>2\n,5\n!": ",5\n!", "^2\n.\n^3": "^2\n.\n^3"},
	} {
		for in, want := range tests {
			if lang == grammar.Dhstix {
				in, want = inDhstix.Replace(in), inDhstix.Replace(want)
			}
			got := reformat(t, parse(t, lang, in), format.Options{Simplify: true, Minify: true}).Text
			if got = strings.TrimSuffix(got, "\n"); got != want {
				t.Errorf("%v: %q gives %q, want %q", lang, in, got, want)
			}
		}
	}
}

// add256 adds 256, which is 0 only in a cell of 8 bits.
var add256 = strings.Repeat("+", 256)

func TestSimplifyKeepsComments(t *testing.T) {
	testLayouts(t, grammar.BF, []layoutTest{
		{"in a dead loop", simplify, ",[-].[ never +.]\n", ",[-]. never\n"},
		{"punctuation", simplify, ",.>[ Well-known, too. ]\n", ",.>[ Well-known, too. ]\n"},
	})
}

// Short random programs are mostly dead code, so they try the analysis hard.
func TestSimplifyKeepsBehaviour(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for _, tt := range []struct {
		lang     grammar.Language
		words    string
		dialects []interp.Dialect
	}{
		{grammar.BF, "+ + - > < . , [ ] [-] [->+<] [<+>-] x", []interp.Dialect{{}, {Cell: 16, EOF: interp.EOFKeep}, {EOF: interp.EOFMinus1}}},
		{grammar.Pipe, "+ + - # ^ : = < > > ? ! ~ ; ( ) [ ] ?] x", []interp.Dialect{{}}},
		{grammar.AsPL, "+ + - > < r p p s i c a [o,a] [k,+,2] [k,>,2] [f,1] [b,501] [j,0] [j,1] [j,3] [j,9] [j,14]", []interp.Dialect{{}, {LineIO: true}}},
		{grammar.Dhstix, "+ + - > < < . , |", []interp.Dialect{{}}},
		{grammar.PF, "^1\n ^2\n >\n <\n <32767\n ,1\n !\n .\n /\n \\\n", []interp.Dialect{{}}},
	} {
		words := strings.Split(tt.words, " ")
		for range 4000 {
			var text string
			for range r.IntN(16) {
				text += words[r.IntN(len(words))]
			}
			if tt.lang == grammar.Dhstix {
				text = inDhstix.Replace(text)
			}
			f, err := grammar.ParseString(tt.lang, "random", text)
			if err != nil {
				continue
			}
			simple := reformat(t, f, simplify)
			for _, d := range tt.dialects {
				want, err := run(f, d, "2\n0\n1\n", 3000)
				if err != nil {
					continue
				}
				if got, err := run(simple, d, "2\n0\n1\n", 10_000_000); got != want || err != nil {
					t.Fatalf("%v %+v: %q prints %q, but %q prints %q, %v", tt.lang, d, text, want, simple.Text, got, err)
				}
			}
		}
	}
}
