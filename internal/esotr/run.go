package esotr

import (
	"context"

	"github.com/spf13/pflag"

	"esokit/internal/optionflags"
	"esokit/interp"
)

func runCommand() command {
	return command{
		name:     "run",
		synopsis: "[FLAGS] FILE",
		summary:  "run a program",
		about:    "Run a program on standard input and output, until it ends or you press Ctrl-C.",
		examples: []string{"esotr run hello.b", "echo 7 | esotr run countdown.dhstix", "esotr run --cell 16 --eof keep pi.b"},
		operands: files,
		define:   defineRun,
	}
}

// machineFlags defines the flags of the commands that run one program.
func machineFlags(set *pflag.FlagSet, opts *interp.Options) {
	optionflags.Dialect(set, &opts.Dialect)
	set.Var(optionflags.OneOf(&opts.Portable, []string{"auto", "portable"}, false, true),
		"engine", "portable does without the Brainfuck JIT")
	optionflags.Limits(set, &opts.MaxSteps, &opts.MaxCells)
}

func defineRun(a *app, set *pflag.FlagSet) action {
	opts := interp.Options{Stdin: a.stdin, Stdout: a.stdout, Stderr: a.stderr}
	from := a.sourceFlags(set)
	machineFlags(set, &opts)
	stdio := set.Bool("stdio", false, "pythonf--k: standard input and output, not files")
	watching := watchFlags(set)
	return func(ctx context.Context, operands []string) error {
		path, err := oneFile(operands)
		if err != nil {
			return err
		}
		f, err := a.load(ctx, path, *from)
		if err != nil {
			return err
		}
		opts.Files = !*stdio
		if *watching != (watchOptions{}) {
			return a.watch(ctx, f, opts, *watching)
		}
		return interp.Run(ctx, f, opts)
	}
}
