package translate_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

func toC(t *testing.T, f *grammar.File, opts translate.Options) *translate.Result {
	t.Helper()
	result, err := translate.C(t.Context(), f, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

var stringOrNote = regexp.MustCompile(`(?m)"(?:[^"\\\n]|\\.)*"|//.*|^#line.*`)

// splitC parts a C file into its code, without white space or #line, and its line comments.
func splitC(text []byte) (code, comments string) {
	var all strings.Builder
	code = stringOrNote.ReplaceAllStringFunc(string(text), func(s string) string {
		switch s[0] {
		case '"':
			return s
		case '/':
			all.WriteString(s + "\n")
		}
		return ""
	})
	return strings.Join(strings.Fields(code), ""), all.String()
}

// isClosingBrace reports whether a line has no other code, and so needs no #line.
func isClosingBrace(line string) bool {
	return strings.TrimSpace(stringOrNote.ReplaceAllString(line, "")) == "}"
}

// checkListing checks that the comments are all there and change no code, and
// that #line and the mappings name the same lines.
func checkListing(t *testing.T, f *grammar.File, opts translate.Options) {
	t.Helper()
	opts.SourceMap = true
	result := toC(t, f, opts)
	code, comments := splitC(result.Text)
	if got, want := onlyLetters(comments), letters(f); got != want {
		t.Errorf("the comments are %q, want %q", got, want)
	}
	opts.Format = minified
	opts.SourceMap = false
	if bare, comments := splitC(toC(t, f, opts).Text); bare != code || comments != "" {
		t.Errorf("minified, it has other code, or the comments %q", comments)
	}
	offset, number := 0, 1
	rest := result.Mappings
	for line := range strings.Lines(string(result.Text)) {
		offset += len(line)
		for len(rest) > 0 && rest[0].Start < offset {
			want := positionOf(f.Text, rest[0].SourceStart)[0] + 1
			if number != want && !isClosingBrace(line) {
				t.Errorf("%q counts as line %d, want %d", line, number, want)
			}
			rest = rest[1:]
		}
		if _, err := fmt.Sscanf(line, "#line %d", &number); err != nil {
			number++
		}
	}
	if t.Failed() {
		t.Logf("%v: %.300q", f.Language(), f.Text)
	}
}

func TestCommentsReachC(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		from := languageFor(seed, seed/directions)
		f := parse(t, from, testkit.Commented(rand.New(rand.NewPCG(seed, 17)), from))
		checkListing(t, f, translate.Options{})
	})
}

func TestCommentsReachCFromOddPlaces(t *testing.T) {
	var deep strings.Builder
	for i := range 80 {
		fmt.Fprintf(&deep, "[[->+<]> level %d\n", i)
	}
	for i := range 80 {
		fmt.Fprintf(&deep, ".<] back %d\n", i)
	}
	for _, text := range []string{"", "only words", "no effect +-\n<> none", "move\n> right\nend", "first\n,\n" + deep.String() + "last"} {
		checkListing(t, parse(t, grammar.BF, text), translate.Options{})
	}
}

func TestCommentsReachCFromAProgramTooLargeToRead(t *testing.T) {
	testkit.SkipUnlessFull(t, "the program has millions of operations")
	checkListing(t, parse(t, grammar.AsPL, "[# one][k,>+,3000000][# two]p[# three]"), translate.Options{Eval: true})
}

func TestCorpusCommentsReachC(t *testing.T) {
	for _, s := range testkit.Corpus(t) {
		if f := s.Parse(t); len(f.Text) < 20_000 {
			t.Run(s.Name, func(t *testing.T) { checkListing(t, f, translate.Options{}) })
		}
	}
}

func TestNoCommentUpsetsACompiler(t *testing.T) {
	comments := []string{`*/`, `/* /*`, `\`, "\\ \t", `\\`, `??/`, `???/ `, `??= ??( ??' ??! ??/ x`, "a\rb", "\\\f", "\\\u00a0", "\x01\x1a", "\u202e", "\u2028", `"`, `\u12`}
	var text strings.Builder
	for _, c := range comments {
		fmt.Fprintf(&text, "%s\n+. %[1]s\n", c)
	}
	f, err := grammar.ParseString(grammar.BF, "a\"b\\c??/\n.b", text.String())
	if err != nil {
		t.Fatal(err)
	}
	want, err := run(t, f, interp.Dialect{}, "", 1000)
	if err != nil {
		t.Fatal(err)
	}
	eachCompiler(t, func(t *testing.T, compiler string) {
		for _, standard := range []string{"-std=c99", "-std=gnu17"} { // with trigraphs, and without
			buildC(t, compiler, f, translate.Options{}, standard).Check(t, "", want)
		}
	})
}

func TestMappingsOfC(t *testing.T) {
	f := parse(t, grammar.BF, "echo ,[.,]")
	result := toC(t, f, translate.Options{SourceMap: true})
	var got strings.Builder
	for _, m := range result.Mappings {
		fmt.Fprintf(&got, "%s %s\n", f.Text[m.SourceStart:m.SourceEnd], result.Text[m.Start:m.End])
	}
	if want := ", p[0] = read_byte();\n[ while (p[0]) {\n. write_byte(p[0]);\n, p[0] = read_byte();\n] TICK(3);\n] }\n"; got.String() != want {
		t.Errorf("got\n%swant\n%s", got.String(), want)
	}
}
