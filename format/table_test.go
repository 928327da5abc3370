package format_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// A language that lacks a row in the table of any package fails here.
func TestEveryLanguageHasItsRows(t *testing.T) {
	for _, lang := range grammar.Languages() {
		f := parse(t, lang, testkit.Program(rand.New(rand.NewPCG(1, 1)), lang))
		if len(fragments[lang.Info().Base]) == 0 {
			t.Errorf("%v has no fragments for the tests", lang)
		}
		if _, err := format.File(f, standard); err != nil {
			t.Errorf("%v has no printer: %v", lang, err)
		}
		if m, err := interp.New(f, interp.Options{}); err != nil {
			t.Errorf("%v has no interpreter: %v", lang, err)
		} else {
			m.Close()
		}
		there, err := translate.File(t.Context(), parse(t, grammar.BF, "++++++++[>++++++++<-]>+."), lang, translate.Options{})
		if err != nil {
			t.Fatalf("%v has no writer: %v", lang, err)
		}
		if _, err := translate.File(t.Context(), parse(t, lang, string(there.Text)), grammar.BF, translate.Options{}); err != nil {
			t.Errorf("%v has no reader: %v", lang, err)
		}
	}
}

// wantProgram checks that format, interp and translate all see the same program
// in a file, which prints output.
func wantProgram(t *testing.T, f *grammar.File, text, output string) {
	t.Helper()
	if got, err := format.File(f, standard); string(got) != text || err != nil {
		t.Errorf("formatted as %q, %v; want %q", got, err, text)
	}
	if got, err := run(f, interp.Dialect{}, "", 0); got != output || err != nil {
		t.Errorf("printed %q, %v; want %q", got, err, output)
	}
	result, err := translate.File(t.Context(), f, grammar.BF, translate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := run(parse(t, grammar.BF, string(result.Text)), interp.Dialect{}, "", 0); got != output || err != nil {
		t.Errorf("its translation printed %q, %v; want %q", got, err, output)
	}
}

func TestEditedTreesAreHonoured(t *testing.T) {
	edited := func(lang grammar.Language, text string, edit func(grammar.Node)) *grammar.File {
		f := parse(t, lang, text)
		grammar.Inspect(f, func(n grammar.Node) bool {
			edit(n)
			return true
		})
		return f
	}
	wantProgram(t, edited(grammar.Dhstix, "[| |||]\tone\n[  |||]\tshow\n", func(n grammar.Node) {
		if g, ok := n.(*grammar.DhstixGroup); ok && g.Code == grammar.DhstixAdd {
			g.Code = grammar.DhstixSubtract
		}
	}), "[||| |]\tone\n[  |||]\tshow\n", "-1\n")
	wantProgram(t, edited(grammar.Dhstix, "| |||  |||", func(n grammar.Node) {
		if tree, ok := n.(*grammar.DhstixTree); ok {
			tree.Text = "  |||"
		}
	}), "[  |||]\n", "0\n")
	wantProgram(t, edited(grammar.AsPL, "[o,a]c", func(n grammar.Node) {
		if b, ok := n.(*grammar.AsPLBlock); ok {
			b.Value = 'b'
		}
	}), "[o,b]c", "b")
	wantProgram(t, edited(grammar.PF, "^A\n.\n", func(n grammar.Node) {
		if in, ok := n.(*grammar.PFInstruction); ok && in.Op == '^' {
			in.N = 'B'
		}
	}), "^66\n.\n", "B")
	wantProgram(t, edited(grammar.Pipe, "+(>)", func(n grammar.Node) {
		if p, ok := n.(*grammar.Piece); ok && p.Text == ">" {
			p.Text = "[+>!]"
		}
	}), "+([+>!])\n", "\x02")
}

func TestFilesBuiltByHand(t *testing.T) {
	file := func(code string) *grammar.File {
		return &grammar.File{Tree: &grammar.BFTree{Items: []grammar.BFItem{{Pieces: &grammar.Pieces{List: []grammar.Piece{{Text: code}}}}}}}
	}
	wantProgram(t, file("++[>+++<-]>."), "++[>+++<-]>.\n", "\x06")
	for _, bad := range []*grammar.File{file("+]"), {}, nil} {
		_, formatting := format.File(bad, standard)
		_, running := interp.New(bad, interp.Options{})
		_, translating := translate.File(t.Context(), bad, grammar.Pipe, translate.Options{})
		_, compiling := translate.C(t.Context(), bad, translate.Options{})
		for _, err := range []error{formatting, running, translating, compiling} {
			if err == nil || !strings.Contains(err.Error(), "invalid syntax tree") {
				t.Errorf("%+v gives %v", bad, err)
			}
		}
	}
}
