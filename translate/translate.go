// Package translate turns a program in one language into another.
//
// A translation writes the same bytes for the same input as its source does,
// when it is run with the zero [interp.Dialect]. Where that holds only under a
// condition, a note names it, and where the target cannot express the program,
// the error is a [*Refusal].
//
// Each language has one reader, to the hub, and one writer, from it.
package translate

import (
	"context"
	"errors"
	"fmt"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp"
	"esokit/translate/internal/aspl"
	"esokit/translate/internal/bf"
	"esokit/translate/internal/dhstix"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/outline"
	"esokit/translate/internal/pf"
	"esokit/translate/internal/pipe"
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

	promise *promise // nil if there is no condition
}

// A Refusal says why the target cannot express a program, and what would help.
type Refusal struct{ *grammar.Diagnostic }

// Unwrap returns the diagnostic.
func (r *Refusal) Unwrap() error { return r.Diagnostic }

// languages has a row for each base language.
var languages = map[grammar.Language]lang.Language{
	grammar.BF:     bf.Language,
	grammar.Pipe:   pipe.Language,
	grammar.AsPL:   aspl.Language,
	grammar.Dhstix: dhstix.Language,
	grammar.PF:     pf.Language,
}

func languageOf(l grammar.Language) lang.Language { return languages[l.Info().Base] }

// source returns what a reader may know of the job.
func (j *job) source() *lang.Source {
	return &lang.Source{File: j.file, Dialect: j.Dialect, MaxSteps: j.MaxSteps, Strict: j.Strict, Unicode: j.Unicode}
}

// outline returns the commands and comments of the source.
func (j *job) outline() *outline.Outline { return outline.Read(j.file, languageOf(j.file.Language())) }

// A job holds the source and the options of one translation.
type job struct {
	ctx  context.Context
	file *grammar.File
	Options
	// lifted says that the source was read as the program that it was made from.
	lifted bool
}

// File translates a program. Every error but the context's holds a
// [*grammar.Diagnostic].
func File(ctx context.Context, f *grammar.File, to grammar.Language, opts Options) (*Result, error) {
	j, err := newJob(ctx, f, opts)
	if err != nil {
		return nil, err
	}
	if languageOf(to).Write == nil {
		return nil, j.file.DiagnoseAs(diag.BadOption, -1, fmt.Sprintf("cannot translate into %v", to), "")
	}
	result := &Result{}
	if tree, ok := j.respell(to); ok {
		err = j.printRespelt(result, tree)
	} else {
		err = j.rewrite(result, to)
	}
	if err != nil {
		return nil, err
	}
	return result, ctx.Err()
}

// rewrite translates by way of the hub, and brings the comments along.
func (j *job) rewrite(result *Result, to grammar.Language) error {
	w := lang.WriteOptions{Target: to, Unicode: j.Unicode, Thorough: j.Eval, Marker: &lang.Marker{}}
	if j.Format.Minify && !j.SourceMap {
		w.Marker = nil
	}
	d, err := j.draft(w, result)
	if err != nil {
		return j.located(err)
	}
	if err := j.annotate(result, d, to); err != nil {
		return err
	}
	// What -s would do is done, and doing more could hide the templates.
	j.Format.Simplify = false
	if w.Marker == nil {
		return j.print(result, d.Tree)
	}
	// The hub program, the outline and the marks are each as large as the
	// translation, so each is let go as soon as it has served.
	tree, marks := d.Tree, w.Marker.Marks
	w.Marker.Reset()
	source := j.outline()
	if len(source.Commands) == 0 {
		marks = nil
	}
	source.Resolve(marks)
	var sections []lang.Section
	if !j.Format.Minify {
		sections = source.SectionsFor(marks, to, j.lifted)
	}
	if !j.SourceMap {
		source, marks = nil, nil
	}
	if !j.Format.Minify {
		tree, err = languageOf(to).LayOut(tree, sections, j.Format)
		if err != nil {
			return j.located(err)
		}
	}
	if err := j.print(result, tree); err != nil || !j.SourceMap {
		return err
	}
	return j.mapSource(result, to, source.Origins(marks))
}

