package translate_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"esokit/format"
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
	for _, via := range spellings {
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
	for seed := range uint64(testkit.Count(10, 100)) {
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

// foreignReaders find the commands of a respelling as the tools of other people do,
// which know no comments: they take every mark, or every word, wherever it stands.
var foreignReaders = map[grammar.Language]*regexp.Regexp{
	grammar.Ook:      regexp.MustCompile(`[.?!]`),
	grammar.Blub:     regexp.MustCompile(`[.?!]`),
	grammar.Pikalang: regexp.MustCompile(`pikachu|pikapi|pichu|pipi|pika|chu|pi|ka`),
}

func suitsForeignReaders(t *testing.T, f *grammar.File) {
	t.Helper()
	for to, reader := range foreignReaders {
		commented, _ := convert(t, f, to, translate.Options{})
		if !slices.Equal(reader.FindAllString(commented.Text, -1), reader.FindAllString(commands(t, commented), -1)) {
			t.Errorf("%s in %v has a comment that others take for code:\n%.500s", f.Name, to, commented.Text)
		}
	}
}

func TestCommentsAreNoCodeToOtherReaders(t *testing.T) {
	suitsForeignReaders(t, parse(t, grammar.BF, "++++++++[>++++++++<-]>+ a capital letter\n. ready? go!\n"))
	suitsForeignReaders(t, parse(t, grammar.Pikalang, "pi a capital letter. Okay?\npikachu"))
	suitsForeignReaders(t, parse(t, grammar.AsPL, "[# A chunk. Okay? Go!]sc"))
}

func TestCorpusCommentsAreNoCodeToOtherReaders(t *testing.T) {
	for _, sample := range testkit.Corpus(t) {
		if f := sample.Parse(t); len(f.Text) < 100_000 {
			suitsForeignReaders(t, f)
		}
	}
}

// Many interpreters read the text after a "!" as input, so it stays at the end.
func TestInputTextStaysLast(t *testing.T) {
	for _, code := range []string{"++++++++[>++++++++<-]>+.", "+.", "++++++++ eight\n[>++++++++<-]>+ a letter\n++++++++++++++++. print it "} {
		for _, input := range []string{"!hello", "!", "!two  words \n\n\n  a capital"} {
			f := parse(t, grammar.BF, code+input)
			for _, via := range spellings {
				there, _ := convert(t, f, via, translate.Options{SourceMap: true})
				back, _ := convert(t, there, grammar.BF, translate.Options{})
				if again, err := format.File(there, format.Options{}); err != nil || string(again) != there.Text {
					t.Errorf("%q in %v is not formatted: %q, %v", f.Text, via, there.Text, err)
				}
				if !strings.HasSuffix(there.Text, via.Escape(input, false)) || !strings.HasSuffix(back.Text, input) || commands(t, back) != commands(t, f) {
					t.Errorf("%q in %v is %q, and comes back as %q", f.Text, via, there.Text, back.Text)
				}
			}
		}
	}
}
