package format_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
)

// inDhstix spells Brainfuck's commands, with "|" for a loop mark.
var inDhstix = strings.NewReplacer(">", "|  ||", "<", "||  |", "+", "| |||", "-", "||| |", ".", "  |||", ",", "|||  ", "|", "|| ||")

// respell spells Brainfuck's commands in a respelling.
func respell(lang grammar.Language, commands string) string {
	info := lang.Info()
	var words []string
	for _, c := range []byte(commands) {
		words = append(words, info.Commands[strings.IndexByte("><+-.,[]", c)].Text)
	}
	return strings.Join(words, info.Separator)
}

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
			",[[+.[-]]]":            ",[[+.[-]]]", // each loop's test may be the only one
			",[[.>]]":               ",[[.>]]",
			"+[[+.[-]]]":            "++.",
			",[->+<].":              ",[-].",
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
			got = strings.TrimSuffix(got, "\n")
			if got != want {
				t.Errorf("%v: %q gives %q, want %q", lang, in, got, want)
			}
		}
	}
}

// In a chain, dropping one link shows that the next is dead.
func TestSimplifyFollowsChains(t *testing.T) {
	for _, n := range []int{1, 63, 64, 65, testkit.Count(1000, 5000)} {
		links := func(link string) string { return strings.Repeat(link, n) }
		// jumps is links for AsPL. Each link's jump lands at a distance from the link's start.
		jumps := func(link string, distance int) string {
			var text strings.Builder
			for range n {
				fmt.Fprintf(&text, link, text.Len()+distance-1)
			}
			return text.String()
		}
		for _, tt := range []struct {
			name     string
			lang     grammar.Language
			in, want string
		}{
			{"loops that run once", grammar.BF, "+" + links("[>+<[-]]>") + ",.", links(">") + "+,."},
			{"the same in words", grammar.Ook, respell(grammar.Ook, "+"+links("[>+<[-]]>")+",."), respell(grammar.Ook, links(">")+"+,.")},
			{"copies that nothing reads", grammar.BF, links(",[->+<].>"), strings.TrimSuffix(links(",[-].>"), ">")},
			{"tests that never skip", grammar.Pipe, "+" + links("?>"), "+" + links(">")},
			{"jumps on 0", grammar.AsPL, jumps("[j,%06d]p", len("[j,000000]p")), links("p")},
			{"loops that end on 0", grammar.AsPL, jumps("p>+<[j,%06d]>-", 0), strings.TrimSuffix(links("p>"), ">")},
		} {
			got := reformat(t, parse(t, tt.lang, tt.in), format.Options{Simplify: true, Minify: true}).Text
			if strings.TrimSuffix(got, "\n") != tt.want {
				t.Errorf("%d %s give %.80q, want %.80q", n, tt.name, got, tt.want)
			}
		}
	}
}

// A round drops only one of these pairs of jumps, so a long chain needs too many.
func TestSimplifyLeavesWhatItCannotFinish(t *testing.T) {
	for _, n := range []int{10, 60, 61, 62, 63, 64, 65, 66, 200} {
		var text strings.Builder
		for range n {
			fmt.Fprintf(&text, "[j,%06d][j,%06d]>", text.Len()+9, text.Len()+9)
		}
		f := parse(t, grammar.AsPL, text.String()+"p")
		got := reformat(t, f, simplify).Text
		if strings.Contains(got, "j") && got != reformat(t, f, standard).Text {
			t.Errorf("%d links are simplified in part: %.80q", n, got)
		}
	}
}

// add256 adds 256, which is 0 only in a cell of 8 bits.
var add256 = strings.Repeat("+", 256)

func TestSimplifyKeepsComments(t *testing.T) {
	testLayouts(t, grammar.BF, []layoutTest{
		{"in a dead loop", simplify, ",[-].[ never +.]\n", ",[-]. never\n"},
		{"a row of comment loops", simplify, ",.>[one][two][three]\n", ",.>[one][two][three]\n"},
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
		for range testkit.Count(600, 4000) {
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
