package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// build compiles the C that a command prints for a program, in dir. It returns
// the command that runs the result.
func (t timer) build(p program, c command, dir string) (command, error) {
	ctx := context.Background()
	source, executable := filepath.Join(dir, "program.c"), filepath.Join(dir, "program.exe")
	text, err := c.on(ctx, p.path).Output()
	if err == nil {
		err = os.WriteFile(source, text, 0o666)
	}
	if err != nil {
		return c, err
	}
	cc := command{words: append(strings.Fields(t.cc), "-o", executable, "{}")}
	if out, err := cc.on(ctx, source).CombinedOutput(); err != nil {
		return c, fmt.Errorf("%s: %w\n%.1000s", t.cc, err, out)
	}
	return command{c.label, []string{executable}}, nil
}
