package translate_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/internal/text/diff"
	"esokit/translate"
)

var notTheAuthors = regexp.MustCompile(`\{[a-z _]+\}|esofmt_o(ff|n)`)

// letters returns the letters and digits of a file's comments, in order.
func letters(f *grammar.File) string {
	var text strings.Builder
	for t := range f.Tokens() {
		inShebang := strings.HasPrefix(f.Text, "#!") && !strings.Contains(f.Text[:t.Start], "\n")
		if t.Command == nil && !inShebang {
			text.WriteString(f.Language().Unescape(t.Text, true) + "_")
		}
	}
	return onlyLetters(text.String())
}

func onlyLetters(comments string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, notTheAuthors.ReplaceAllString(comments, ""))
}

func formatted(t *testing.T, f *grammar.File, opts format.Options) string {
	t.Helper()
	text, err := format.File(f, opts)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// checkReadable checks all that comments and layout promise for one translation.
func checkReadable(t *testing.T, f *grammar.File, to grammar.Language, layout format.Options) {
	t.Helper()
	opts := translate.Options{Format: layout, Input: []byte("1\n2\n3\n"), MaxSteps: 1e5, SourceMap: true}
	result, err := translate.File(t.Context(), f, to, opts)
	if err != nil {
		return
	}
	g := parse(t, to, string(result.Text))
	opts.Format = minified
	opts.SourceMap = false
	if _, bare := convert(t, f, to, opts); formatted(t, g, minified) != string(bare.Text) {
		t.Errorf("comments changed the commands")
	}
	if got, want := letters(g), letters(f); got != want {
		t.Errorf("the comments are %q, want %q", got, want)
	}
	if again := formatted(t, g, layout); again != g.Text {
		t.Errorf("esofmt changes it:\n%s", diff.Unified("translation", "formatted", result.Text, []byte(again)))
	}
	if to != grammar.PF && !strings.Contains(f.Text, "esofmt_off") {
		checkWidth(t, g, layout.Width)
	}
	checkMappings(t, f, result)
	if t.Failed() {
		t.Logf("%v to %v, %+v: %.300q", f.Language(), to, layout, f.Text)
	}
}

// checkWidth checks that no command ends past the width.
func checkWidth(t *testing.T, f *grammar.File, width int) {
	t.Helper()
	for token := range f.Tokens() {
		line := f.Text[strings.LastIndexByte(f.Text[:token.Start], '\n')+1 : token.End]
		if token.Command != nil && utf8.RuneCountInString(line) > width && !strings.Contains(line, "\n") {
			t.Errorf("code passes the width in %q", line)
			return
		}
	}
}

// checkMappings checks that the mappings are in order, and lie within both texts.
func checkMappings(t *testing.T, source *grammar.File, result *translate.Result) {
	t.Helper()
	end := 0
	for _, m := range result.Mappings {
		inTranslation := end <= m.Start && m.Start < m.End && m.End <= len(result.Text)
		inSource := m.SourceStart < m.SourceEnd && m.SourceEnd <= len(source.Text)
		if !inTranslation || !inSource {
			t.Errorf("bad mapping %+v after offset %d", m, end)
		}
		end = m.End
	}
}

func TestCommentsSurviveInOrder(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 16))
		from, to := languageFor(seed, seed/directions), languageFor(seed/6, seed/7)
		checkReadable(t, parse(t, from, testkit.Commented(r, from)), to, format.Options{Width: 40 + 20*r.IntN(4), Indent: 1 + r.IntN(4)})
	})
}

func TestCorpusCommentsSurvive(t *testing.T) {
	for _, s := range testkit.Corpus(t) {
		if f := s.Parse(t); len(f.Text) < 20_000 {
			t.Run(s.Name, func(t *testing.T) {
				for _, to := range []grammar.Language{grammar.BF, grammar.Pipeslash, grammar.Pipe, grammar.AsPL} {
					checkReadable(t, f, to, format.Options{Width: 80})
				}
			})
		}
	}
}

func TestWhereCommentsStand(t *testing.T) {
	for _, c := range []struct {
		name     string
		from, to grammar.Language
		text     string
		want     string
	}{
		{"beside, in a column", grammar.BF, grammar.Pipe, ",. echo\n,.. twice\n", "<>   echo\n<>>  twice\n"},
		{"paragraphs", grammar.BF, grammar.Pipe, "one\n,.\n\n\ntwo\n,.\n\n,.\nend\n", "one\n<>\n\ntwo\n<>\n\n<>\nend\n"},
		{"a diagram", grammar.BF, grammar.Pipe, "   a b\n     v\n,.\n", "a b\n  v\n<>\n"},
		{"a comment loop", grammar.BF, grammar.Pipe, "[Well, it echoes.]\n,.\n", "Well, it echoes.\n<>\n"},
		{"merged code", grammar.AsPL, grammar.AsPL, "i[\n]+[# one\n]+[# two\n]p", "i[\n# one\n# two\n]++[\n]p"},
		{"a loop that was worked out", grammar.BF, grammar.AsPL, ",.[-]++[\n>+++ add\n<- count\n]>. print\n", "scr[\n# add\n# count\n]>++++++[\n]c[  # print]"},
		{"a comment alone", grammar.BF, grammar.Pipeslash, "+++++++++\n.         print\n", strings.Repeat("/|||/", 9) + "\n/|||||/  print\n"},
		{"dead code at the end", grammar.BF, grammar.Pipe, ",. echo\n+++ unseen\n", "<>  echo\nunseen\n"},
		{"a loop's end", grammar.BF, grammar.Pipe, ",[ while\n. print\n, read\n] done\n", "<?[  while\n  >  print\n  <  read\n?]   done\n"},
		{"loops in AsPL", grammar.BF, grammar.AsPL, ",[.,]", "s+[j,15][\n  ]cs+-[j,12]"},
		{"too wide", grammar.BF, grammar.Pipeslash, "+++++++++++++++ fifteen\n", "fifteen\n" + strings.Repeat("/|||/", 15) + "\n"},
		{"evaluated", grammar.BF, grammar.PF, "first ++++++++[>++++++++<-]>+. second\n[-]++++++++++. third", "* first\n* second\n* third\n\n_A\n"},
	} {
		if g, _ := convert(t, parse(t, c.from, c.text), c.to, translate.Options{}); g.Text != c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", c.name, g.Text, c.want)
		}
	}
}

func TestRoutineNamesDoNotPileUp(t *testing.T) {
	f := parse(t, grammar.AsPL, "[# Echoes a number\n]ip")
	for range 3 {
		g, _ := convert(t, f, grammar.BF, translate.Options{})
		for _, comment := range []string{"Echoes a number", "{read a decimal number}", "{print a decimal number}"} {
			if n := strings.Count(g.Text, comment); n != 1 {
				t.Fatalf("%q stands %d times in\n%s", comment, n, g.Text)
			}
		}
		f, _ = convert(t, g, grammar.AsPL, translate.Options{})
		if strings.Contains(f.Text, "{") {
			t.Fatalf("a routine is named, but is one command:\n%s", f.Text)
		}
	}
}

func TestMappings(t *testing.T) {
	for _, c := range []struct {
		to   grammar.Language
		opts format.Options
		text string
		want string
	}{
		{grammar.Pipe, format.Options{}, "echo ,[.,]", "<=, ?[=[ >=. <=, ?]=] "},
		{grammar.AsPL, minified, ",.>>,..", "s=, c=. >>=>> s=, c=. c=. "},
		{grammar.Pikalang, format.Options{Simplify: true}, ",[-][+.]+.", "pikapi=, pika=[ ka=- chu=] pi=+ pikachu=. "},
	} {
		f := parse(t, grammar.BF, c.text)
		_, result := convert(t, f, c.to, translate.Options{Format: c.opts, SourceMap: true})
		var got strings.Builder
		for _, m := range result.Mappings {
			got.WriteString(string(result.Text[m.Start:m.End]) + "=" + f.Text[m.SourceStart:m.SourceEnd] + " ")
		}
		if got.String() != c.want {
			t.Errorf("%q to %v: got %s, want %s", c.text, c.to, got.String(), c.want)
		}
	}
}

func TestDebugMarksKeepTheirPlace(t *testing.T) {
	const text = "++++++++[>++++++++<-]>+.#+.#\n"
	f, err := grammar.ParseString(grammar.BF, "marks.b", text)
	if err != nil {
		t.Fatal(err)
	}
	for _, to := range []grammar.Language{grammar.Pipeslash, grammar.BF} {
		result, err := translate.File(t.Context(), f, to, translate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		f, err = grammar.ParseString(to, "marks", string(result.Text))
		if err != nil {
			t.Fatal(err)
		}
	}
	if got := strings.Join(strings.Fields(f.Text), ""); got+"\n" != text {
		t.Errorf("got %s, want %s", got, text)
	}
}

func TestCommentsFromDhstixGetTheirSpacesBack(t *testing.T) {
	there, _ := convert(t, parse(t, grammar.AsPL, "[# Seven days for each week\n#   indented\n]i+p"), grammar.Dhstix, translate.Options{})
	for _, to := range []grammar.Language{grammar.BF, grammar.AsPL} {
		if back, _ := convert(t, there, to, translate.Options{}); !strings.Contains(back.Text, "Seven days for each week") || strings.Contains(back.Text, "_") {
			t.Errorf("%q came out as %.200q", there.Text, back.Text)
		}
	}
}
