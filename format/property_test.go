package format_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/internal/text/diff"
	"esokit/interp"
)

var layouts = []format.Options{
	{},
	{Width: 24, Indent: 3},
	{Width: 7, Indent: -1},
	{Width: 1},
	{Reflow: true},
	{Reflow: true, Width: 7, Simplify: true},
	{Minify: true},
	{Simplify: true, Width: 30},
	{Simplify: true, Minify: true},
}

// reformat formats a file, checks what must hold of any result, and returns
// that result parsed.
func reformat(t testing.TB, f *grammar.File, opts format.Options) *grammar.File {
	t.Helper()
	fail := func(problem string, args ...any) {
		t.Helper()
		t.Fatalf("%v %+v on %.2000q:\n%s", f.Language(), opts, f.Text, fmt.Sprintf(problem, args...))
	}
	once, err := format.File(f, opts)
	if err != nil {
		fail("%v", err)
	}
	again, err := grammar.ParseString(f.Language(), f.Name, string(once))
	if err != nil {
		fail("%v", err)
	}
	if twice, err := format.File(again, opts); err != nil || !bytes.Equal(once, twice) {
		fail("a second run changes it, %v:\n%.2000s", err, diff.Unified("once", "twice", once, twice))
	}
	if before, after := prose(f), prose(again); !opts.Minify && before != after {
		fail("comments were %.2000q\nand became %.2000q\nin %.2000q", before, after, once)
	}
	return again
}

// prose returns the letters of a program that are no code, found without the
// formatter's help.
func prose(f *grammar.File) string {
	const asplCode = "rpcisahtolbfkjIVXLCDM"
	return strings.Map(func(r rune) rune {
		switch letter := r > 0xa0 || 'a' <= r|0x20 && r|0x20 <= 'z'; {
		case !letter, f.Language() == grammar.AsPL && strings.ContainsRune(asplCode, r):
			return -1
		}
		return r
	}, withoutArguments(f))
}

// withoutArguments returns a program's text, less the characters that are arguments.
func withoutArguments(f *grammar.File) string {
	var text strings.Builder
	switch tree := f.Tree.(type) {
	case *grammar.PFTree:
		for _, line := range tree.Lines {
			var body []grammar.PFInstruction
			if line.Loop != nil {
				body = line.Loop.Body
			} else {
				body = append(body, *line.Instruction)
			}
			for _, in := range body {
				if strings.IndexByte("\x00!/\\", in.Op) >= 0 {
					text.WriteString(in.Text)
				}
			}
		}
	case *grammar.AsPLTree:
		for _, item := range tree.Items {
			switch {
			case item.Plain != nil:
				text.WriteString(item.Plain.Text)
			case item.Block.Kind == 0:
				text.WriteString(item.Block.Text)
			default:
				text.WriteString(item.Block.Ignored)
			}
		}
	default:
		if f.Language().Info().Separator == "" {
			return f.Text
		}
		for token := range f.Tokens() { // the commands are words too
			text.WriteString(token.Text)
		}
	}
	return text.String()
}

func run(f *grammar.File, dialect interp.Dialect, input string, steps int64) (string, error) {
	var out strings.Builder
	err := interp.Run(context.Background(), f, interp.Options{
		Dialect: dialect, Stdin: strings.NewReader(input), Stdout: &out, MaxSteps: steps, MaxCells: 1 << 20,
	})
	return out.String(), err
}

// keepsBehaviour reports whether the program ended, and so could be compared.
func keepsBehaviour(t testing.TB, f *grammar.File, input string) bool {
	t.Helper()
	want, failure := run(f, interp.Dialect{}, input, 20_000)
	for _, opts := range layouts {
		formatted := reformat(t, f, opts)
		if failure != nil {
			continue
		}
		if got, err := run(formatted, interp.Dialect{}, input, 10_000_000); got != want || err != nil {
			t.Fatalf("%v %+v: %q prints %q, but %q prints %q, %v", f.Language(), opts, f.Text, want, formatted.Text, got, err)
		}
	}
	return failure == nil
}

