package compat

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"esokit/grammar"
	"esokit/internal/app/esofmt"
	"esokit/internal/app/esotr"
	"esokit/internal/cli/heap"
	"esokit/internal/testkit"
)

// TestMain sets the collector's pace as the commands' own main functions do.
func TestMain(m *testing.M) {
	heap.Tune(400)
	m.Run()
}

// A record is a file that a release wrote.
type record struct {
	Name, Text string
	// Flags are those that the file was written with.
	Flags string
	// Stdin and Stdout are a run of the program that the file was translated from.
	Stdin, Stdout string
}

func lines(t *testing.T, release, name string) []string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", release, name))
	if err != nil || len(data) == 0 {
		t.Fatalf("%s is empty or missing: %v", name, err)
	}
	return slices.Collect(strings.Lines(string(data)))
}

// eachRecord runs a subtest for each record in each release's file. The subtest
// gets the record's number, and the path of a file that holds its text.
func eachRecord(t *testing.T, name string, test func(t *testing.T, i int, r record, path string)) {
	t.Helper()
	for _, release := range Releases {
		dir := testkit.Folder(t, map[string]string{".editorconfig": "root = true\n"})
		for i, line := range lines(t, release, name) {
			var r record
			if err := json.Unmarshal([]byte(line), &r); err != nil {
				t.Fatal(err)
			}
			t.Run(release+"/"+r.Name, func(t *testing.T) {
				path := filepath.Join(dir, r.Name)
				testkit.WriteFile(t, path, r.Text)
				test(t, i, r, path)
			})
		}
	}
}

// execute runs esotr or esofmt.
func execute(t *testing.T, stdin string, args []string) (status int, output, messages string) {
	var stdout, stderr strings.Builder
	if args[0] == "esofmt" {
		status = esofmt.Main(t.Context(), args[1:], strings.NewReader(stdin), &stdout, &stderr)
	} else {
		status = esotr.Main(args[1:], strings.NewReader(stdin), &stdout, &stderr)
	}
	return status, stdout.String(), stderr.String()
}

// command returns the standard output of esotr or esofmt. It fails the test
// unless the exit status is 0.
func command(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	status, stdout, stderr := execute(t, stdin, args)
	if status != 0 {
		t.Errorf("%s: exit status %d\n%.3000s%s", strings.Join(args, " "), status, stdout, stderr)
	}
	return stdout
}

// With --help, a command parses its flags and does nothing else.
func TestFlagsAreKept(t *testing.T) {
	var all []string
	for _, release := range Releases {
		all = append(all, lines(t, release, "flags.txt")...)
	}
	for _, line := range all {
		if strings.HasPrefix(line, "#") {
			continue
		}
		name, flags, _ := strings.Cut(line, ":")
		help := append(strings.Fields(name), "--help")
		if got := command(t, "", help...); !strings.Contains(got, "usage: "+name) {
			t.Errorf("%s is no longer a command", name)
		}
		for flag := range strings.FieldsSeq(flags) {
			flag, values, hasValue := strings.Cut(flag, "=")
			if hasValue {
				flag += "="
			}
			for value := range strings.SplitSeq(values, "|") {
				command(t, "", append(help, flag+value)...)
			}
		}
	}
}

// A file that a release formatted needs no change. The flag -s is left out,
// because a later release may prove more code dead.
func TestFormattedFilesStay(t *testing.T) {
	eachRecord(t, "formatted.jsonl", func(t *testing.T, _ int, r record, path string) {
		flags := slices.DeleteFunc(strings.Fields(r.Flags), func(flag string) bool { return flag == "-s" })
		command(t, "", slices.Concat([]string{"esofmt", "--diff"}, flags, []string{path})...)
	})
}

// Every translation is run, and must count as formatted. A quick test also takes
// every other one through one of the conversions, in rotation. A full test takes
// each through all of them.
func TestTranslationsStillWork(t *testing.T) {
	eachRecord(t, "translations.jsonl", func(t *testing.T, i int, r record, path string) {
		prints := func(what, path string) {
			t.Helper()
			if got := command(t, r.Stdin, "esotr", "run", "--stdio", "--max-steps=1e9", path); got != r.Stdout {
				t.Errorf("%s, it prints %q, want %q", what, got, r.Stdout)
			}
		}
		prints("as it is", path)
		if r.Flags != "--minify" {
			command(t, "", "esofmt", "--diff", path)
		}

		// The conversions are a translation into each other language, and two layouts.
		from, _ := grammar.ForFile(path)
		targets := slices.DeleteFunc(slices.Clone(grammar.Languages()), func(to grammar.Language) bool { return to == from })
		layouts := []string{"--width=40", "--minify"}
		period := 2 * (len(targets) + len(layouts))
		chosen := func(conversion int) bool { return testkit.InSample(i+2*conversion, period) }

		for k, to := range targets {
			if chosen(k) {
				scratch := testkit.Folder(t, map[string]string{"input": r.Stdin})
				translation := filepath.Join(scratch, "translation"+to.Extensions()[0])
				command(t, "", "esotr", "--input", filepath.Join(scratch, "input"), "-o", translation, path)
				prints("translated to "+to.String(), translation)
			}
		}
		for k, layout := range layouts {
			if chosen(len(targets) + k) {
				command(t, "", "esofmt", "--write", layout, path)
				prints("formatted with "+layout, path)
			}
		}
	})
}

func TestGoldenSuitesPass(t *testing.T) {
	for _, release := range Releases {
		suite, err := Suite(release)
		if err != nil {
			t.Fatal(err)
		}
		command(t, "", "esotr", "golden", testkit.Folder(t, suite))
	}
	if t.Failed() {
		t.Log("If esotr is meant to write something new, raise Current in golden/internal/edition.")
	}
}
