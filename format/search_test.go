package format_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// This file searches short and random texts for one that breaks a promise.

var (
	searchLength = flag.Int("search.length", testkit.Count(2, 3), "how many pieces the texts have that are all tried")
	searchTexts  = flag.Int("search.texts", testkit.Count(40, 200), "how many random texts of each language are tried")
	searchSeed   = flag.Uint64("search.seed", 1, "the seed of the random texts")
)

// checkLineEnds fails if a line of a result ends in white space, unless that is
// printed or in a line that is left alone.
func checkLineEnds(t *testing.T, source, result *grammar.File, opts format.Options) {
	t.Helper()
	lang := result.Language()
	if strings.Contains(source.Text, "esofmt_off") || lang.Info().LayoutIsCode && strings.HasPrefix(source.Text, "#!") {
		return
	}
	text := result.Text
	if lang.Info().Base == grammar.BF {
		text = withoutInput(result)
	}
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(line, "\n")
		printed := lang == grammar.PF && strings.HasPrefix(line, "_")
		if !printed && line != strings.TrimRight(line, " \t\v\f") {
			t.Fatalf("%v %+v: %q gives the line %q", lang, opts, source.Text, line)
		}
	}
}

// withoutInput returns a text up to the first "!" or stand-in after its last command.
func withoutInput(f *grammar.File) string {
	end := 0
	for t := range f.Tokens() {
		if t.Command != nil {
			end = t.End
		}
	}
	if i := strings.IndexAny(f.Text[end:], "!！"); i >= 0 {
		return f.Text[:end+i] + "!"
	}
	return f.Text
}

// checkFormatting formats a file twice, and runs it if it was simplified.
func checkFormatting(t *testing.T, f *grammar.File, opts format.Options) {
	t.Helper()
	formatted := reformat(t, f, opts)
	checkLineEnds(t, f, formatted, opts)
	if !opts.Simplify {
		return
	}
	for _, input := range []string{"", "2\n0\n1\n"} {
		want, err := run(f, interp.Dialect{}, input, 2000)
		if err != nil {
			continue
		}
		if got, err := run(formatted, interp.Dialect{}, input, 1_000_000); got != want || err != nil {
			t.Fatalf("%v: on %q, %q prints %q, but %q prints %q, %v", f.Language(), input, f.Text, want, formatted.Text, got, err)
		}
	}
}

// checkTranslation returns a translation, which formatting must leave alone.
func checkTranslation(t *testing.T, f *grammar.File, to grammar.Language, opts format.Options) string {
	t.Helper()
	result, err := translate.File(t.Context(), f, to, translate.Options{Format: opts})
	if err != nil {
		t.Fatalf("%q into %v: %v", f.Text, to, err)
	}
	written := parse(t, to, string(result.Text))
	checkLineEnds(t, f, written, opts)
	if got := reformat(t, written, format.Options{Width: opts.Width, Indent: opts.Indent}).Text; got != written.Text {
		t.Fatalf("%+v: %q into %v is\n%q, and is formatted as\n%q", opts, f.Text, to, written.Text, got)
	}
	return written.Text
}

// checkText makes every check on a text, and reports whether it is a program.
func checkText(t *testing.T, r *rand.Rand, lang grammar.Language, text string) bool {
	t.Helper()
	f, err := grammar.ParseString(lang, "test", text)
	if err != nil {
		return false
	}
	opts := format.Options{Width: 1 + r.IntN(pick(r, []int{12, 30, 30, 80})), Indent: pick(r, []int{-1, 1, 2, 3, 4, 8})}
	checkFormatting(t, f, opts)
	checkFormatting(t, f, reflowed(opts))
	if lang.Info().Base == grammar.BF {
		checkTranslation(t, f, pick(r, respellings), opts)
	}
	opts.Simplify = true
	opts.Reflow = r.IntN(3) == 0
	checkFormatting(t, f, opts)
	return true
}

var respellings = slices.DeleteFunc(grammar.Languages(), func(l grammar.Language) bool { return l.Info().Base != grammar.BF })

func pick[T any](r *rand.Rand, choices []T) T { return choices[r.IntN(len(choices))] }

