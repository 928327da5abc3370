package esotr

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"esokit/internal/app/lsp"
)

func lspCommand() command {
	return command{
		name:     "lsp",
		summary:  "serve an editor, as a language server",
		about:    "Speak the Language Server Protocol on standard input and output. An editor\nstarts this, for diagnostics, quick fixes, formatting, colours, folds and hover.",
		examples: []string{"esotr lsp"},
		define:   defineLSP,
	}
}

func defineLSP(a *app, set *pflag.FlagSet) action {
	set.Bool("stdio", false, "change nothing; some editors pass this to every server")
	set.String("clientProcessId", "", "change nothing; some editors pass their `PID` to every server")
	return func(ctx context.Context, operands []string) error {
		if err := noOperands(operands); err != nil {
			return err
		}
		err := lsp.Serve(ctx, a.stdin, a.stdout, a.stderr)
		if errors.Is(err, lsp.ErrNoShutdown) {
			return status(1) // as the protocol demands
		}
		return err
	}
}
