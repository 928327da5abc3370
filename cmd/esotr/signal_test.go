//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

// started starts a command in a folder of files, and waits for its first byte of output.
func started(t *testing.T, files map[string]string, name string, args ...string) (cmd *exec.Cmd, stdout io.ReadCloser, stderr *strings.Builder) {
	t.Helper()
	stderr = new(strings.Builder)
	cmd = exec.CommandContext(t.Context(), name, args...)
	cmd.Dir = testkit.Folder(t, files)
	cmd.Stderr = stderr
	if _, err := cmd.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := stdout.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	return cmd, stdout, stderr
}

func TestInterrupt(t *testing.T) {
	for name, program := range map[string]string{
		"loop.b":      "+..[]",
		"read.b":      "+..,",
		"loop.pipe":   "+>>[]",
		"read.dhstix": " |||| |||||||  ",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cmd, stdout, stderr := started(t, map[string]string{name: program}, "esotr", "run", name)
			if err := cmd.Process.Signal(os.Interrupt); err != nil {
				t.Fatal(err)
			}
			rest, _ := io.ReadAll(stdout)
			if got := testkit.ExitStatus(cmd.Wait()); got != 130 || len(rest) != 1 || !strings.Contains(stderr.String(), "Program killed by interrupt") {
				t.Errorf("exit status %d, then output %q and the message %q", got, rest, stderr)
			}
		})
	}
}

func TestClosedPipeIsQuiet(t *testing.T) {
	for _, script := range []string{"exec esotr run yes.b", "trap '' PIPE; exec esotr run yes.b", "exec esotr --to psh long.b"} {
		cmd, stdout, stderr := started(t, map[string]string{"yes.b": "+[.]", "long.b": strings.Repeat("+.", 1<<17)}, "sh", "-c", script)
		stdout.Close()
		if got := testkit.ExitStatus(cmd.Wait()); got > 0 || stderr.Len() > 0 {
			t.Errorf("%s: exit status %d and the message %q", script, got, stderr)
		}
	}
}
