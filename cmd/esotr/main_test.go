package main

import (
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"esokit/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, "esotr", main) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": statusCommand,
			"repeat": repeatCommand,
		},
	})
}

// statusCommand is "status N PROGRAM ARG...": exec, expecting that exit status.
func statusCommand(ts *testscript.TestScript, _ bool, args []string) {
	if got := strconv.Itoa(exitStatus(ts.Exec(args[1], args[2:]...))); got != args[0] {
		ts.Fatalf("exit status %s, want %s", got, args[0])
	}
}

// repeatCommand is "repeat N QUOTED FILE": it fills a file with a Go string.
func repeatCommand(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.Atoi(args[0])
	ts.Check(err)
	text, err := strconv.Unquote(args[1])
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(strings.Repeat(text, n)), 0o666))
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// folder returns a new folder that holds the files.
func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestCases(t *testing.T) {
	for i, c := range testkit.Cases(t) {
		if testing.Short() && i%10 != 0 {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			name := "main" + c.Lang.Extensions()[0]
			files := map[string]string{name: c.Program}
			maps.Copy(files, c.Files)

			var stdout, stderr strings.Builder
			cmd := exec.Command("esotr", slices.Concat([]string{"run"}, c.Flags, []string{name})...)
			cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = folder(t, files), strings.NewReader(c.Stdin), &stdout, &stderr
			if got := exitStatus(cmd.Run()); got != c.Exit || stdout.String() != c.Stdout || !strings.Contains(stderr.String(), c.Stderr) {
				t.Errorf("got  exit %d, stdout %q, stderr %q\nwant exit %d, stdout %q, stderr with %q",
					got, &stdout, &stderr, c.Exit, c.Stdout, c.Stderr)
			}
		})
	}
}
