package esotr

import (
	"context"

	"github.com/spf13/pflag"

	"esokit/internal/cli/completion"
)

// The kinds of operand that a shell completes.
const (
	fileOperands   = completion.Files
	folderOperands = completion.Folders
)

func completionCommand() command {
	return command{
		name:     "completion",
		synopsis: completion.Shells,
		summary:  "print a completion script for bash, zsh or fish",
		about:    "Print a script that completes esotr's commands, flags and languages.",
		examples: []string{
			"source <(esotr completion bash)    # in ~/.bashrc",
			"source <(esotr completion zsh)     # in ~/.zshrc, after compinit",
			"esotr completion fish > ~/.config/fish/completions/esotr.fish",
		},
		operands: completion.Shells,
		define: func(a *app, _ *pflag.FlagSet) action {
			return func(_ context.Context, operands []string) error {
				if len(operands) != 1 {
					return usageError("name one shell: bash, zsh or fish")
				}
				script, err := completions().Script(operands[0])
				if err != nil {
					return usageError(err.Error())
				}
				return a.print(script)
			}
		},
	}
}

// completions describes every command, with its flags, to a shell.
func completions() completion.Program {
	describe := func(cmd command) completion.Command {
		set, _ := new(app).flagSet(cmd)
		return completion.Command{Name: cmd.name, Summary: cmd.summary, Flags: set, Operands: cmd.operands}
	}
	program := completion.Program{Name: "esotr", Main: describe(translateCommand())}
	for _, cmd := range commands() {
		program.Commands = append(program.Commands, describe(cmd))
	}
	return program
}
