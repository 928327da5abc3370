package golden_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"esokit/golden"
	"esokit/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata")

// After a change to a translator or a formatter, run "go test ./golden -update"
// and read the diff.
func TestSuite(t *testing.T) {
	golden.Test(t, "testdata", *update)
	if report, _ := golden.Compare(t.Context(), "testdata"); len(report.Outdated) > 0 {
		t.Errorf("this suite must be of the current edition, but these files are not: %v", report.Outdated)
	}

	for _, from := range golden.Targets {
		for _, to := range golden.Targets {
			paths, _ := filepath.Glob(fmt.Sprintf("testdata/*%s.golden/to-%v.txt", from.Extensions()[0], to))
			translated := from == to
			for _, path := range paths {
				text := testkit.ReadFile(t, path)
				translated = translated || !strings.HasPrefix(text, "refused: ") && !strings.HasPrefix(text, "failed: ")
			}
			if !translated {
				t.Errorf("the suite has no translation from %v to %v", from, to)
			}
		}
	}
}

// enter makes a folder of files the working directory.
func enter(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(testkit.Folder(t, files))
}

func TestContents(t *testing.T) {
	enter(t, map[string]string{
		"cat.b": ",[.,]", "cat.pipe": "[<>?]", "cat.in": "for all \r\n", "cat.pipe.in": "for Pipe\n",
		"eof.b": ",+.", "eof.flags": "# 255 and 1 make 0\n--eof minus1\n",
		"refused.b":      ",[.,]",
		"sub/fails.aspl": "p-c",
		"utf16.b":        "\xff\xfe+\x00.\x00\r\x00\n\x00",
		".hidden/bad.b":  "]",
	})
	checkRecorded(t, map[string]string{
		"cat.b.golden/output.txt":          "for all \\x0d\n",
		"cat.pipe.golden/output.txt":       "for Pipe\n",
		"eof.b.golden/output.txt":          "\\x00\n\\ No newline at end of file\n",
		"refused.b.golden/to-dhstix.txt":   "refused: refused.b:1:1: ",
		"sub/fails.aspl.golden/output.txt": "0\n",
		"sub/fails.aspl.golden/error.txt":  "fails.aspl:1:3: ",
		"utf16.b.golden/formatted.txt":     "+.\n",
		"cat.b.golden/notes.txt":           "to pipe: cat.b:",
	})
}

func TestContentsAtLimits(t *testing.T) {
	testkit.SkipUnlessFull(t, "it runs programs to the limits on steps and output")
	enter(t, map[string]string{"endless.b": "+[]", "endless.b.flags": "--max-steps 1e4", "flood.b": "+[.]"})
	checkRecorded(t, map[string]string{
		"endless.b.golden/error.txt": "stopped at the limit of 10000 steps",
		"flood.b.golden/error.txt":   "stopped at the output limit",
	})
}

// checkRecorded records the suite in the working directory, which must then
// pass. It checks how the golden files at the given paths start.
func checkRecorded(t *testing.T, starts map[string]string) {
	t.Helper()
	golden.Test(t, ".", true)
	golden.Test(t, ".", false)
	for path, want := range starts {
		if got := testkit.ReadFile(t, path); !strings.HasPrefix(got, want) {
			t.Errorf("%s holds %q, want it to start with %q", path, got, want)
		}
	}
}

func TestSurvivesGitLineEnds(t *testing.T) {
	enter(t, map[string]string{"a.pf": "_a \n_b\n"})
	golden.Test(t, ".", true)
	paths, _ := filepath.Glob("a.pf.golden/*")
	for _, path := range append(paths, "a.pf") {
		testkit.WriteFile(t, path, strings.ReplaceAll(testkit.ReadFile(t, path), "\n", "\r\n"))
	}
	golden.Test(t, ".", false)
}

func TestBadFlags(t *testing.T) {
	for _, flags := range []string{"--cell 7", "--to bf", "16"} {
		enter(t, map[string]string{"a.b": "+", "a.flags": flags})
		if _, err := golden.Check(t.Context(), "."); err == nil || !strings.HasPrefix(err.Error(), "a.flags: ") {
			t.Errorf("%s: got the error %v", flags, err)
		}
	}
}

func TestUpdateFollowsNoLink(t *testing.T) {
	for link, target := range map[string]string{"suite/a.b.golden": "../keep", "suite/a.b.golden/output.txt": "../../keep/output.txt"} {
		enter(t, map[string]string{"suite/a.b": "+.", "keep/output.txt": "precious"})
		if err := errors.Join(os.MkdirAll(filepath.Dir(link), 0o777), os.Symlink(target, link)); err != nil {
			t.Skip(err)
		}
		if _, err := golden.Update(t.Context(), "suite"); err == nil || testkit.ReadFile(t, "keep/output.txt") != "precious" {
			t.Errorf("%s was followed (error: %v)", link, err)
		}
	}
}
