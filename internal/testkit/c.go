package testkit

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// Sanitize holds the compiler flags with which a C program stops at any invalid
// access to memory or undefined behaviour.
var Sanitize = []string{"-fsanitize=address,undefined", "-fno-sanitize-recover=all"}

// An Executable is the path of a compiled C program.
type Executable string

// BuildC compiles C99, and takes any warning for an error. It skips the test
// without "-tags full", or if the compiler is not installed.
func BuildC(t testing.TB, compiler string, text []byte, flags ...string) Executable {
	t.Helper()
	SkipUnlessFull(t, "it needs a C compiler")
	if _, err := exec.LookPath(compiler); err != nil {
		t.Skip("no " + compiler)
	}
	path := filepath.Join(t.TempDir(), "program")
	strict := []string{"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"}
	cc := exec.Command(compiler, slices.Concat(strict, flags, []string{"-o", path, "-x", "c", "-"})...)
	cc.Stdin = bytes.NewReader(text)
	if out, err := cc.CombinedOutput(); err != nil {
		t.Fatalf("%s %s: %v\n%.5000s\n%s", compiler, flags, err, out, text[max(len(text)-2000, 0):])
	}
	return Executable(path)
}

// Command returns a command that runs the program on an input. The program is
// killed when ctx ends, and on Linux also if the tests themselves are killed.
func (e Executable) Command(ctx context.Context, input string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, string(e))
	cmd.Stdin = strings.NewReader(input)
	cmd.SysProcAttr = dieWithParent()
	// The leak check needs ptrace, which a container may deny.
	cmd.Env = append(cmd.Environ(), "ASAN_OPTIONS=detect_leaks=0")
	return cmd
}

// Run runs the program to its end. The message is what it wrote to standard error.
func (e Executable) Run(t testing.TB, input string) (output, message string, exit int) {
	t.Helper()
	// The deadline only keeps a failure from hanging.
	ctx, stop := context.WithTimeout(t.Context(), 2*time.Minute)
	defer stop()
	var stderr strings.Builder
	cmd := e.Command(ctx, input)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return string(out), stderr.String(), cmd.ProcessState.ExitCode()
}

// Check runs the program, which must print want and succeed.
func (e Executable) Check(t testing.TB, input, want string) {
	t.Helper()
	if got, message, exit := e.Run(t, input); got != want || message != "" || exit != 0 {
		t.Errorf("on %.100q it printed %.300q with exit %d, want %.300q\n%.2000s", input, got, exit, want, message)
	}
}
