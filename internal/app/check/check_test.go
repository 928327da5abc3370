package check

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/testkit"
	"esokit/interp"
	"esokit/translate"
)

var parse = testkit.Parse

// found lists a file's findings as "code@offset".
func found(t *testing.T, f *grammar.File) string {
	var list []string
	for _, x := range File(t.Context(), f, Options{}) {
		list = append(list, fmt.Sprintf("%s@%d", x.Code, x.Start))
	}
	return strings.Join(list, " ")
}

func TestFindings(t *testing.T) {
	for lang, cases := range map[grammar.Language]map[string]string{
		grammar.BF: {
			"Now clear it, ready": "punctuation@12", "+ a non-zero cell": "punctuation@7", "+ Done.": "punctuation@6",
			"+ see e.g. this": "punctuation@7 punctuation@9", "+ wait for it...": "punctuation@13", "+ très élevé, non": "punctuation@15",
			"it,\u00a0then": "punctuation@2", "un cafe\u0301, non": "punctuation@9",
			"[a comment, here.]+": "", "+[-][ a comment, here. ]": "", "++[->+<]>--[ a comment, here. ]": "",
			"+ x[y>+<x-] temp0[-] print.": "", "+ now print it .": "",

			"+++[>+<]": "endless@3", "+[]": "endless@1", "+[--]": "endless@1", "+[>+]": "endless@1", "+[[-]+]+.": "endless@1",
			"+[>[-]<]": "endless@1", "+[>+[-<+>]<-]": "endless@1", "++[>++[>+<]<-]": "endless@6", ",[.]": "endless@1",
			"++[--]": "", "+[+]": "", ",[.,]": "", ",+[-.,+]": "", "+>+>+<<[>]": "",

			">+<<+.": "left@3", ">> <\n< <<": "left@7", ",[.,]<+": "left@5", ",[>,]<[.<]": "left@8", "+[<+]": "left@2",
			">,[>,]<[.<]": "", "[<]+": "unreachable@0",

			"+[-][>+<-]": "unreachable@4", ">[-<+>]": "unreachable@1", "+[->+<]>.<[.-]": "unreachable@10",
			"[-]>+<[->-<]": "", "+[-][<+<]": "", "[-]+": "", "[]+": "", "[..,]+": "", strings.Repeat("+", 256) + "[>+<[-]]": "",

			"+[] nocheck endless": "", "nocheck left endless\n+[]": "", "+ nocheck endless\n[]": "endless@18",
			"+[]\n\nnocheck file endless": "", "+[] nocheck left": "endless@1", "< nocheck leftover": "left@0",
		},
		grammar.Ook: {"Ook. Ook. Ook! Ook? Ook? Ook!": "endless@10", "Ook. Ook? Ook? Ook. Ook? Ook.": "left@20", "Ook. Ook. clear it, then": "", "clear it": "syntax@0"},
		grammar.Pikalang: {
			"pi a capital\npikachu": "author@7", "pi chunk and okay": "author@3 author@14", "pi Pika ka chu": "author@3",
			"pi capｉtal Pin pikachupikachu": "", "pi capital nocheck author": "",
		},
		grammar.Pipe: {
			"+? +>": "gap@1", "+~ ^": "gap@1", "Hello there! +>": "", "+ note well: x >": "punctuation@11",
			"+[>]": "endless@1", "+[#^?]": "endless@1", "+[-?]": "", "<?[-?]?[#^?]": "", "[<>?]": "",
			"+>;+>": "unreachable@3", "-?(+>)": "unreachable@3", "!(a comment: here)+": "",
		},
		grammar.AsPL: {
			"+++p-[j,2]": "", "+++p--[j,2]": "endless@6", "+++p+[j,2]": "endless@5", "[b,0]<": "left@5", "+ x": "syntax@2",
			"i[j,99]": "jump@1", "i[j,5]p": "jump@1", "r[j,0]": "jump@1", "--\nr[j,0]": "jump@4", "+[j,7]ppp": "unreachable@6",
			"i[j,99][# nocheck jump]": "",
		},
		grammar.Dhstix: {
			"| ||||| ||  ||||| ||": "endless@5", "| ||||| ||  ||||| ||nocheck_endless": "", "||  |": "", "|| ||  ||||| ||": "",
		},
		grammar.PF: {"what": "syntax@0", "* nocheck syntax\nwhat": ""},
	} {
		for text, want := range cases {
			if got := found(t, parse(t, lang, text)); got != want {
				t.Errorf("%v %q: got %q, want %q", lang, text, got, want)
			}
		}
	}
}

