package esotr

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"esokit/golden"
	"esokit/internal/text/printable"
)

func goldenCommand() command {
	return command{
		name:     "golden",
		synopsis: "[--update [--record LIST]] DIR...",
		summary:  "check a folder of programs against its golden files",
		about: `For each program NAME.EXT under DIR, compare its formatted text, translations
and output with the files in NAME.EXT.golden, and exit 1 if they differ.
NAME.in is the program's input, and NAME.flags holds flags such as --cell 16.
--record takes all, or any of output, formatted and languages, with commas.
The choice is kept in DIR/golden.record, for every later check and update.`,
		examples: []string{"esotr golden --update tests", "esotr golden --update --record output tests", "esotr golden tests"},
		operands: folderOperands,
		define:   defineGolden,
	}
}

func defineGolden(a *app, set *pflag.FlagSet) action {
	update := set.Bool("update", false, "write changed and missing files, and remove stale ones")
	record := set.String("record", "", "record only what is in `LIST`, such as output,pipe")
	return func(ctx context.Context, dirs []string) error {
		if len(dirs) == 0 {
			return usageError("Please provide a folder")
		}
		selects := set.Changed("record")
		if selects && !*update {
			return usageError("--record changes the suite, so it needs --update")
		}
		worst := exitDone
		for _, dir := range dirs {
			if selects {
				if err := golden.Select(dir, *record); err != nil {
					return err
				}
			}
			s, err := a.golden(ctx, dir, *update)
			if err != nil {
				return err
			}
			worst = max(worst, s)
		}
		return worst
	}
}

// golden checks or updates one suite. It prints the errors in the suite's programs
// itself, and returns only those that end the whole command.
func (a *app) golden(ctx context.Context, dir string, update bool) (status, error) {
	report, suiteErr := withProgress(a, "checking "+dir, func() (golden.Report, error) {
		if !update {
			return golden.Compare(ctx, dir)
		}
		mended, err := golden.Update(ctx, dir)
		return golden.Report{Mismatches: mended}, err
	})
	mismatches := report.Mismatches
	for _, m := range mismatches {
		line := m.String()
		switch {
		case update && m.Kind == golden.Stale:
			line = "removed " + printable.Line(m.Path)
		case update:
			line = "wrote " + printable.Line(m.Path)
		}
		if err := a.print(line + "\n"); err != nil {
			return exitFailed, err
		}
	}
	for _, m := range mismatches {
		if m.Note != nil {
			a.report.Warning(m.Note)
		}
	}
	for _, warning := range report.Warnings {
		a.report.Warning(warning)
	}

	if n := len(report.Outdated); n > 0 {
		fmt.Fprintf(a.stderr, "esotr: golden files from an older edition that still pass: %d; to refresh them, run: esotr golden --update %s\n",
			n, printable.Line(dir))
	}
	result := exitDone
	if len(mismatches) > 0 && !update {
		a.summarise(dir, mismatches)
		result = exitDifferent
	}
	if suiteErr == nil || errors.Is(suiteErr, context.Canceled) {
		return result, suiteErr
	}
	errs := []error{suiteErr}
	if joined, ok := suiteErr.(interface{ Unwrap() []error }); ok {
		errs = joined.Unwrap()
	}
	for _, err := range errs {
		a.report.Error(rewordMissing(err))
	}
	return exitFailed, nil
}

// summarise says which programs' outputs have changed, which is easy to miss among
// the long diffs of translations. It then says how to update the suite.
func (a *app) summarise(dir string, mismatches []golden.Mismatch) {
	for _, m := range mismatches {
		if m.Kind == golden.Changed && filepath.Base(m.Path) == "output.txt" {
			fmt.Fprintf(a.stderr, "esotr: the output has changed: %s\n", printable.Line(m.Path))
		}
	}
	state := "not yet recorded"
	when := "to record them"
	if slices.ContainsFunc(mismatches, func(m golden.Mismatch) bool { return m.Kind != golden.Missing }) {
		state = "out of date"
		when = "if that is as it should be"
	}
	fmt.Fprintf(a.stderr, "esotr: golden files %s: %d; %s, run: esotr golden --update %s\n",
		state, len(mismatches), when, printable.Line(dir))
}
