package esotr

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/safefile"
	"esokit/internal/text/printable"
	"esokit/translate"
)

// runOnFile translates the source at path, verifies the result if that is asked
// for, and writes it.
func (t *translation) runOnFile(ctx context.Context, path string) error {
	t.opts.Format = t.style.Apply(t.opts.Format, t.config)
	if t.dump {
		t.opts.Dump = t.stderr
		if t.partOfFolder {
			fmt.Fprintf(t.stderr, "==== %s\n", printable.Line(path))
		}
	}
	if t.from.text {
		return t.runOnText(ctx, path)
	}
	f, err := t.load(ctx, path, t.from.lang)
	// The usage error says that the language is unknown, and lists the choices for --from.
	if _, ok := errors.AsType[usageError](err); ok && strings.EqualFold(filepath.Ext(path), ".txt") {
		return usagef("%v; or text, for a program that prints it", err)
	}
	if err != nil {
		return err
	}
	if f.Language() != t.to.lang && sameFile(path, t.output) {
		return t.wouldOverwrite()
	}
	if f.OnlyComments() && sameFile(path, t.output) {
		return f.DiagnoseAs(diag.NotRewritten, -1, "not replaced, because it has no commands", "give -o another name")
	}
	inputs, err := t.readInputs(ctx, t.inputs)
	if err != nil {
		return err
	}
	if len(inputs) > 0 {
		t.opts.Input = inputs[0]
	}
	result, err := t.translate(ctx, f, t.to, t.opts)
	if err != nil {
		return err
	}

	var verdict error
	if t.verify {
		verdict = t.compare(ctx, f, result, inputs)
		if forbidsWriting(verdict) {
			return verdict
		}
	}
	// The map goes first, so that an error leaves an existing translation as it was.
	if t.opts.SourceMap {
		if err := t.writeSourceMap(path, f.Source, result); err != nil {
			return err
		}
	}
	if err := t.deliver(result); err != nil {
		return err
	}
	return verdict
}

// translate translates f, and prints the notes.
func (a *app) translate(ctx context.Context, f *grammar.File, to target, opts translate.Options) (*translate.Result, error) {
	result, err := a.runTranslator(ctx, f, to, opts)
	if err != nil {
		return nil, err
	}
	for _, note := range result.Notes {
		a.report.Note(note)
	}
	return result, ctx.Err()
}

// runTranslator calls the translator for a target, and shows progress if that takes long.
func (a *app) runTranslator(ctx context.Context, f *grammar.File, to target, opts translate.Options) (*translate.Result, error) {
	if opts.Dump == nil { // a line of progress would land in the middle of the dump
		defer a.report.Progress("translating to " + to.String())()
	}
	if to.c {
		return translate.C(ctx, f, opts)
	}
	return translate.File(ctx, f, to.lang, opts)
}

func (t *translation) wouldOverwrite() error {
	return fmt.Errorf("%s: the translation would overwrite its source; give -o another name", t.output)
}

// deliver writes a translation, and prints its caveats.
func (t *translation) deliver(result *translate.Result) error {
	for _, caveat := range result.Caveats {
		t.report.Caveat(caveat)
	}
	return t.write(result.Text)
}

// write saves the translation, with the line ends that .editorconfig asks for.
// Changing them is safe: any line end counts as one character, in AsPL's jumps
// too, and moves no column of a source map.
func (t *translation) write(program []byte) error {
	if end := t.config.LineEnd; end != "" {
		program = bytes.ReplaceAll(program, []byte("\n"), []byte(end))
	}
	if t.partOfFolder {
		dir, _ := filepath.Split(t.output)
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
	}
	err := t.save(t.output, program)
	t.written = err == nil
	return err
}

// save writes a file, or standard output for "-".
func (a *app) save(path string, data []byte) error {
	if path != "-" {
		return safefile.Write(path, data)
	}
	_, err := a.stdout.Write(data)
	return err
}

// runOnText writes a program that prints a file's bytes.
func (t *translation) runOnText(ctx context.Context, path string) error {
	if sameFile(path, t.output) {
		return t.wouldOverwrite()
	}
	texts, err := t.readInputs(ctx, []string{path})
	if err != nil {
		return err
	}
	text := texts[0]
	name := path
	if path == "-" {
		name = stdinName
	}
	if t.to.c {
		program, err := translate.TextToC(text)
		if err != nil {
			return err
		}
		return t.write(program)
	}
	result, err := withProgress(t.app, "searching for a short program", func() (*translate.Result, error) {
		return translate.Text(ctx, name, text, t.to.lang, t.opts)
	})
	if err != nil {
		return err
	}
	for _, note := range result.Notes {
		t.report.Note(note)
	}
	var verdict error
	if t.verify {
		verdict = t.comparePrinted(ctx, name, text, result.Text)
		if forbidsWriting(verdict) {
			return verdict
		}
	}
	if err := t.deliver(result); err != nil {
		return err
	}
	return verdict
}
