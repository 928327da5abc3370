package golden_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"esokit/golden"
	"esokit/grammar"
	"esokit/internal/compat"
	"esokit/internal/testkit"
	"esokit/internal/text/printable"
)

// gone stands for the contents of a file that an edit removes.
const gone = "\x00"

func edit(t *testing.T, files map[string]string) {
	t.Helper()
	for path, text := range files {
		if text != gone {
			testkit.WriteFile(t, path, text)
		} else if err := os.RemoveAll(path); err != nil {
			t.Fatal(err)
		}
	}
}

func compare(t *testing.T) (mismatches, outdated []string) {
	t.Helper()
	report, err := golden.Compare(t.Context(), ".")
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range report.Mismatches {
		mismatches = append(mismatches, filepath.Base(m.Path))
	}
	return mismatches, report.Outdated
}

func TestOlderEdition(t *testing.T) {
	type files = map[string]string
	cat := files{"a.b": "Copy\n,[.,]\n", "a.in": "hi"}
	fails := files{"a.aspl": "p-c"}
	endless := files{"a.b": "+.[]", "a.flags": "--max-steps 1e4"}
	for name, c := range map[string]struct {
		suite, edits files
		fails        string // a file that must be reported, or none
	}{
		"another translation":       {cat, files{"a.b.golden/to-pipe.txt": "<><>\n"}, ""},
		"an escaped translation":    {files{"a.aspl": "p"}, files{"a.aspl.golden/to-dhstix.txt": "\\x20\\x20\n|||\n"}, ""},
		"another note":              {cat, files{"a.b.golden/notes.txt": "to pipe: other words\n"}, ""},
		"a new note":                {cat, files{"a.b.golden/notes.txt": gone}, ""},
		"a dropped note":            {files{"a.b": ""}, files{"a.b.golden/notes.txt": "to pipe: words\n"}, ""},
		"a refusal that translates": {cat, files{"a.b.golden/to-pipe.txt": "refused: a.b:1:1: no\n"}, ""},
		"a reworded refusal":        {files{"a.b": ",[.,]"}, files{"a.b.golden/to-dhstix.txt": "refused: a.b:1:1: no\n"}, ""},
		"another layout":            {cat, files{"a.b.golden/formatted.txt": "Copy\n\n,[.,]\n"}, ""},
		"a reworded error":          {fails, files{"a.aspl.golden/error.txt": "a.aspl:1:3: other words\n"}, ""},
		"going on after an error":   {fails, files{"a.aspl.golden/to-pf.txt": "_0\n_more\n"}, ""},
		"an endless translation":    {endless, files{"a.b.golden/to-pipe.txt": "+>[+-]\n"}, ""},
		"a broken condition":        {files{"a.b": ",.,.>.", "a.in": "hi"}, files{"a.b.golden/to-pipe.txt": "<><>\n"}, ""},

		"a wrong translation":        {cat, files{"a.b.golden/to-pipe.txt": "<>\n"}, "to-pipe.txt"},
		"one that prints more":       {cat, files{"a.b.golden/to-pipe.txt": "<><>>\n"}, "to-pipe.txt"},
		"one that floods":            {cat, files{"a.b.golden/to-pipe.txt": "<><[>]\n"}, "to-pipe.txt"},
		"one that never ends":        {cat, files{"a.b.golden/to-pipeslash.txt": "/|||//|||||||//||||||||/\n"}, "to-pipeslash.txt"},
		"one that does not parse":    {cat, files{"a.b.golden/to-pipe.txt": "<><>]\n"}, "to-pipe.txt"},
		"a wrong endless one":        {endless, files{"a.b.golden/to-pipe.txt": "++>[+-]\n"}, "to-pipe.txt"},
		"a missing translation":      {cat, files{"a.b.golden/to-pipe.txt": gone}, "to-pipe.txt"},
		"a stray file":               {cat, files{"a.b.golden/to-bf.txt": ",[.,]\n"}, "to-bf.txt"},
		"changed commands":           {cat, files{"a.b": "Copy\n,[.,]>\n"}, "formatted.txt"},
		"a changed comment":          {cat, files{"a.b": "Cat\n,[.,]\n"}, "formatted.txt"},
		"a layout that esofmt mends": {cat, files{"a.b.golden/formatted.txt": "Copy\n\n\n\n\n,[.,]\n"}, "formatted.txt"},
		"a missing text":             {cat, files{"a.b.golden/formatted.txt": gone}, "formatted.txt"},
		"a changed output":           {cat, files{"a.in": "ho"}, "output.txt"},
		"a new error":                {fails, files{"a.aspl.golden/error.txt": gone}, "error.txt"},
		"an error elsewhere":         {fails, files{"a.aspl.golden/error.txt": "a.aspl:1:1: words\n"}, "error.txt"},
		"a new program":              {cat, files{"b.b": "+"}, "output.txt"},
	} {
		t.Run(name, func(t *testing.T) {
			if maps.Equal(c.suite, endless) {
				testkit.SkipUnlessFull(t, "the translator runs an endless program to its budget")
			}
			enter(t, c.suite)
			golden.Test(t, ".", true)
			edit(t, c.edits)
			if mismatches, outdated := compare(t); len(mismatches) == 0 || len(outdated) > 0 {
				t.Errorf("the same edition reports %v, and lets %v pass", mismatches, outdated)
			}

			golden.NextEdition(t)
			mismatches, outdated := compare(t)
			if c.fails == "" && (len(mismatches) > 0 || len(outdated) != 1) {
				t.Errorf("got the mismatches %v and the outdated files %v, want one outdated file", mismatches, outdated)
			}
			if c.fails != "" && !slices.Contains(mismatches, c.fails) {
				t.Errorf("got the mismatches %v, want %s", mismatches, c.fails)
			}

			golden.Test(t, ".", true)
			if mismatches, outdated := compare(t); len(mismatches)+len(outdated) > 0 {
				t.Errorf("after an update, %v and %v remain", mismatches, outdated)
			}
		})
	}
}

