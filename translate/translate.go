// Package translate turns a program in one language into another.
//
// A translation writes the same bytes for the same input as its source does,
// when it is run with the zero [interp.Dialect]. Where that holds only under a
// condition, a note names it, and where the target cannot express the program,
// the error is a [*Refusal].
//
// Each language has one reader, which turns its tree into an intermediate form,
// and one writer, which turns that form into its tree.
//
// It may use grammar, format and interp.
package translate

import (
	"context"
	"io"

	"esokit/format"
	"esokit/grammar"
	"esokit/interp"
)

// Options say how to translate. The zero value is ready to use.
type Options struct {
	// Dialect says how the source is meant.
	Dialect interp.Dialect
	// Format is the layout of the result, which is always laid out afresh.
	Format format.Options
	// Strict turns a note into a refusal.
	Strict bool
	// Eval runs the source, and writes a program that prints the result.
	// Without it, that is done only where dhstix or pythonf--k need it.
	Eval bool
	// Unicode builds in a UTF-8 codec where bytes meet characters.
	Unicode bool
	// Input is what an evaluated program reads. If it is nil, a program that
	// reads cannot be evaluated.
	Input []byte
	// MaxSteps and MaxCells bound an evaluation; 0 means 10^10 and 64 Mi.
	MaxSteps int64
	MaxCells int
	// SourceMap asks for [Result.Mappings].
	SourceMap bool
	// Dump, unless it is nil, is sent the intermediate form after each pass. The
	// text is for developers, and may change. Errors in writing it are ignored.
	Dump io.Writer
}

// A Result is a translation.
type Result struct {
	// Text is the formatted program, in UTF-8.
	Text []byte
	// Notes name the conditions under which it is exact.
	Notes []*grammar.Diagnostic
	// Caveats say how the interpreter of the target's author will run it otherwise
	// than package interp does. They are no conditions, so Strict ignores them.
	Caveats []*grammar.Diagnostic
	// Evaluated says that it prints what the source does for [Options.Input],
	// and reads nothing.
	Evaluated bool
	// Mappings say where the code in Text came from, in the order of Text.
	// There are none unless [Options.SourceMap] is set.
	Mappings []Mapping

	conditions *conditions // nil if there are none
}

// A Refusal says why the target cannot express a program, and what would help.
type Refusal struct{ *grammar.Diagnostic }

// Unwrap returns the diagnostic.
func (r *Refusal) Unwrap() error { return r.Diagnostic }

// File translates a program. Every error but the context's holds a
// [*grammar.Diagnostic].
func File(ctx context.Context, f *grammar.File, to grammar.Language, opts Options) (*Result, error) {
	t, err := newTranslator(ctx, f, to, opts)
	if err != nil {
		return nil, err
	}
	if languageOf(to).Write == nil {
		return nil, t.unknownTarget()
	}
	if tree := t.respell(); tree != nil {
		err = t.printRespelt(tree)
	} else {
		err = t.throughHub()
	}
	if err != nil {
		return nil, t.diagnose(err)
	}
	return t.result, ctx.Err()
}