// print gives the result its text, which it reads back as a check, and its caveats.
func (j *job) print(result *Result, tree grammar.Tree) error {
	// The caveats come first, so that the tree can be freed before the check builds another.
	var caveats []lang.Caveat
	if find := languageOf(tree.Language()).Caveats; find != nil {
		caveats = find(tree)
	}
	j.Format.Reflow, j.Format.FitComments = true, true
	text, err := format.File(&grammar.File{Tree: tree}, j.Format)
	if err != nil {
		return j.unprintable(err)
	}
	result.Text = text
	for _, c := range caveats {
		if !c.UnlessASCII || !isASCII(text) {
			result.Caveats = append(result.Caveats, j.file.DiagnoseAs(c.Code, -1, c.Message, c.Hint))
		}
	}
	return nil
}

// draft takes the source through the hub, or else evaluates it.
func (j *job) draft(w lang.WriteOptions, result *Result) (*lang.Draft, error) {
	to, target := w.Target, languageOf(w.Target)
	var blocked *lang.Obstacle
	p, err := j.read(target.Straight)
	if err == nil && !j.Eval {
		var d *lang.Draft
		d, err = target.Write(p, w)
		if !errors.As(err, &blocked) {
			return d, err
		}
	} else if !j.evaluates(err) {
		return nil, err
	}
	output, err := j.evaluate(p, to, blocked, result)
	if err != nil {
		return nil, err
	}
	w.Marker.Reset()
	d, err := target.WritePrinter(output, w)
	if errors.As(err, &blocked) {
		pos := hub.FirstPos(p, func(k hub.Kind) bool { return k.IsWrite() || k == hub.Dump })
		return nil, j.refuse(diag.CannotPrint, pos, fmt.Sprintf("%v cannot print this program's output, because it %s", to, blocked.What), "translate it to bf, which prints any bytes")
	}
	return d, err
}

func newJob(ctx context.Context, f *grammar.File, opts Options) (*job, error) {
	f, err := f.Normalize()
	switch cell := opts.Dialect.Cell; {
	case err != nil:
		return nil, err
	case cell != 0 && cell != 8 && cell != 16 && cell != 32:
		return nil, f.DiagnoseAs(diag.BadOption, -1, fmt.Sprintf("a cell cannot have %d bits", cell), "choose 8, 16 or 32")
	case opts.Dialect.EOF > interp.EOFMinus1:
		return nil, f.DiagnoseAs(diag.BadOption, -1, "unknown end-of-input mode", "")
	}
	return &job{ctx: ctx, file: f, Options: opts}, nil
}

// offset turns a node's position into an offset in the source.
func (j *job) offset(pos int32) int {
	if tree, ok := j.file.Tree.(outline.Locator); ok && pos >= 0 {
		start, _ := tree.Locate(j.file.Source, int(pos))
		return start
	}
	return int(pos)
}

func (j *job) refuse(code string, pos int32, message, hint string) error {
	return &Refusal{j.file.DiagnoseAs(code, j.offset(pos), message, hint)}
}

// located gives the source's name to an error that has none.
func (j *job) located(err error) error {
	if _, ok := errors.AsType[*grammar.Diagnostic](err); ok || j.ctx.Err() != nil {
		return err
	}
	return j.file.DiagnoseAs(diag.CannotTranslate, -1, err.Error(), "")
}

// unprintable turns an error about the translation's text into one about the source.
func (j *job) unprintable(err error) error {
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok {
		return j.file.DiagnoseAs(d.Code, -1, "the translation cannot be written: "+d.Message, d.Hint)
	}
	return j.located(err)
}

// respell returns the source's own tree if the target has that tree too, so
// that every command and comment stays in its place.
func (j *job) respell(to grammar.Language) (grammar.Tree, bool) {
	from := j.file.Language()
	respell := languageOf(from).Respell
	if j.Eval || respell == nil || from.Info().Base != to.Info().Base {
		return nil, false
	}
	tree := respell(j.source(), to)
	return tree, tree != nil
}

// printRespelt prints a tree from respell.
func (j *job) printRespelt(result *Result, tree grammar.Tree) error {
	if err := j.print(result, tree); err != nil || !j.SourceMap {
		return err
	}
	return j.mapSource(result, tree.Language(), j.outline().SameCommands())
}
