package esotr

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/cli/flagvalue"
	"esokit/internal/cli/optionflags"
	"esokit/internal/text/printable"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify"
)

func roundtripCommand() command {
	return command{
		name:     "roundtrip",
		synopsis: "--via L[,L...] [--input FILE]... [FLAGS] FILE",
		summary:  "translate through other languages and back, checking each hop",
		about:    "Translate FILE through each language in turn, and back to its own. Each hop is\ncompared with FILE, as by 'esotr verify'. Nothing is written.",
		examples: []string{"esotr roundtrip --via pipe hello.b", "esotr roundtrip --minify --via bf,aspl sum.dhstix"},
		operands: fileOperands,
		define:   defineRoundtrip,
	}
}

// A route is the value of --via.
type route []grammar.Language

func (r *route) Type() string   { return strings.Join(flagvalue.LanguageNames(), "|") }
func (r *route) String() string { return "" }

func (r *route) Set(names string) error {
	for name := range strings.SplitSeq(names, ",") {
		lang, err := grammar.Lookup(strings.TrimSpace(name))
		if err != nil {
			return err
		}
		*r = append(*r, lang)
	}
	return nil
}

func defineRoundtrip(a *app, set *pflag.FlagSet) action {
	var (
		via  route
		opts translate.Options
	)
	set.Var(&via, "via", "the languages `L,...` on the way")
	paths := set.StringArray("input", nil, "also try the input in `FILE`; evaluate on the first")
	from := a.sourceFlags(set)
	optionflags.Translation(set, &opts)

	return func(ctx context.Context, operands []string) error {
		path, err := oneFile(operands)
		if err != nil {
			return err
		}
		if len(via) == 0 {
			return usagef("name the languages on the way with --via: %s", languageList())
		}
		f, err := a.load(ctx, path, *from)
		if err != nil {
			return err
		}
		inputs, err := a.readInputs(ctx, *paths)
		if err != nil {
			return err
		}
		if via[len(via)-1] != f.Language() {
			via = append(via, f.Language())
		}
		return a.roundtrip(ctx, f, via, opts, inputs)
	}
}

// roundtrip translates f into each language of the route in turn, compares each
// result with f, and prints a row for it.
func (a *app) roundtrip(ctx context.Context, f *grammar.File, via route, opts translate.Options, inputs [][]byte) error {
	original := verify.Program{File: f, Dialect: opts.Dialect}
	check := verify.Options{Inputs: inputs, Translated: true, Unicode: opts.Unicode, MaxSteps: opts.MaxSteps, MaxCells: opts.MaxCells}
	if len(inputs) > 0 {
		opts.Input = inputs[0]
	}
	const row = "%-22s%9d bytes  %s\n"
	if err := a.print(fmt.Sprintf(row, f.Language(), len(f.Text), printable.Line(f.Name))); err != nil {
		return err
	}

	var worst error
	for _, to := range via {
		hop := fmt.Sprintf("%v -> %v", f.Language(), to)
		result, err := a.translate(ctx, f, target{lang: to}, opts)
		if err != nil {
			return err
		}
		f, err = reparse(original.File.Name, to, result.Text)
		if err != nil {
			return err
		}
		// The translation has the dialect built in, so later hops need none. Its
		// conditions, and the input that it was evaluated on, hold for them too.
		opts.Dialect = interp.Dialect{}
		check.ASCII = check.ASCII || len(result.Notes) > 0
		if result.Evaluated && len(inputs) > 0 {
			check.Inputs = inputs[:1]
			check.Only = true
		}

		r, err := a.verifyPrograms(ctx, original, verify.Program{File: f}, check)
		if err != nil {
			return err
		}
		verdict := r.String()
		if r.Verdict != verify.Different {
			verdict = strings.ReplaceAll(verdict, "\n", "\n    ")
		}
		if err := a.print(fmt.Sprintf(row, hop, len(result.Text), verdict)); err != nil {
			return err
		}
		switch r.Verdict {
		case verify.Different:
			return exitDifferent
		case verify.Inconclusive:
			worst = exitInconclusive
		}
	}
	return worst
}