func TestGeneratedPrograms(t *testing.T) {
	for _, lang := range grammar.Languages() {
		t.Run(lang.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, uint64(lang)))
			programs := testkit.Count(9, 120)
			compared := 0
			for range programs {
				if keepsBehaviour(t, parse(t, lang, testkit.Commented(r, lang)), testkit.Input(r, lang)) {
					compared++
				}
			}
			if compared < programs/3 {
				t.Errorf("only %d of %d programs ended", compared, programs)
			}
		})
	}
}

// fragments are each language's most awkward pieces, to be strung together.
var fragments = map[grammar.Language][]string{
	grammar.BF:        {"+", "-", "<", ">", ".", "[", "]", "[-]", "+++++++++", "][", "#!"},
	grammar.Pipeslash: {"/|/", "/||/", "/|||/", "/||||/", "/|||||/", "/|||||||/", "/||||||||/", "/|\n||/", "/|y||z|/", "+", "[", ".", "#!"},
	grammar.Pipe:      {"+", "-", "#", "^", ":", "=", ">", "?", "!", "~", "[", "?]", "(", ")", "![", "]", "+++++++++", "#!"},
	grammar.AsPL: {"+", "-", ">", "<", "p", "[", "]", "[o, ]", "[o,]]", "[o,\n]", "[j,-1]", "[j,1]", "[j,9]", "[j, 012]", "[j,99]", "[k,+ x,2,y]",
		"[k,p,0]", "[\n]", "[# z \n]", "[# esofmt_off]", "[# esofmt_on]", "+++++++++"},
	grammar.Dhstix: {"|  ||", "||  |", "| |||", "||| |", "  |||", "|| ||", "[| |||]", "|x |\n||", "||\ny| |", "|", "[", "]", "#!"},
	grammar.PF: {"\n>2", "\n<", "\n> 02", "\n^ ", "\n^)", "\n^x", "\n_a ", "\n.", "\n!", "\n*", "\n~(>; ;^$;", "\n~( ", ";_)", ";):2", "):0",
		"\n*esofmt_off", "\n*esofmt_on"},
}

func TestAwkwardPrograms(t *testing.T) {
	for lang, own := range fragments {
		t.Run(lang.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(2, uint64(lang)))
			pieces := slices.Concat(own, own, []string{"\n", "\n", "\n", " ", "\t", "x", "é", "esofmt_off", "esofmt_on"})
			for valid := 0; valid < testkit.Count(80, 600); {
				var text strings.Builder
				for range r.IntN(20) {
					text.WriteString(pieces[r.IntN(len(pieces))])
				}
				if f, err := grammar.ParseString(lang, "test", text.String()); err == nil {
					keepsBehaviour(t, f, "")
					valid++
				}
			}
		})
	}
}

func TestCases(t *testing.T) {
	for i, c := range testkit.Cases(t) {
		f, err := c.Parse(t)
		if err != nil || c.Exit != 0 {
			continue
		}
		cell, eof, lineIO := c.Dialect()
		for k, opts := range layouts {
			if !testkit.InSample(i+k, 3) {
				continue
			}
			formatted := reformat(t, f, opts)
			if err := formatted.LoadImports(0); err != nil {
				t.Fatalf("%s: %v", c.Name, err)
			}
			got, err := run(formatted, interp.Dialect{Cell: cell, EOF: interp.EOF(eof), LineIO: lineIO}, c.Stdin, 0)
			if got != c.Stdout || err != nil {
				t.Errorf("%s with %+v prints %q, %v; want %q", c.Name, opts, got, err, c.Stdout)
			}
		}
	}
}

