package esotr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/text/printable"
	"esokit/interp"
	"esokit/translate"
	"esokit/verify"
)

// forbidsWriting reports whether the result of [translation.compare] or
// [translation.comparePrinted] keeps the translation from being written. An
// inconclusive verdict does not: it only sets the exit status.
func forbidsWriting(verdict error) bool {
	return verdict != nil && !errors.Is(verdict, exitInconclusive)
}

// compare verifies a translation against its source f, and prints the verdict.
// It returns nil if the two are equivalent.
func (t *translation) compare(ctx context.Context, f *grammar.File, result *translate.Result, inputs [][]byte) error {
	translated, err := reparse(f.Name, t.to.lang, result.Text)
	if err != nil {
		return err
	}
	original := verify.Program{File: f, Dialect: t.opts.Dialect}
	r, err := t.verifyPrograms(ctx, original, verify.Program{File: translated}, verify.Options{
		Inputs:     inputs,
		Only:       result.Evaluated && len(inputs) > 0,
		Translated: true,
		Unicode:    t.opts.Unicode,
		MaxSteps:   t.opts.MaxSteps,
		MaxCells:   t.opts.MaxCells,
	})
	if err != nil {
		return err
	}
	if t.partOfFolder {
		fmt.Fprintf(t.stderr, "%s: ", printable.Line(f.Name))
	}
	fmt.Fprintln(t.stderr, r)
	if r.Verdict == verify.Different && !t.partOfFolder {
		fmt.Fprintln(t.stderr, "nothing was written")
		// --unicode takes it for granted that the source prints valid UTF-8.
		breaksUnicode := t.opts.Unicode && !utf8.Valid(r.OutputA)
		switch {
		case result.Explain(ctx, r.Input) != nil:
			fmt.Fprintln(t.stderr, "  hint: a note above may explain this; if you accept its condition, leave out --verify")
		case ctx.Err() == nil && !breaksUnicode:
			fmt.Fprintln(t.stderr, "  hint: this input breaks no condition, so the fault is esotr's; please report it")
		}
	}
	return statusOf(r.Verdict)
}

// reparse reads a translation back from its text, as a user's next command would.
func reparse(source string, lang grammar.Language, text []byte) (*grammar.File, error) {
	return grammar.ParseString(lang, fmt.Sprintf("%s (as %v)", source, lang), string(text))
}

// comparePrinted verifies that a program prints text, and prints the verdict.
// The program reads nothing, so one run settles the question.
func (t *translation) comparePrinted(ctx context.Context, name string, text, program []byte) error {
	f, err := reparse(name, t.to.lang, program)
	if err != nil {
		return err
	}
	printed, err := withProgress(t.app, "verifying", func() ([]byte, error) {
		var out bytes.Buffer
		err := interp.Run(ctx, f, interp.Options{Stdout: &out, MaxSteps: t.opts.MaxSteps, MaxCells: t.opts.MaxCells})
		return out.Bytes(), err
	})
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil && bytes.HasPrefix(text, printed):
		fmt.Fprintf(t.stderr, "inconclusive: the program was stopped: %v\n", err)
		return exitInconclusive
	case !bytes.Equal(printed, text):
		fmt.Fprintln(t.stderr, "different: the program does not print the text\nnothing was written")
		return exitDifferent
	}
	fmt.Fprintln(t.stderr, "equivalent: the program prints exactly the text")
	return nil
}
