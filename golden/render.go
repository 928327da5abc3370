package golden

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"esokit/format"
	"esokit/golden/internal/edition"
	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/internal/text/printable"
	"esokit/interp"
	"esokit/translate"
)

// maxOutput bounds the output that is kept.
const maxOutput = 1 << 20

var errOutputLimit = errors.New("stopped at the output limit of " + limit.Bytes(maxOutput))

// The names of the files in a golden folder, but for the translations.
const (
	formattedFile = "formatted.txt"
	outputFile    = "output.txt"
	errorFile     = "error.txt"
	notesFile     = "notes.txt"
	editionFile   = "edition.txt"
)

// A translation's file starts with one of these if there is no translation.
const (
	refusedPrefix = "refused: "
	failedPrefix  = "failed: "
)

// targets are the languages that a suite holds translations into. A language
// that was added later is not among them, so that stored suites stay complete.
var targets = edition.FirstLanguages()

func translationFile(to grammar.Language) string { return "to-" + to.String() + ".txt" }

// targetOf is the inverse of [translationFile].
func targetOf(name string) (grammar.Language, bool) {
	for _, to := range targets {
		if name == translationFile(to) {
			return to, true
		}
	}
	return 0, false
}

// files holds the contents of a golden folder, by file name.
type files map[string][]byte

// A program is one of a suite's programs, with its settings and its run.
type program struct {
	file    *grammar.File
	opts    translate.Options
	outcome outcome
}

// load reads a program and runs it.
func load(ctx context.Context, path string) (*program, error) {
	opts, err := settings(path)
	if err != nil {
		return nil, err
	}
	f, err := parse(path)
	if err != nil {
		return nil, err
	}
	opts.MaxSteps = cmp.Or(opts.MaxSteps, defaultSteps(f.Language()))
	return &program{f, opts, run(ctx, f, opts)}, nil
}

// render returns what belongs in the program's golden folder.
func (p *program) render(ctx context.Context, wanted selection) (files, error) {
	f, opts := p.file, p.opts
	files := files{outputFile: printable.Escape(p.outcome.output)}
	if wanted.formatted {
		formatted, err := format.Tree(f.Tree, format.Options{})
		if err != nil {
			return nil, err
		}
		files[formattedFile] = programText(formatted)
	}
	if p.outcome.err != nil {
		files[errorFile] = printable.Escape([]byte(failure(p.outcome.err, opts) + "\n"))
	}
	if currentEdition != edition.First {
		files[editionFile] = fmt.Appendln(nil, currentEdition)
	}

	var notes []byte
	for _, to := range targets {
		if to == f.Language() || !slices.Contains(wanted.targets, to) {
			continue
		}
		name := translationFile(to)
		result, err := translate.File(ctx, f, to, opts)
		if refusal, ok := errors.AsType[*translate.Refusal](err); ok {
			files[name] = printable.Escape([]byte(refusedPrefix + portable(refusal.Diagnostic) + "\n"))
			continue
		}
		if err != nil {
			if ctx.Err() != nil {
				return nil, err
			}
			files[name] = printable.Escape([]byte(failedPrefix + portable(err) + "\n"))
			continue
		}
		files[name] = programText(result.Text)
		for _, note := range result.Notes {
			notes = fmt.Appendf(notes, "to %v: %s\n", to, portable(note))
		}
	}
	if notes != nil {
		files[notesFile] = printable.Escape(notes)
	}
	return files, nil
}

func parse(path string) (*grammar.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	src, err := grammar.Read(path, file, 0)
	if err != nil {
		return nil, err
	}
	lang, _ := grammar.ForFile(path)
	f, err := grammar.Parse(lang, src)
	if err != nil {
		return nil, err
	}
	return f, f.LoadImports(0)
}

// An outcome is what a run printed, and why it did not end well if it did not.
type outcome struct {
	output []byte
	err    error
	// eofHint is the advice for a run that kept reading past the end of input.
	eofHint string
}

// stopped reports whether a limit ended the run.
func (o outcome) stopped() bool {
	return errors.Is(o.err, errOutputLimit) || errors.Is(o.err, interp.ErrStepLimit) || errors.Is(o.err, interp.ErrCellLimit)
}

func run(ctx context.Context, f *grammar.File, opts translate.Options) outcome {
	var out cappedBuffer
	m, err := interp.New(f, interp.Options{
		Dialect: opts.Dialect, Stdin: bytes.NewReader(opts.Input), Stdout: &out,
		MaxSteps: opts.MaxSteps, MaxCells: opts.MaxCells,
	})
	if err != nil {
		return outcome{err: err}
	}
	defer m.Close()
	err = m.Run(ctx)
	if err != nil && out.full {
		err = errOutputLimit
	}
	return outcome{out.data, err, m.EOFHint()}
}

// failure spells the error that ended a run. Where a limit strikes depends on
// the engine, so its position is not kept.
func failure(err error, opts translate.Options) string {
	switch {
	case errors.Is(err, interp.ErrStepLimit):
		return fmt.Sprintf("stopped at the limit of %d steps (--max-steps)", opts.MaxSteps)
	case errors.Is(err, interp.ErrCellLimit):
		return "stopped at the limit on cells (--max-cells)"
	}
	return portable(err)
}

type cappedBuffer struct {
	data []byte
	full bool
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	n := min(len(p), maxOutput-len(b.data))
	b.data = append(b.data, p[:n]...)
	if n < len(p) {
		b.full = true
		return n, errOutputLimit
	}
	return n, nil
}

// portable spells a message without the folders in its position, which depend
// on where the suite is checked from.
func portable(err error) string {
	d, ok := errors.AsType[*grammar.Diagnostic](err)
	if !ok {
		return err.Error()
	}
	short := *d
	short.Pos.Name = filepath.Base(d.Pos.Name)
	return short.Error()
}