func TestCorpus(t *testing.T) {
	word := regexp.MustCompile(`[\pL\pN]+`)
	for _, s := range testkit.Corpus(t) {
		t.Run(s.Name, func(t *testing.T) {
			data, err := os.ReadFile(s.Path)
			if err != nil {
				t.Fatal(err)
			}
			f := parse(t, s.Lang, string(data))
			for _, opts := range []format.Options{{}, {Minify: true}, {Simplify: true}} {
				formatted := reformat(t, f, opts)
				if s.Lang != grammar.AsPL && !opts.Minify && !slices.Equal(word.FindAllString(f.Text, -1), word.FindAllString(formatted.Text, -1)) {
					t.Errorf("%+v changes the words of the comments", opts)
				}
				if s.Slow && !testkit.Full {
					continue
				}
				if got, err := run(formatted, interp.Dialect{Cell: s.Cell}, string(s.Stdin), 0); got != string(s.Stdout) || err != nil {
					t.Errorf("with %+v it prints %.200q, %v", opts, got, err)
				}
			}
		})
	}
}

// The hooks trim each line, and end a file with exactly one newline.
func TestWhiteSpaceHooksChangeNothing(t *testing.T) {
	trailing := regexp.MustCompile(`(?m)[ \t\v\f]+$`)
	printedBlank := regexp.MustCompile(`(?m)^_.*[ \t]$`)
	input := regexp.MustCompile(`!\s*(two|capital)`) // the texts after "!" that hold white space
	for _, lang := range grammar.Languages() {
		r := rand.New(rand.NewPCG(3, uint64(lang)))
		for range testkit.Count(20, 100) {
			text := reformat(t, parse(t, lang, testkit.Commented(r, lang)+"\n"), format.Options{}).Text
			hooked := strings.TrimRight(trailing.ReplaceAllString(text, ""), "\n") + "\n"
			if lang == grammar.PF && printedBlank.MatchString(text) {
				continue // that white space is printed
			}
			if lang.Info().Base == grammar.BF && input.MatchString(text) {
				continue // that white space is read
			}
			if text != hooked && text != "" {
				t.Fatalf("%v: the hooks turn %q into %q", lang, text, hooked)
			}
		}
	}
}

func TestDhstixSurvivesEditors(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 100 {
		f := parse(t, grammar.Dhstix, testkit.Commented(r, grammar.Dhstix))
		var edited strings.Builder
		for line := range strings.Lines(reformat(t, f, format.Options{}).Text) {
			edited.WriteString(strings.TrimSpace(line) + "\r\n")
		}
		if reformat(t, parse(t, grammar.Dhstix, edited.String()+"\r\n"), minify).Text != reformat(t, f, minify).Text {
			t.Fatalf("%q has other commands than %q", edited.String(), f.Text)
		}
	}
}

func fuzz(f *testing.F, lang grammar.Language) {
	r := rand.New(rand.NewPCG(5, uint64(lang)))
	for i := range 8 {
		f.Add(testkit.Commented(r, lang), uint8(i), uint8(10*i))
	}
	for _, fragment := range fragments[lang] {
		f.Add(fragment, uint8(0), uint8(0))
		f.Add("#!x "+fragment, uint8(0), uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, layout, width uint8) {
		file, err := grammar.ParseString(lang, "fuzz", text)
		if err != nil {
			return
		}
		opts := layouts[int(layout)%len(layouts)]
		opts.Width += int(width)
		_, err = format.File(file, opts)
		if err != nil && strings.Contains(err.Error(), "another encoding") {
			return
		}
		reformat(t, file, opts)
	})
}

func FuzzBF(f *testing.F)        { fuzz(f, grammar.BF) }
func FuzzPipeslash(f *testing.F) { fuzz(f, grammar.Pipeslash) }
func FuzzPipe(f *testing.F)      { fuzz(f, grammar.Pipe) }
func FuzzAsPL(f *testing.F)      { fuzz(f, grammar.AsPL) }
func FuzzDhstix(f *testing.F)    { fuzz(f, grammar.Dhstix) }
func FuzzPF(f *testing.F)        { fuzz(f, grammar.PF) }
