package translate_test

import (
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/translate"
)

// wantComment checks that a file's translations, into every language and C, have
// the comment "Fresh" and not "Stale", and still print "\x01".
func wantComment(t *testing.T, f *grammar.File) {
	t.Helper()
	check := func(target string, text []byte) {
		t.Helper()
		if strings.Count(string(text), "Fresh") != 1 || strings.Contains(string(text), "Stale") {
			t.Errorf("%v to %s has the wrong comment:\n%.500s", f.Language(), target, text)
		}
	}
	for _, to := range grammar.Languages() {
		g, result := convert(t, f, to, translate.Options{SourceMap: true})
		check(to.String(), result.Text)
		wantOutput(t, g, "", "\x01")
	}
	check("C", toC(t, f, translate.Options{SourceMap: true}).Text)
}

func TestEditedCommentsReachTranslations(t *testing.T) {
	const fresh = "Fresh words" // longer than the old, so that every offset after it moves
	for lang, text := range map[grammar.Language]string{
		grammar.BF:     "Stale\n+.",
		grammar.Ook:    "Stale\nOok. Ook. Ook! Ook.",
		grammar.Pipe:   "Stale\n+>",
		grammar.AsPL:   "[# Stale]+c",
		grammar.Dhstix: "Stale\n" + testkit.Dhstix("+c"),
		grammar.PF:     "* Stale\n^1\n.\n",
	} {
		f := parse(t, lang, text)
		switch tree := f.Tree.(type) {
		case *grammar.BFTree:
			tree.Items[0].Pieces.List[0].Text = fresh
		case *grammar.PipeTree:
			tree.Items[0].Pieces.List[0].Text = fresh
		case *grammar.AsPLTree:
			tree.Items[0].Block.Text = "[# " + fresh + "]"
		case *grammar.DhstixTree:
			tree.Text = strings.Replace(tree.Text, "Stale", "Fresh_words", 1)
		case *grammar.PFTree:
			tree.Lines[0].Instruction.Text = "* " + fresh
		}
		wantComment(t, f)
	}
}

func TestCommentsOfHandBuiltTreesReachTranslations(t *testing.T) {
	pieces := func(code string) *grammar.Pieces {
		return &grammar.Pieces{List: []grammar.Piece{{Text: "Fresh", Comment: true}, {Text: "\n" + code}}}
	}
	for _, tree := range []grammar.Tree{
		&grammar.BFTree{Items: []grammar.BFItem{{Pieces: pieces("+.")}}},
		&grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: pieces("+>")}}},
		&grammar.AsPLTree{Items: []grammar.AsPLItem{
			{Block: &grammar.AsPLBlock{Text: "[# Fresh]"}},
			{Plain: &grammar.AsPLPlain{Text: "+c"}},
		}},
		&grammar.DhstixTree{Text: "Fresh\n" + testkit.Dhstix("+c")},
		&grammar.PFTree{Lines: []grammar.PFLine{
			{Instruction: &grammar.PFInstruction{Text: "* Fresh"}},
			{Instruction: &grammar.PFInstruction{Op: '^', N: 1}},
			{Instruction: &grammar.PFInstruction{Op: '.', N: 1}},
		}},
	} {
		wantComment(t, &grammar.File{Source: &grammar.Source{Name: "built"}, Tree: tree})
	}
}
