package translate_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/translate"
)

// commentWords lists the words of a program's comments.
func commentWords(f *grammar.File) (words []string) {
	for token := range f.Tokens() {
		if token.Command == nil {
			words = append(words, strings.Fields(token.Text)...)
		}
	}
	return words
}

func comesHomeFromRespellings(t *testing.T, f *grammar.File) {
	t.Helper()
	for _, via := range grammar.Languages() {
		if via.Info().Base != grammar.BF {
			continue
		}
		there, _ := convert(t, f, via, translate.Options{Strict: true})
		back, _ := convert(t, there, grammar.BF, translate.Options{Strict: true})
		want := f.Tree.(*grammar.BFTree).Commands()
		if there.Tree.(*grammar.BFTree).Commands() != want || commands(t, back) != want {
			t.Errorf("%s via %v has other commands:\n%.500s", f.Name, via, there.Text)
		}
		if got, want := commentWords(back), commentWords(f); !slices.Equal(got, want) {
			t.Errorf("%s via %v has the comments %.500q, want %.500q", f.Name, via, got, want)
		}
	}
}

func TestRespellingsKeepCommandsAndComments(t *testing.T) {
	comesHomeFromRespellings(t, parse(t, grammar.BF, "Ook! said Blub? pi+ka PIKA chu-pizza /|/ why? yes!\n[-]Ook"))
	for seed := range uint64(100) {
		comesHomeFromRespellings(t, parse(t, grammar.BF, testkit.Commented(rand.New(rand.NewPCG(seed, 1)), grammar.BF)))
	}
}

func TestCorpusComesHomeFromRespellings(t *testing.T) {
	for _, sample := range testkit.Corpus(t) {
		if f := sample.Parse(t); sample.Lang == grammar.BF && len(f.Text) < 100_000 {
			comesHomeFromRespellings(t, f)
		}
	}
}
