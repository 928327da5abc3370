package main

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
)

// A command is a command line to time, in whose words "{}" stands for a program's path.
type command struct {
	label string
	words []string
}

// on returns the command for a file.
func (c command) on(ctx context.Context, path string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, c.words[0])
	for _, word := range c.words[1:] {
		cmd.Args = append(cmd.Args, strings.ReplaceAll(word, "{}", path))
	}
	return cmd
}

// parseCommands reads operands of the form [LABEL=]COMMAND.
func parseCommands(lines []string) ([]command, error) {
	var commands []command
	for _, line := range lines {
		label, rest, labelled := strings.Cut(line, "=")
		if !labelled || strings.Contains(label, " ") {
			label, rest = line, line
		}
		words := strings.Fields(rest)
		if len(words) == 0 {
			return nil, fmt.Errorf("%q holds no command", line)
		}
		if _, err := exec.LookPath(words[0]); err != nil {
			return nil, err
		}
		if !strings.Contains(rest, "{}") {
			words = append(words, "{}")
		}
		commands = append(commands, command{label, words})
	}
	return commands, nil
}
