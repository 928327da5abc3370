package esotr

import (
	"context"
	"fmt"
	"math"

	"github.com/spf13/pflag"

	"esokit/internal/app/playground"
	"esokit/internal/cli/flagvalue"
)

func playgroundCommand() command {
	return command{
		name:     "playground",
		synopsis: "[--port N]",
		summary:  "translate and step through programs in a browser",
		about:    "Serve the playground to this machine alone, and print its address. It needs no\nnetwork. Ctrl-C stops it.",
		examples: []string{"esotr playground", "esotr playground --port 0"},
		define:   definePlayground,
	}
}

func definePlayground(a *app, set *pflag.FlagSet) action {
	port := playground.DefaultPort
	set.Var(flagvalue.Range(&port, 0, math.MaxUint16), "port", fmt.Sprintf("listen on port `N` (%d); 0 picks a free one", port))
	return func(ctx context.Context, operands []string) error {
		if err := noOperands(operands); err != nil {
			return err
		}
		return playground.Serve(ctx, port, a.stdout)
	}
}
