package translate_test

import (
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

// roundTrip goes to a minified translation and back.
func roundTrip(t testing.TB, f *grammar.File, via grammar.Language) *grammar.File {
	t.Helper()
	there, _ := convert(t, f, via, translate.Options{Format: minified})
	back, _ := convert(t, there, f.Language(), translate.Options{Format: minified})
	return back
}

func TestProgramsComeHome(t *testing.T) {
	for _, c := range []struct {
		lang grammar.Language
		text string
	}{
		{grammar.Dhstix, sum},
		{grammar.Dhstix, testkit.Dhstix("i>i>i|p<|p")},
		{grammar.Dhstix, testkit.Dhstix("i" + strings.Repeat("+", 30) + "p>---p")},
		{grammar.Dhstix, testkit.Dhstix(strings.Repeat("-", 20) + ">" + strings.Repeat("+", 20) + ">i|<+<+>>-|<p<p")},
		{grammar.BF, ",[->+++<]>[.-]"},
		{grammar.PF, "_in\n>3\n/\n^A\n<\n.2\n!\n,700\n\\\n/\n.\n"},
	} {
		f := parse(t, c.lang, c.text)
		for _, via := range complete {
			if got, want := commands(t, roundTrip(t, f, via)), commands(t, f); got != want {
				t.Errorf("via %v:\ngot  %q\nwant %q", via, got, want)
			}
		}
	}
}

func TestDhstixThatReadsComesHome(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		if tr.file.Language() != grammar.Dhstix || !translate.Reads(tr.file, interp.Dialect{}).Numbers {
			return
		}
		tr.want, _ = run(t, tr.file, interp.Dialect{}, tr.input, 0)
		back := roundTrip(t, tr.file, complete[tr.seed/6%4])
		wantOutput(t, back, tr.input, tr.want)
		size := len(commands(t, tr.file))
		if len(back.Text) <= size+10 {
			return
		}
		// About one seed in 500 has a small loop that the hub multiplies out, so that the
		// program grows with no trip at all. None of the first seeds may.
		const strictSeeds = 12 * directions
		direct, _ := convert(t, tr.file, grammar.Dhstix, translate.Options{Format: minified})
		if tr.seed < strictSeeds || back.Text != direct.Text {
			t.Errorf("grew from %d bytes to %d", size, len(back.Text))
		}
	})
}

func TestBrainfuckComesHome(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		via := [...]grammar.Language{grammar.Pipe, grammar.AsPL}[tr.seed/6%2]
		tr.want, _ = run(t, tr.file, interp.Dialect{}, tr.input, 300_000)
		if tr.file.Language() != grammar.BF || !isASCII(tr.want) {
			return
		}
		// Guards may treble the moves, and AsPL has 500 cells to the left.
		size := len(commands(t, tr.file))
		if back := roundTrip(t, tr.file, via); len(back.Text) > 3*size+500 {
			t.Errorf("via %v, grew from %d commands to %d", via, size, len(back.Text))
		}
	})
}

func TestEditedTranslationTakesTheGeneralRoute(t *testing.T) {
	there, _ := convert(t, parse(t, grammar.Dhstix, sum), grammar.BF, translate.Options{Format: minified})
	edited := parse(t, grammar.BF, strings.Replace(there.Text, "+.", "++.", 1))
	if _, err := translate.File(t.Context(), edited, grammar.Dhstix, translate.Options{}); !isRefusal(err) {
		t.Errorf("to dhstix: %v", err)
	}
	want, err := run(t, edited, interp.Dialect{}, "-5\n2\n", 0)
	if err != nil || want == "-3\n" {
		t.Fatalf("the edit prints %q, %v", want, err)
	}
	g, _ := convert(t, edited, grammar.AsPL, translate.Options{})
	wantOutput(t, g, "-5\n2\n", want)
}

// A program that is not ours may look as if it were, and must lose nothing by it.
func TestPipeKeepsSilentOnNUL(t *testing.T) {
	g, result := convert(t, parse(t, grammar.Pipe, "(<~#^<>#~^>)"), grammar.AsPL, translate.Options{})
	wantOutput(t, g, "é", "é")
	if len(result.Notes) > 0 {
		t.Errorf("notes: %s", notes(result))
	}
}

// A program that is not recognised comes back hundreds of times as large.
func TestPipeAndAsPLComeHome(t *testing.T) {
	eachTrial(t, func(t *testing.T, tr trial) {
		via := grammar.BF
		size := len(commands(t, tr.file))
		switch lang := tr.file.Language(); {
		case lang == grammar.AsPL:
			// Brainfuck prints some character for any number that it reads, and
			// AsPL does not, so such a program has no way home.
			_, result := convert(t, tr.file, via, translate.Options{})
			if notes(result).needsASCII() && translate.Reads(tr.file, interp.Dialect{}).Numbers {
				return
			}
			same, _ := convert(t, tr.file, lang, translate.Options{Format: minified})
			size = len(same.Text)
		case lang != grammar.Pipe:
			return
		case tr.seed/6%2 == 0:
			via = grammar.AsPL
		}
		if back := roundTrip(t, tr.file, via); len(back.Text) > 12*size+200 {
			t.Errorf("via %v, grew from %d bytes to %d", via, size, len(back.Text))
		}
	})
}

func TestAwkwardPipeComesHome(t *testing.T) {
	for _, text := range []string{"<?([#<?]^>)^>", "[?=+?!]#<>^>", "+[-+#=?!]#+[++?!]^>", "[<#?]^++()[<#?]^>^>", "[<#?]:?[-+++>^>:?]"} {
		for _, via := range []grammar.Language{grammar.BF, grammar.AsPL} {
			if back := roundTrip(t, parse(t, grammar.Pipe, text), via); len(back.Text) > 200 {
				t.Errorf("%s via %v came back with %d bytes", text, via, len(back.Text))
			}
		}
	}
}

// Pipe's register holds a whole character, even in a program that wraps bytes.
func TestLiftedBytesDoNotCutCharacters(t *testing.T) {
	there, _ := convert(t, parse(t, grammar.BF, "-.,.,+."), grammar.Pipe, translate.Options{})
	back, _ := convert(t, there, grammar.BF, translate.Options{Unicode: true})
	wantOutput(t, back, "日a", "ÿ日b")
}

func TestCodecComesHomeWithItsCondition(t *testing.T) {
	there, _ := convert(t, parse(t, grammar.AsPL, "[o,é]csc"), grammar.BF, translate.Options{})
	if back, result := convert(t, there, grammar.AsPL, translate.Options{}); !notes(result).has(diag.TextIsUTF8) || len(back.Text) > 50 {
		t.Errorf("got %q with notes %q", back.Text, notes(result))
	}
}

// Loops that multiply constants may be put round anything by an edit.
func TestOnlyAdditionsAreMultiplied(t *testing.T) {
	there, _ := convert(t, parse(t, grammar.Pipe, "<#(<#~^>^>)^>"), grammar.BF, translate.Options{Format: minified})
	code := strings.TrimSpace(there.Text)
	lead := strings.IndexFunc(code, func(r rune) bool { return r != '>' })
	wrapped := code[lead:]
	for range 9 {
		wrapped = "<" + strings.Repeat("+", 100) + "[->" + wrapped + "<]>"
	}
	convert(t, parse(t, grammar.BF, code[:lead]+wrapped), grammar.Pipe, translate.Options{})
}
