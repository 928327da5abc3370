package esotr

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/optionflags"
	"esokit/internal/printable"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify"
)

func verifyCommand() command {
	return command{
		name:     "verify",
		synopsis: "[--input FILE]... [FLAGS] A B",
		summary:  "find out whether two programs do the same",
		about: `Run A and B on the given inputs and on generated ones. The verdict is identical
or equivalent (exit 0), different (1) or inconclusive (3). Inputs on which A
fails are left out. --cell, --eof and --line-io describe A, and B too unless
it can be A's translation, which needs none of them.`,
		examples: []string{"esotr verify cat.b cat.pipe", "esotr verify --input numbers.txt sum.dhstix sum.aspl"},
		operands: files,
		define:   defineVerify,
	}
}

// A dialectScope says which of two programs the dialect flags describe.
type dialectScope uint8

const (
	guessed dialectScope = iota
	first
	both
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
	optionflags.Dialect(set, &dialect)
	set.Var(optionflags.OneOf(&applies, []string{"auto", "a", "both"}, guessed, first, both),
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
			if programs[i].File, err = a.load(ctx, path, lang); err != nil {
				return err
			}
		}
		if opts.Inputs, err = a.readInputs(ctx, *paths); err != nil {
			return err
		}
		programs[0].Dialect = dialect
		if applies == both || applies == guessed && a.sharesDialect(programs[0].File, programs[1].File, dialect) {
			programs[1].Dialect = dialect
		}
		r, err := a.verifyPrograms(ctx, programs[0], programs[1], opts)
		if err != nil {
			return err
		}
		if err := a.print(r.String() + "\n"); err != nil {
			return err
		}
		return statusOf(r.Verdict)
	}
}

// sharesDialect guesses whether the flags that describe one program also
// describe the other. They do not describe a translation, which has them built in.
func (a *app) sharesDialect(one, other *grammar.File, d interp.Dialect) bool {
	if one.Language() == other.Language() || !affects(d, one) || !affects(d, other) || translate.Identical(one, d, other, d) {
		return true
	}
	fmt.Fprintf(a.stderr, "esotr: %s runs without --cell, --eof and --line-io, as a translation does; --apply both changes that\n",
		printable.Line(other.Name))
	return false
}

func affects(d interp.Dialect, f *grammar.File) bool {
	switch f.Language().Info().Memory {
	case grammar.ByteTape:
		return d.Cell > 8 || d.EOF != interp.EOFZero
	case grammar.IntegerTape:
		return d.LineIO
	}
	return false
}

func (a *app) verifyPrograms(ctx context.Context, one, other verify.Program, opts verify.Options) (*verify.Report, error) {
	return slowly(a, "verifying", func() (*verify.Report, error) { return verify.Programs(ctx, one, other, opts) })
}

func statusOf(v verify.Verdict) error {
	switch v {
	case verify.Different:
		return difference
	case verify.Inconclusive:
		return cannot
	}
	return nil
}
