package esotr

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/cli/flagvalue"
	"esokit/internal/cli/optionflags"
	"esokit/internal/text/printable"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify"
)

func verifyCommand() command {
	return command{
		name:     "verify",
		synopsis: "[--input FILE]... [FLAGS] A B",
		summary:  "find out whether two programs do the same",
		about: `Test A against B, try to prove them equal, and search for an input that parts
them. "identical" and "equivalent on every input" are proofs, and "equivalent
on N inputs" is a test (all exit 0); "different" exits 1, "inconclusive" 3.
Inputs on which A fails are left out. --cell, --eof and --line-io describe A,
and B too unless it can be A's translation, which needs none of them.`,
		examples: []string{"esotr verify cat.b cat.pipe", "esotr verify --input numbers.txt sum.dhstix sum.aspl"},
		operands: fileOperands,
		define:   defineVerify,
	}
}

// A dialectScope says which of two programs the dialect flags describe.
type dialectScope uint8

const (
	scopeAuto dialectScope = iota
	scopeFirst
	scopeBoth
)

func defineVerify(a *app, set *pflag.FlagSet) action {
	var (
		opts    verify.Options
		dialect interp.Dialect
		applies dialectScope
	)
	paths := set.StringArray("input", nil, "also try the input in `FILE`; may be repeated")
	set.BoolVar(&opts.Only, "only", false, "try no generated inputs")
	set.BoolVar(&opts.Unicode, "unicode", false, "generate text beyond ASCII for any two languages")
	asJSON := set.Bool("json", false, "print the report as JSON, for scripts")
	optionflags.Dialect(set, &dialect)
	set.Var(flagvalue.OneOf(&applies, []string{"auto", "a", "both"}, scopeAuto, scopeFirst, scopeBoth),
		"apply", "which programs those three flags describe")
	from := a.sourceFlags(set)
	optionflags.Limits(set, &opts.MaxSteps, &opts.MaxCells)

	return func(ctx context.Context, operands []string) (err error) {
		switch {
		case len(operands) != 2:
			return usagef("Please provide two files, not %d", len(operands))
		case opts.Only && len(*paths) == 0:
			return usageError("--only needs an --input")
		}
		var programs [2]verify.Program
		for i, path := range operands {
			lang, known := grammar.ForFile(path)
			if !known {
				lang = *from
			}
			programs[i].File, err = a.load(ctx, path, lang)
			if err != nil {
				return err
			}
		}
		opts.Inputs, err = a.readInputs(ctx, *paths)
		if err != nil {
			return err
		}
		programs[0].Dialect = dialect
		if applies == scopeAuto {
			applies = guessScope(programs[0].File, programs[1].File, dialect)
			if applies == scopeFirst {
				fmt.Fprintf(a.stderr, "esotr: %s runs without --cell, --eof and --line-io, as a translation does; --apply both changes that\n",
					printable.Line(programs[1].File.Name))
			}
		}
		if applies == scopeBoth {
			programs[1].Dialect = dialect
		}
		r, err := a.verifyPrograms(ctx, programs[0], programs[1], opts)
		if err != nil {
			return err
		}
		if *asJSON {
			err = a.printJSON(newJSONReport(r))
		} else {
			err = a.print(r.String() + "\n")
		}
		if err != nil {
			return err
		}
		return statusOf(r.Verdict)
	}
}

// guessScope guesses whether the dialect flags describe the second program as well
// as the first. They do not if the second may be a translation of the first, because
// a translation has its source's dialect built in.
func guessScope(first, second *grammar.File, d interp.Dialect) dialectScope {
	affectsBoth := affects(d, first) && affects(d, second)
	if first.Language() == second.Language() || !affectsBoth || translate.Identical(first, d, second, d) {
		return scopeBoth
	}
	return scopeFirst
}

// affects reports whether a dialect changes how a program runs.
func affects(d interp.Dialect, f *grammar.File) bool {
	switch f.Language().Info().Memory {
	case grammar.ByteTape:
		return d.Cell > 8 || d.EOF != interp.EOFZero
	case grammar.IntegerTape:
		return d.LineIO
	}
	return false
}

// verifyPrograms is [verify.Programs], with its progress shown on a terminal.
func (a *app) verifyPrograms(ctx context.Context, one, other verify.Program, opts verify.Options) (*verify.Report, error) {
	var progress atomic.Pointer[string]
	progress.Store(new("verifying"))
	opts.Progress = func(now string) { progress.Store(&now) }
	defer a.report.ChangingProgress(func() string { return *progress.Load() })()
	return verify.Programs(ctx, one, other, opts)
}

// statusOf returns the exit status for a verdict, or nil for success.
func statusOf(v verify.Verdict) error {
	switch v {
	case verify.Different:
		return exitDifferent
	case verify.Inconclusive:
		return exitInconclusive
	}
	return nil
}
