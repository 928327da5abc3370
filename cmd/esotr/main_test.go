package main

import (
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m, "esotr", main) }

func TestScripts(t *testing.T) { testkit.RunScripts(t) }

// The tests of package interp run every case. Here each takes a process, so a
// quick test runs a sample.
func TestCases(t *testing.T) {
	for i, c := range testkit.Cases(t) {
		if !testkit.InSample(i, 20) {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			name := "main" + c.Lang.Extensions()[0]
			files := map[string]string{name: c.Program}
			maps.Copy(files, c.Files)

			var stdout, stderr strings.Builder
			cmd := exec.Command("esotr", slices.Concat([]string{"run"}, c.Flags, []string{name})...)
			cmd.Dir = testkit.Folder(t, files)
			cmd.Stdin = strings.NewReader(c.Stdin)
			cmd.Stdout, cmd.Stderr = &stdout, &stderr
			got := testkit.ExitStatus(cmd.Run())
			if got != c.Exit || stdout.String() != c.Stdout || !strings.Contains(stderr.String(), c.Stderr) {
				t.Errorf("got  exit %d, stdout %q, stderr %q\nwant exit %d, stdout %q, stderr with %q",
					got, &stdout, &stderr, c.Exit, c.Stdout, c.Stderr)
			}
		})
	}
}
