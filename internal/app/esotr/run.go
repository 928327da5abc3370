package esotr

import (
	"context"

	"github.com/spf13/pflag"

	"esokit/internal/cli/flagvalue"
	"esokit/internal/cli/optionflags"
	"esokit/interp"
)

func runCommand() command {
	return command{
		name:     "run",
		synopsis: "[FLAGS] FILE | -e TEXT",
		summary:  "run a program",
		about:    "Run a program on standard input and output, until it ends or you press Ctrl-C.",
		examples: []string{"esotr run hello.b", "echo 7 | esotr run countdown.dhstix", "esotr run --cell 16 --eof keep pi.b", "esotr run --from bf -e ',[.,]' --input notes.txt"},
		operands: fileOperands,
		define:   defineRun,
	}
}

// machineFlags defines the flags of the commands that run one program.
func machineFlags(set *pflag.FlagSet, opts *interp.Options) {
	optionflags.Dialect(set, &opts.Dialect)
	set.Var(flagvalue.OneOf(&opts.Portable, []string{"auto", "portable"}, false, true),
		"engine", "portable does without the JIT")
	optionflags.Limits(set, &opts.MaxSteps, &opts.MaxCells)
}

func defineRun(a *app, set *pflag.FlagSet) action {
	opts := interp.Options{Stdin: a.stdin, Stdout: a.stdout, Stderr: a.stderr}
	from := a.sourceFlags(set)
	a.inlineFlag(set)
	inputs := set.StringArray("input", nil, "the program reads `FILE`, not standard input")
	machineFlags(set, &opts)
	stdio := set.Bool("stdio", false, "pythonf--k: standard input and output, not files")
	watching := watchFlags(set)
	return func(ctx context.Context, operands []string) error {
		operands, err := a.operandsWithInline(operands)
		if err != nil {
			return err
		}
		path, err := oneFile(operands)
		if err != nil {
			return err
		}
		if len(*inputs) > 1 {
			return usageError("a run takes one --input")
		}
		f, err := a.load(ctx, path, *from)
		if err != nil {
			return err
		}
		for _, input := range *inputs {
			_, r, release, err := a.open(input)
			if err != nil {
				return err
			}
			defer release()
			opts.Stdin = r
		}
		opts.Files = !*stdio && len(*inputs) == 0 // pythonf--k's own files "input" and "output"
		if *watching != (watchOptions{}) {
			return a.watch(ctx, f, opts, *watching)
		}
		return interp.Run(ctx, f, opts)
	}
}
