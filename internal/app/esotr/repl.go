package esotr

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/app/repl"
	"esokit/internal/cli/flagvalue"
	"esokit/interp"
)

func replCommand() command {
	return command{
		name:             "repl",
		synopsis:         "L [FLAGS]",
		summary:          "type commands and watch the memory change",
		about:            "Run each line as it is typed, and draw the memory after it. Ctrl-C stops a loop,\nand exit or Ctrl-D leaves.",
		examples:         []string{"esotr repl bf", "echo '+++#+#' | esotr repl pipe"},
		operands:         strings.Join(flagvalue.LanguageNames(), "|"),
		catchesInterrupt: true,
		define:           defineREPL,
	}
}

func defineREPL(a *app, set *pflag.FlagSet) action {
	var (
		lang grammar.Language
		opts interp.Options
	)
	set.Var(flagvalue.Language(&lang), "from", "the language `L` to type in")
	machineFlags(set, &opts)
	return func(ctx context.Context, operands []string) error {
		if len(operands) > 0 && lang == 0 {
			var err error
			lang, err = grammar.Lookup(operands[0])
			if err != nil {
				return usageError(err.Error())
			}
			operands = operands[1:]
		}
		if err := noOperands(operands); err != nil {
			return err
		}
		if lang == 0 {
			return usagef("name the language, alone or with --from: %s", languageList())
		}
		return repl.Run(ctx, lang, opts, a.stdin, a.stdout, a.stderr)
	}
}