func TestFixes(t *testing.T) {
	for _, c := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.BF, "clear it, then", "clear it then"},
		{grammar.BF, "a non-zero cell", "a non zero cell"},
		{grammar.BF, "+[-][>+<-]+", "+[-]+"},
		{grammar.Pipe, "<? \n+>", "<?+>"},
	} {
		fix := File(t.Context(), parse(t, c.lang, c.text), Options{})[0].Fix
		if got := c.text[:fix.Start] + fix.Text + c.text[fix.End:]; got != c.want {
			t.Errorf("%q became %q, want %q", c.text, got, c.want)
		}
	}
}

func TestSilencingCommentsAreNoCode(t *testing.T) {
	comment := keyword + "_file_" + strings.Join(Codes(), "_")
	for _, lang := range grammar.Languages() {
		if lang.Info().CommentStart == "" && lang.Escape(comment, true) != comment {
			t.Errorf("%q holds a command of %v", comment, lang)
		}
	}
}

// A loop that is called endless before any read must outlast a long run.
func TestEndlessLoopsDoNotEnd(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	count := 0
	for _, lang := range []grammar.Language{grammar.BF, grammar.Pipe, grammar.AsPL, grammar.Dhstix} {
		for range testkit.Count(20, 120) {
			f := parse(t, lang, testkit.Program(r, lang))
			if !strings.Contains(found(t, f), diag.Endless) {
				continue
			}
			count++
			err := interp.Run(t.Context(), f, interp.Options{Stdin: strings.NewReader("7\n3\n5\n"), MaxSteps: 1 << 21})
			if _, failed := errors.AsType[*grammar.Diagnostic](err); !failed {
				t.Errorf("%v %q ends: %v", lang, f.Text, err)
			}
		}
	}
	if count == 0 {
		t.Error("no program had an endless loop")
	}
}

func TestExamplesAndTheirTranslationsAreClean(t *testing.T) {
	paths, _ := filepath.Glob("../../../examples/*")
	for _, path := range paths {
		lang, ok := grammar.ForFile(path)
		if !ok {
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		f := parse(t, lang, string(text))
		for _, to := range []grammar.Language{grammar.BF, grammar.Ook, grammar.Pipe, grammar.AsPL, grammar.Dhstix, grammar.PF} {
			for _, minify := range []bool{false, true} {
				result, err := translate.File(t.Context(), f, to, translate.Options{Format: format.Options{Minify: minify}})
				if _, refused := errors.AsType[*translate.Refusal](err); refused {
					continue
				} else if err != nil {
					t.Fatal(err)
				}
				if got := found(t, parse(t, to, string(result.Text))); got != "" {
					t.Errorf("%s as %v, minified %v: %s", path, to, minify, got)
				}
			}
		}
		if got := found(t, f); got != "" {
			t.Errorf("%s: %s", path, got)
		}
	}
}

func TestOptionsFor(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, ".editorconfig"), []byte("[*.b]\nnocheck = Left, endless\ncell_size = 16\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	opts, err := OptionsFor(filepath.Join(dir, "a.b"))
	if err != nil || opts.Dialect.Cell != 16 || !slices.Equal(opts.Ignore, []string{diag.Left, diag.Endless}) {
		t.Errorf("got %+v, %v", opts, err)
	}
}

func BenchmarkFile(b *testing.B) {
	f := parse(b, grammar.BF, "-[>-[>-[>-[.-]<-]<-]<-]"+strings.Repeat(",[->+>+<<]>> copy the cell\n", 4000))
	for b.Loop() {
		File(b.Context(), f, Options{})
	}
}
