package translate_test

import (
	"bytes"
	"io/fs"
	"math"
	"os"
	"path"
	"strings"
	"testing"

	"esokit/examples"
	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// txtbfSizes are the commands that "txtbf -b" takes for each of [testkit.Texts].
var txtbfSizes = map[string]int{
	"code-file":     10675,
	"code-function": 1876,
	"code-line":     234,
	"greeting-21":   137,
	"greeting-51":   242,
	"prose-letter":  570,
	"prose-long":    7924,
	"prose-short":   889,
	"table-csv":     258,
	"table-powers":  1681,
}

// A subject is a program that ends without error on an input.
type subject struct {
	name  string
	file  *grammar.File
	input string
}

// ownSubjects returns the examples, and the cases that read and print.
func ownSubjects(b *testing.B) (list []subject) {
	names, _ := fs.Glob(examples.Files, "*")
	for _, name := range names {
		if lang, ok := grammar.ForFile(name); ok {
			text, _ := examples.Files.ReadFile(name)
			input, _ := examples.Files.ReadFile(strings.TrimSuffix(name, path.Ext(name)) + ".in")
			f, err := grammar.ParseString(lang, name, string(text))
			if err != nil {
				b.Fatal(err)
			}
			list = append(list, subject{name, f, string(input)})
		}
	}
	for _, c := range testkit.Cases(b) {
		if f, err := c.Parse(b); err == nil && c.Exit == 0 && len(c.Flags)+len(c.Files) == 0 && c.Stdin != "" && c.Stdout != "" {
			list = append(list, subject{c.Name, f, c.Stdin})
		}
	}
	return list
}

// corpusSubjects returns seven programs, with inputs on which they end soon.
func corpusSubjects(b *testing.B) (list []subject) {
	if os.Getenv("ESOKIT_CORPUS") == "" {
		return nil
	}
	inputs := map[string]string{ // "" stands for the sample's own
		"Beer.b": "", "numwarp.b": "", "rot13.psh": "", "Life.b": "q\n", "Factor.b": "1001\n", "Collatz.b": "27\n97\n", "Prime8.b": "30\n",
	}
	for _, s := range testkit.Corpus(b) {
		if input, ok := inputs[path.Base(s.Name)]; ok {
			if input == "" {
				input = string(s.Stdin)
			}
			list = append(list, subject{path.Base(s.Name), s.Parse(b), input})
		}
	}
	return list
}

// measure returns the size and the steps of a translation. It fails unless that
// prints what the source does, or has a note that may explain why not.
func (s subject) measure(b *testing.B, to grammar.Language) (size, steps float64, ok bool) {
	result, err := translate.File(b.Context(), s.file, to, translate.Options{Format: format.Options{Minify: true}})
	if err != nil {
		b.Fatal(err)
	}
	translation, err := grammar.ParseString(to, s.name, string(result.Text))
	if err != nil {
		b.Fatal(err)
	}
	var want, got bytes.Buffer
	for f, out := range map[*grammar.File]*bytes.Buffer{s.file: &want, translation: &got} {
		if interp.Run(b.Context(), f, interp.Options{Stdin: strings.NewReader(s.input), Stdout: out, MaxSteps: 1e10}) != nil {
			out.WriteString("failed in " + f.Language().String())
		}
	}
	if !bytes.Equal(want.Bytes(), got.Bytes()) {
		if len(result.Notes) == 0 {
			b.Fatalf("%s into %v prints %q, want %q", s.name, to, got.Bytes(), want.Bytes())
		}
		return 0, 0, false
	}
	code := strings.TrimSuffix(translation.Text, "\n")
	return float64(len(code)), float64(testkit.Steps(to, code, s.input)), true
}

func geometricMean(values []float64) float64 {
	var sum float64
	for _, v := range values {
		sum += math.Log(max(v, 1e-3))
	}
	return math.Exp(sum / float64(len(values)))
}

func reportTranslations(b *testing.B, name string, subjects []subject, to grammar.Language) {
	b.Run(name, func(b *testing.B) {
		var sizes, steps []float64
		for _, s := range subjects {
			if size, n, ok := s.measure(b, to); ok {
				sizes = append(sizes, max(size, 1))
				steps = append(steps, max(n, 1))
			}
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(float64(len(sizes)), "programs")
		b.ReportMetric(geometricMean(sizes), "size")
		b.ReportMetric(geometricMean(steps), "steps")
	})
}

// BenchmarkQuality reports the size of minified translations, and the steps that
// a plain interpreter takes for them. A line for several programs gives geometric
// means. The figures are the same on every machine, so run it with -benchtime 1x.
func BenchmarkQuality(b *testing.B) {
	own, corpus := ownSubjects(b), corpusSubjects(b)
	for _, from := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.AsPL, grammar.Dhstix, grammar.PF} {
		var subjects []subject
		for _, s := range own {
			if s.file.Language().Info().Base == from {
				subjects = append(subjects, s)
			}
		}
		for _, to := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.AsPL} {
			if to != from {
				reportTranslations(b, "own/"+from.String()+"-to-"+to.String(), subjects, to)
			}
		}
	}
	for _, to := range []grammar.Language{grammar.Pipe, grammar.AsPL} {
		for _, s := range corpus {
			reportTranslations(b, "corpus/"+s.name+"-to-"+to.String(), []subject{s}, to)
		}
	}
	var ratios []float64
	for _, text := range testkit.Texts(b) {
		b.Run("text/"+text.Name, func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(len(text.Bytes)), "bytes")
			b.ReportMetric(float64(txtbfSizes[text.Name]), "txtbf")
			for _, to := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.AsPL, grammar.Dhstix, grammar.PF} {
				size := float64(len(textProgram(b, text.Bytes, to)))
				b.ReportMetric(size, to.String())
				if to == grammar.BF {
					ratios = append(ratios, size/float64(txtbfSizes[text.Name]))
				}
			}
		})
	}
	b.Run("text/mean", func(b *testing.B) {
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(geometricMean(ratios), "bf/txtbf")
	})
}
