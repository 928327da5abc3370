package grammar_test

import (
	"errors"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/internal/testkit"
)

func TestCodes(t *testing.T) {
	for _, c := range []struct {
		lang       grammar.Language
		text, want string
	}{
		{grammar.BF, "[", "unclosed-loop"},
		{grammar.BF, "]", "unopened-loop"},
		{grammar.BF, "+\x00+", "binary-file"},
		{grammar.BF, "#!/bin/[\n", "code-in-shebang"},
		{grammar.BF, "words", "no-commands"},
		{grammar.Pipeslash, "/|", "unclosed-command"},
		{grammar.Pipe, "([)]", "mismatched-bracket"},
		{grammar.Pipe, "? +", "prefix-misses"},
		{grammar.AsPL, "+[o,x][j,2]", "jump-into-block"},
		{grammar.Dhstix, "| |||\n|||\n  |||\n", "trimmed-spaces"},
		{grammar.Dhstix, "|\u00a0|||", "false-space"},
		{grammar.PF, "^256", "not-a-byte"},
	} {
		f, err := grammar.ParseString(c.lang, "test", c.text)
		d, failed := errors.AsType[*grammar.Diagnostic](err)
		if !failed {
			d = f.Warnings[0]
		}
		if d.Code != c.want {
			t.Errorf("%v %q: %v has the code %q, want %s", c.lang, c.text, d, d.Code, c.want)
		}
	}
}

// Source.DiagnoseAs makes the compiler ask for a code. This test closes the ways round it.
func TestNoDiagnosticIsMadeWithoutACode(t *testing.T) {
	repository := os.DirFS("..")
	err := fs.WalkDir(repository, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata":
			return fs.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || path == "grammar/diagnostic.go":
			return nil
		}
		text, err := fs.ReadFile(repository, path)
		for _, way := range []string{".Diagnose(", `.DiagnoseAs("`, "&Diagnostic{", "&grammar.Diagnostic{", " grammar.Diagnostic{", "Diagnostic{{", "new(grammar.Diagnostic)"} {
			if strings.Contains(string(text), way) {
				t.Errorf("%s has %s; call DiagnoseAs with a constant of internal/diag", path, way)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestCodesAreDistinctWords(t *testing.T) {
	list, err := os.ReadFile("../internal/diag/diag.go")
	if err != nil {
		t.Fatal(err)
	}
	kebabCase := regexp.MustCompile(`^[a-z0-9]+(-[a-z0-9]+)*$`)
	seen := map[string]bool{}
	for _, constant := range regexp.MustCompile(`(?m)^\t\w+ += "(.*?)"`).FindAllStringSubmatch(string(list), -1) {
		code := constant[1]
		if seen[code] || !kebabCase.MatchString(code) {
			t.Errorf("%q is used twice, or is not in kebab case", code)
		}
		seen[code] = true
	}
	if !seen["step-limit"] {
		t.Errorf("found only %v", seen)
	}
}

func TestItemLimit(t *testing.T) {
	testkit.SkipUnlessFull(t, "parses three million blocks")
	_, err := grammar.ParseString(grammar.AsPL, "test", strings.Repeat("[]", limit.Items+1))
	d, ok := errors.AsType[*grammar.Diagnostic](err)
	if !ok || d.Code != "item-limit" || !strings.Contains(d.Message, "too many blocks: the limit is 3000000") {
		t.Errorf("got %v", err)
	}
}
