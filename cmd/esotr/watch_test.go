package main

import (
	"os/exec"
	"regexp"
	"testing"

	"esokit/internal/testkit"
)

func TestReportsAndOutputKeepTheirOrder(t *testing.T) {
	for flag, want := range map[string]string{
		"--debug": `^A\na.b:1:25: #.*\n(  .*\n)+BC\na.b: ended`,
		"--trace": `\n1:23 .*\nA\n1:24 .*\n1:26 .*\nB\n1:27 .*\n1:28 .*\nC\n1:29 .*\n$`,
	} {
		cmd := exec.Command("esotr", "run", flag, "a.b")
		cmd.Dir = testkit.Folder(t, map[string]string{"a.b": "++++++++[>++++++++<-]>+.#+.+."})
		if got, err := cmd.CombinedOutput(); err != nil || !regexp.MustCompile(want).Match(got) {
			t.Errorf("%s: got %q and error %v, want a match of %q", flag, got, err, want)
		}
	}
}
