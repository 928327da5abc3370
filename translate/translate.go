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
	"iter"
	"strings"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp"
	"esokit/translate/internal/hub"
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

// A language is one reader and one writer.
type language struct {
	// read returns the source as it stands, or errConstant.
	read func(*job) (*hub.Program, error)
	// guess yields programs that write may have turned into the source, which
	// read has turned into general. It is nil if write keeps a program's form.
	guess func(j *job, general *hub.Program) iter.Seq[*hub.Program]
	// codes are the values for which write's code to print a character either
	// prints that character, or shows that there is none: it fails, or prints
	// invalid UTF-8. Given another value it may print some other character.
	codes hub.Range
	// skips reports whether a block after some commands never runs, so that it can
	// be a comment. It is nil if the language has no brackets.
	skips func(before []sourceCommand) bool
	// prefixes are the commands that act on the next character, even white space.
	prefixes string
	// write returns an *obstacle if the language cannot say what p does.
	write func(p *hub.Program, w writeOptions) (*draft, error)
	// straight says that the language cannot branch, so write takes few programs.
	straight bool
	// keepsOwn says that a program in this language comes out with no note.
	keepsOwn bool
	// writePrinter writes a program that only prints output.
	writePrinter func(output []byte, w writeOptions) (*draft, error)
	// caveats takes a finished translation. It may be nil.
	caveats func(grammar.Tree) []caveat
	// layOut adds comments and line breaks to a tree from write or writePrinter.
	layOut func(grammar.Tree, []section, format.Options) (grammar.Tree, error)
}

func (l language) isPrefix(op byte) bool { return strings.IndexByte(l.prefixes, op) >= 0 }

// languages has a row for each base language.
var languages = map[grammar.Language]language{
	grammar.BF:     brainfuck,
	grammar.Pipe:   pipe,
	grammar.AsPL:   aspl,
	grammar.Dhstix: dhstix,
	grammar.PF:     pf,
}

func languageOf(l grammar.Language) language { return languages[l.Info().Base] }

// writeOptions are what a writer needs to know besides the program.
type writeOptions struct {
	lang    grammar.Language
	unicode bool
	marker  *marker
	// thorough says that the user asked for a printer, so a short one is worth
	// a second's search.
	thorough bool
	// exact says that a printer is to refuse output that it cannot print, where
	// it would otherwise add a note.
	exact bool
}

// A draft is what a writer returns.
type draft struct {
	tree grammar.Tree
	// from is the program as the writer prepared it, with the conditions.
	from   *hub.Program
	remark remark
}

// A remark is a note that is no condition.
type remark struct{ code, message string }

// An obstacle is the first thing in a program that a target cannot express.
type obstacle struct {
	pos  int32
	what string
}

func (o *obstacle) Error() string { return o.what }

// errConstant says that a source has no more to it than its output.
var errConstant = errors.New("the program is a constant")

// A job is one source on its way.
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
	if languageOf(to).write == nil {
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
	w := writeOptions{lang: to, unicode: j.Unicode, thorough: j.Eval, marker: &marker{}}
	if j.Format.Minify && !j.SourceMap {
		w.marker = nil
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
	if w.marker == nil {
		return j.print(result, d.tree)
	}
	// The hub program, the outline and the marks are each as large as the
	// translation, so each is let go as soon as it has served.
	tree, marks := d.tree, w.marker.marks
	w.marker.reset()
	source := readOutline(j.file)
	if len(source.commands) == 0 {
		marks = nil
	}
	source.resolve(marks)
	var sections []section
	if !j.Format.Minify {
		sections = source.sectionsFor(marks, to, j.lifted)
	}
	if !j.SourceMap {
		source, marks = nil, nil
	}
	if !j.Format.Minify {
		tree, err = languageOf(to).layOut(tree, sections, j.Format)
		if err != nil {
			return j.located(err)
		}
	}
	if err := j.print(result, tree); err != nil || !j.SourceMap {
		return err
	}
	return j.mapSource(result, to, source.origins(marks))
}

// print gives the result its text, which it reads back as a check, and its caveats.
func (j *job) print(result *Result, tree grammar.Tree) error {
	// The caveats come first, so that the tree can be freed before the check builds another.
	var caveats []caveat
	if find := languageOf(tree.Language()).caveats; find != nil {
		caveats = find(tree)
	}
	j.Format.Reflow, j.Format.FitComments = true, true
	text, err := format.File(&grammar.File{Tree: tree}, j.Format)
	if err != nil {
		return j.unprintable(err)
	}
	result.Text = text
	for _, c := range caveats {
		if !c.unlessASCII || !isASCII(text) {
			result.Caveats = append(result.Caveats, j.file.DiagnoseAs(c.code, -1, c.message, c.hint))
		}
	}
	return nil
}

// draft takes the source through the hub, or else evaluates it.
func (j *job) draft(w writeOptions, result *Result) (*draft, error) {
	to, target := w.lang, languageOf(w.lang)
	var blocked *obstacle
	p, err := j.read(target.straight)
	if err == nil && !j.Eval {
		var d *draft
		d, err = target.write(p, w)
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
	w.marker.reset()
	d, err := target.writePrinter(output, w)
	if errors.As(err, &blocked) {
		pos := firstPos(p, func(k hub.Kind) bool { return k.IsWrite() || k == hub.Dump })
		return nil, j.refuse(diag.CannotPrint, pos, fmt.Sprintf("%v cannot print this program's output, because it %s", to, blocked.what), "translate it to bf, which prints any bytes")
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
	if tree, ok := j.file.Tree.(locator); ok && pos >= 0 {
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
