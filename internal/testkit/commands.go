package testkit

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// Main runs the tests of a command, which is on the PATH under its name
// meanwhile. If the tests run in QEMU, ESOKIT_QEMU must name it, as in
// qemu-aarch64, so that the command starts in it too.
func Main(m *testing.M, name string, main func()) {
	testscript.Main(commandTests{m, name}, map[string]func(){name: main})
}

type commandTests struct {
	m    *testing.M
	name string
}

func (c commandTests) Run() int {
	if qemu := os.Getenv("ESOKIT_QEMU"); qemu != "" {
		if err := emulate(qemu, c.name); err != nil {
			fmt.Fprintln(os.Stderr, "ESOKIT_QEMU:", err)
			return 1
		}
	}
	return c.m.Run()
}

// emulate replaces the copy of the test binary that testscript has put on the
// PATH, which the kernel cannot run, by a script that starts it in QEMU.
func emulate(qemu, name string) error {
	qemu, err := exec.LookPath(qemu)
	if err != nil {
		return err
	}
	command, err := exec.LookPath(name)
	if err != nil {
		return err
	}
	binary := command + ".bin"
	if err := os.Rename(command, binary); err != nil {
		return err
	}
	script := fmt.Sprintf("#!/bin/sh\nexec %s -0 %s %s \"$@\"\n", shellWord(qemu), shellWord(name), shellWord(binary))
	return os.WriteFile(command, []byte(script), 0o777)
}

func shellWord(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }
