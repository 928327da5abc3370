package translate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

func sample(t testing.TB, name string) testkit.Sample {
	corpus := testkit.Corpus(t)
	i := slices.IndexFunc(corpus, func(s testkit.Sample) bool { return s.Name == name })
	if i < 0 {
		t.Fatalf("the corpus has no %s", name)
	}
	return corpus[i]
}

func TestCorpusInEveryLanguage(t *testing.T) {
	for _, s := range testkit.Corpus(t) {
		if s.Lang != grammar.BF || slices.Contains([]string{"bf/Hello.b", "bf/Hello2.b", "bf/numwarp.b", "bf/Beer.b"}, s.Name) {
			t.Run(s.Name, func(t *testing.T) {
				t.Parallel()
				wantEverywhere(t, s.Parse(t), translate.Options{}, string(s.Stdin), string(s.Stdout))
			})
		}
	}
}

func TestCorpusBetweenBrainfuckAndPipeslash(t *testing.T) {
	words := func(text string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	}
	for _, s := range testkit.Corpus(t) {
		if s.Lang != grammar.BF && s.Lang != grammar.Pipeslash {
			continue
		}
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			f := s.Parse(t)
			there, _ := convert(t, f, grammar.BF+grammar.Pipeslash-s.Lang, translate.Options{})
			back, _ := convert(t, there, s.Lang, translate.Options{})
			if commands(t, back) != commands(t, f) || !slices.Equal(words(back.Text), words(f.Text)) {
				t.Error("the commands or the words changed")
			}
			if s.Slow && !testkit.Full {
				return
			}
			if got, err := run(t, there, interp.Dialect{Cell: s.Cell}, string(s.Stdin), 0); got != string(s.Stdout) || err != nil {
				t.Errorf("printed %.100q, %v", got, err)
			}
		})
	}
}

func TestCorpusSizes(t *testing.T) {
	// Of a translation that spells each command by itself, in Pipe and in AsPL.
	for name, naive := range map[string][2]int{"bf/Beer.b": {23797, 31107}, "bf/numwarp.b": {7384, 9091}, "bf/Life.b": {20207, 24883}} {
		for i, to := range []grammar.Language{grammar.Pipe, grammar.AsPL} {
			g, _ := convert(t, sample(t, name).Parse(t), to, translate.Options{Format: minified})
			if 4*len(g.Text) > 3*naive[i] {
				t.Errorf("%s in %v has %d bytes, more than 0.75 of %d", name, to, len(g.Text), naive[i])
			}
		}
	}
}

func TestCorpusComesHome(t *testing.T) {
	for _, name := range []string{"dhstix/sum.dhstix", "dhstix/subtract.dhstix", "dhstix/countdown.dhstix"} {
		f := sample(t, name).Parse(t)
		for _, via := range complete {
			if got := commands(t, roundTrip(t, f, via)); got != commands(t, f) {
				t.Errorf("%s via %v: %q", name, via, got)
			}
		}
	}
	for _, name := range []string{"bf/Hello.b", "bf/numwarp.b", "bf/Beer.b"} {
		s := sample(t, name)
		f := s.Parse(t)
		for _, via := range []grammar.Language{grammar.Pipe, grammar.AsPL} {
			back := roundTrip(t, f, via)
			wantOutput(t, back, string(s.Stdin), string(s.Stdout))
			if size := len(commands(t, f)); len(back.Text) > 2*size+200 {
				t.Errorf("%s via %v grew from %d commands to %d", name, via, size, len(back.Text))
			}
			if roundTrip(t, back, via).Text != back.Text {
				t.Errorf("%s via %v changed on a second round trip", name, via)
			}
		}
	}
}

// BenchmarkLargeProgram parses and translates one copy of a program, and ten.
// Time is linear if both have the same throughput.
func BenchmarkLargeProgram(b *testing.B) {
	one := sample(b, "bf/LostKng.b").Parse(b).Text
	for _, to := range []grammar.Language{grammar.Pipeslash, grammar.Pipe, grammar.AsPL} {
		for _, minify := range []bool{false, true} {
			for _, copies := range []int{1, 10} {
				b.Run(fmt.Sprintf("%v/minify=%t/copies=%d", to, minify, copies), func(b *testing.B) {
					text, opts := strings.Repeat(one, copies), translate.Options{Format: format.Options{Minify: minify}}
					b.SetBytes(int64(len(text)))
					b.ReportAllocs()
					for b.Loop() {
						if _, err := translate.File(b.Context(), parse(b, grammar.BF, text), to, opts); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		}
	}
}