// shortPieces returns a few pieces of a language, from which every text is built.
func shortPieces(lang grammar.Language) []string {
	own := map[grammar.Language][]string{
		grammar.BF:        {"+", "<", ".", ",", "[", "]", "[-]", "#", "!"},
		grammar.Pipeslash: {"/|", "/", "||/", "/|||||/", "/|||||||/", "/||||||||/"},
		grammar.Pipe:      {"+", "-", ">", "?", "!", "[", "]", "(", ")"},
		grammar.AsPL:      {"+", ">", "p", "[", "]", "[j,0]", "[j,9]", "[o, ]"},
		grammar.Dhstix:    {"| |||", "||| |", "  |||", "|| ||", "||", "| |", "[", "]"},
		grammar.PF:        {"^1", ">", ",2", ".", "!", "~(", ";", "):2"},
		grammar.Ook:       {"Ook.", "Ook?", "Ook!", "Ook! Ook?", "Ook? Ook!"},
		grammar.ShortOok:  {".", "?", "!", "!?", "?!"},
		grammar.Blub:      {"Blub.", "Blub?", "Blub!", "Blub! Blub?", "Blub? Blub!"},
		grammar.Pikalang:  {"pi ", "ka ", "pikachu ", "pika ", "chu ", "pi", "!"},
	}
	return append(own[lang], " ", "\t", "\n", "x\t")
}

func TestEveryShortText(t *testing.T) {
	for _, lang := range grammar.Languages() {
		t.Run(lang.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(*searchSeed, uint64(lang)))
			pieces := shortPieces(lang)
			programs := 0
			var extend func(text string, room int)
			extend = func(text string, room int) {
				if checkText(t, r, lang, text) {
					programs++
				}
				for i := 0; room > 0 && i < len(pieces); i++ {
					extend(text+pieces[i], room-1)
				}
			}
			extend("", *searchLength)
			t.Log(programs, "programs")
		})
	}
}

// A vocabulary holds the pieces of a language's random texts.
type vocabulary struct {
	commands []string
	blocks   [][2]string // an opening and a closing bracket
	gaps     []string
}

func vocabularyOf(lang grammar.Language) vocabulary {
	v := vocabulary{commands: fragments[lang], gaps: []string{"\n", "\n", " ", " ", "\t", "       ", "\n  ", "\n    ", "\n\t", "\n\n"}}
	switch {
	case lang == grammar.BF:
		v.commands = strings.Fields("+ - < > . , [-] [>+<-] ++++ +++++++++")
		v.blocks = [][2]string{{"[", "]"}}
	case lang == grammar.Pipe:
		v.commands = strings.Fields("+ - # ^ : = < > ? ! ~ ; ++++ +++++++++")
		v.blocks = [][2]string{{"[", "]"}, {"[", "?]"}, {"(", ")"}, {"![", "]"}}
	case lang == grammar.Dhstix:
		v.gaps = []string{"\n", "\t", "\t\t", "\n\t", "\n\n", "\f"}
	case lang.Info().Base == grammar.BF:
		v.commands = nil
		// Most commands are whole, and some touch the next one or are split.
		for _, inside := range []string{"", "", "", "", "", "\n", "\t", " x "} {
			for _, after := range []string{" ", " ", ""} {
				spell := func(command string) string { return splitCommand(lang, command, inside) + after }
				for command := range strings.SplitSeq("><+-.,", "") {
					v.commands = append(v.commands, spell(command))
				}
				v.blocks = append(v.blocks, [2]string{spell("["), spell("]")})
			}
		}
	}
	return v
}

// splitCommand spells a command with some text after its first half, if it has halves.
func splitCommand(lang grammar.Language, command, inside string) string {
	word := respell(lang, command)
	half := strings.IndexAny(word, ".?!|") + 1
	return word[:half] + inside + word[half:]
}

// text returns a text whose brackets are balanced. Each has its own mixture of pieces.
func (v vocabulary) text(r *rand.Rand) string {
	comments := []string{"x\t", "note\n", "  a b ", "\t世\t", "#", "*", "\n^", "go!", " !", "??"}
	gaps := r.IntN(50)
	remarks := gaps + r.IntN(25)
	brackets := remarks + r.IntN(35)
	var text strings.Builder
	var closers []string
	for range 1 + r.IntN(pick(r, []int{10, 20, 40, 100})) {
		switch n := r.IntN(130); {
		case n < gaps:
			text.WriteString(pick(r, v.gaps))
		case n < remarks:
			text.WriteString(pick(r, comments))
		case n >= brackets || v.blocks == nil:
			text.WriteString(pick(r, v.commands))
		case len(closers) > 0 && r.IntN(2) == 0:
			text.WriteString(closers[len(closers)-1])
			closers = closers[:len(closers)-1]
		default:
			block := pick(r, v.blocks)
			text.WriteString(block[0])
			closers = append(closers, block[1])
		}
	}
	slices.Reverse(closers)
	return text.String() + strings.Join(closers, "")
}

func TestRandomTexts(t *testing.T) {
	for _, lang := range grammar.Languages() {
		t.Run(lang.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(*searchSeed, uint64(lang)))
			v := vocabularyOf(lang)
			for programs := 0; programs < *searchTexts; {
				if checkText(t, r, lang, v.text(r)) {
					programs++
				}
			}
		})
	}
}