func TestLanguageAddedSince(t *testing.T) {
	enter(t, map[string]string{"a.b": "+."})
	golden.Test(t, ".", true)
	golden.NextEdition(t, grammar.Pipe)
	edit(t, map[string]string{"a.b.golden/to-pipe.txt": gone, "b.pipe": "+>"})
	if mismatches, outdated := compare(t); len(mismatches) > 0 || !slices.Equal(outdated, []string{"b.pipe.golden"}) {
		t.Errorf("got the mismatches %v and the outdated files %v", mismatches, outdated)
	}

	// Once updated, the suite is of an edition that knows the language.
	golden.Test(t, ".", true)
	edit(t, map[string]string{"a.b.golden/to-pipe.txt": gone, "b.pipe.golden": gone})
	if mismatches, _ := compare(t); !slices.Contains(mismatches, "to-pipe.txt") || !slices.Contains(mismatches, "output.txt") {
		t.Errorf("got the mismatches %v", mismatches)
	}
}

func TestBadEdition(t *testing.T) {
	for text, want := range map[string]string{"999\n": "newer esotr", "0\n": "not the number", "two\n": "not the number", "": "not the number"} {
		enter(t, map[string]string{"a.b": "+", "a.b.golden/edition.txt": text})
		if _, err := golden.Check(t.Context(), "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got the error %v, want %q", text, err, want)
		}
		golden.Test(t, ".", true)
		golden.Test(t, ".", false)
	}
}

// With --minify, translations differ from the recorded ones as a later
// edition's would, so each of those is read back and run.
func TestReleasedSuitesUnderNextEdition(t *testing.T) {
	for i, release := range compat.Releases {
		t.Run(release, func(t *testing.T) {
			if i < len(compat.Releases)-1 {
				testkit.SkipUnlessFull(t, "the latest release stands for the others")
			}
			suite, err := compat.Suite(release)
			if err != nil {
				t.Fatal(err)
			}
			enter(t, suite)
			golden.NextEdition(t)
			folders, _ := filepath.Glob("*.golden")
			for _, folder := range folders {
				path := strings.TrimSuffix(folder, ".golden") + ".flags"
				testkit.WriteFile(t, path, suite[path]+"\n--minify\n")
			}
			if mismatches, outdated := compare(t); len(mismatches) > 0 || len(outdated) < len(folders) {
				t.Errorf("got the mismatches %v, and %d outdated files for %d programs", mismatches, len(outdated), len(folders))
			}
		})
	}
}

func TestUnescape(t *testing.T) {
	for _, text := range []string{"", "\n", "+\n\n", "| |  \n", "é\t\r\x00\xff\n", "\\x41 \\\\x\n", "+\n\\ End of file\n"} {
		if got := printable.Unescape(golden.ProgramText([]byte(text))); got != text {
			t.Errorf("%q came back as %q", text, got)
		}
	}
}
