package golden

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"esokit/format"
	"esokit/golden/internal/edition"
	"esokit/grammar"
	"esokit/internal/text/printable"
	"esokit/interp"
	"esokit/translate"
)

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

// render returns what belongs in the program's golden folder.
func (p *program) render(ctx context.Context, wanted selection) (files, error) {
	f := p.file
	opts := p.opts
	contents := files{outputFile: printable.Escape(p.outcome.output)}
	if wanted.formatted {
		formatted, err := format.Tree(f.Tree, format.Options{})
		if err != nil {
			return nil, err
		}
		contents[formattedFile] = programText(formatted)
	}
	if p.outcome.err != nil {
		contents[errorFile] = printable.Escape([]byte(failureText(p.outcome.err, opts) + "\n"))
	}
	if currentEdition != edition.First {
		contents[editionFile] = fmt.Appendln(nil, currentEdition)
	}

	var notes []byte
	for _, to := range targets {
		if to == f.Language() || !slices.Contains(wanted.targets, to) {
			continue
		}
		name := translationFile(to)
		result, err := translate.File(ctx, f, to, opts)
		if refusal, ok := errors.AsType[*translate.Refusal](err); ok {
			contents[name] = printable.Escape([]byte(refusedPrefix + withoutFolders(refusal.Diagnostic) + "\n"))
			continue
		}
		if err != nil {
			if ctx.Err() != nil {
				return nil, err
			}
			contents[name] = printable.Escape([]byte(failedPrefix + withoutFolders(err) + "\n"))
			continue
		}
		contents[name] = programText(result.Text)
		for _, note := range result.Notes {
			notes = fmt.Appendf(notes, "to %v: %s\n", to, withoutFolders(note))
		}
	}
	if notes != nil {
		contents[notesFile] = printable.Escape(notes)
	}
	return contents, nil
}

// failureText spells the error that ended a run. Where a limit strikes depends on
// the engine, so its position is not kept.
func failureText(err error, opts translate.Options) string {
	switch {
	case errors.Is(err, interp.ErrStepLimit):
		return fmt.Sprintf("stopped at the limit of %d steps (--max-steps)", opts.MaxSteps)
	case errors.Is(err, interp.ErrCellLimit):
		return "stopped at the limit on cells (--max-cells)"
	}
	return withoutFolders(err)
}

// withoutFolders spells a message without the folders in its position, which depend
// on where the suite is checked from.
func withoutFolders(err error) string {
	d, ok := errors.AsType[*grammar.Diagnostic](err)
	if !ok {
		return err.Error()
	}
	short := *d
	short.Pos.Name = filepath.Base(d.Pos.Name)
	return short.Error()
}

// programText spells a program for a golden file. It needs no mark for a
// missing final newline, which means nothing in any of the languages.
func programText(text []byte) []byte {
	if len(text) > 0 && !bytes.HasSuffix(text, []byte("\n")) {
		text = append(text[:len(text):len(text)], '\n')
	}
	return printable.Escape(text)
}
