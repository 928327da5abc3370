package translate

import (
	"context"
	"errors"
	"fmt"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/outline"
)

// A translator holds the source and the options of one translation, and its result
// so far. Each stage is one of its methods.
type translator struct {
	Options
	ctx   context.Context
	file  *grammar.File
	from  lang.Language // the row of the file's language
	to    grammar.Language
	trace hub.Trace // nil without Options.Dump
	// lifted says that the source was read as the program that it was made from.
	lifted bool
	result *Result
}

// noLanguage is the target of a translator that has a back end, or only reads.
const noLanguage grammar.Language = 0

func newTranslator(ctx context.Context, f *grammar.File, to grammar.Language, opts Options) (*translator, error) {
	f, err := f.Normalize()
	if err != nil {
		return nil, err
	}
	switch cell := opts.Dialect.Cell; {
	case cell != 0 && cell != 8 && cell != 16 && cell != 32:
		return nil, f.DiagnoseAs(diag.BadOption, wholeFile, fmt.Sprintf("a cell cannot have %d bits", cell), "choose 8, 16 or 32")
	case opts.Dialect.EOF > interp.EOFMinus1:
		return nil, f.DiagnoseAs(diag.BadOption, wholeFile, "unknown end-of-input mode", "")
	}
	t := &translator{Options: opts, ctx: ctx, file: f, from: languageOf(f.Language()), to: to, result: &Result{}}
	if opts.Dump != nil {
		t.trace = hub.TraceTo(opts.Dump)
	}
	return t, nil
}

// throughHub runs the stages of a translation in order.
//
// The hub program, the marks and the outline are each about as large as the
// translation, so no variable holds one for longer than it is needed.
func (t *translator) throughHub() error {
	// The hub simplifies the program. Simplifying its text again could change a
	// template, which lifting would then not recognise.
	t.Format.Simplify = false
	var marker *lang.Marker
	if t.needsTies() {
		marker = &lang.Marker{}
	}

	// From the source's tree to the hub.
	program, err := t.read()
	if err != nil {
		return err
	}
	program, err = t.lift(program, languageOf(t.to).CannotBranch)
	if err != nil {
		return err
	}

	// From the hub to the target's tree. The writer runs the hub's passes.
	draft, err := t.write(program, marker)
	if err != nil {
		return err
	}
	if err := t.addNotes(draft); err != nil {
		return err
	}

	// From that tree to text.
	tree, ties, err := t.placeComments(draft.Tree, marker.Take())
	if err != nil {
		return err
	}
	if err := t.print(tree); err != nil {
		return err
	}
	if !t.SourceMap {
		return nil
	}
	return t.mapSource(ties.Origins())
}

// respell returns the source's own tree in the target language, or nil if the
// source has to go through the hub.
func (t *translator) respell() grammar.Tree {
	sameBase := t.file.Language().Info().Base == t.to.Info().Base
	if !sameBase || t.from.Respell == nil || t.Eval {
		return nil
	}
	return t.from.Respell(t.source(), t.to)
}

// printRespelt takes the place of throughHub for a tree from respell, which has
// its comments already and needs no note.
func (t *translator) printRespelt(tree grammar.Tree) error {
	t.dumpShortcut("respell")
	if err := t.print(tree); err != nil {
		return err
	}
	if !t.SourceMap {
		return nil
	}
	return t.mapSource(t.readOutline().RespeltOrigins())
}

// source returns all that a reader may know of the translation.
func (t *translator) source() *lang.Source {
	return &lang.Source{File: t.file, Dialect: t.Dialect, MaxSteps: t.MaxSteps, Strict: t.Strict, Unicode: t.Unicode}
}

// read returns the source's commands as a hub program. It returns nil and no error
// for a source that can only be evaluated: a constant, or with Eval one that is too
// large for the hub.
func (t *translator) read() (*hub.Program, error) {
	program, err := t.from.Read(t.source())
	switch {
	case errors.Is(err, lang.ErrConstant), t.Eval && errors.Is(err, hub.ErrTooLarge):
		return nil, nil
	case err != nil:
		return nil, err
	}
	t.dump("read", program)
	return program, nil
}

// write returns the target's tree for a program. It evaluates the source instead if
// the user asks for that, the program is nil, or the target cannot express it.
func (t *translator) write(program *hub.Program, marker *lang.Marker) (*lang.Draft, error) {
	if program == nil || t.Eval {
		return t.writeOutput(program, nil)
	}
	program.Trace = t.trace // only now, so that lifting's trial writes are not shown
	draft, err := languageOf(t.to).Write(program, lang.WriteOptions{Target: t.to, Unicode: t.Unicode, Marker: marker})
	if obstacle, ok := errors.AsType[*lang.Obstacle](err); ok {
		marker.Take() // the marks so far are of code that is dropped
		return t.writeOutput(program, obstacle)
	}
	return draft, err
}

// writeOutput evaluates the source, and writes a program that prints its output.
func (t *translator) writeOutput(program *hub.Program, cause *lang.Obstacle) (*lang.Draft, error) {
	output, err := t.evaluate(program, cause)
	if err != nil {
		return nil, err
	}
	draft, err := languageOf(t.to).WriteConstant(output, lang.WriteOptions{Target: t.to, Thorough: t.Eval})
	if obstacle, ok := errors.AsType[*lang.Obstacle](err); ok {
		firstWrite := hub.FirstPos(program, func(k hub.Kind) bool { return k.IsWrite() || k == hub.WriteRing })
		return nil, t.cannotPrint("this program's output", firstWrite, obstacle)
	}
	return draft, err
}

// needsTies reports whether the translation's code must be tied to the source's, as
// comments and source maps require.
func (t *translator) needsTies() bool { return !t.Format.Minify || t.SourceMap }

func (t *translator) readOutline() *outline.Outline { return outline.Read(t.file, t.from) }

// placeComments puts the source's comments and paragraphs into a writer's tree,
// unless that is to be minified. It returns the ties only if a source map needs them.
func (t *translator) placeComments(tree grammar.Tree, marks []lang.Mark) (grammar.Tree, *outline.Ties, error) {
	if !t.needsTies() {
		return tree, nil, nil
	}
	ties := t.readOutline().Tie(marks)
	if t.Format.Minify {
		return tree, ties, nil
	}
	sections := ties.Sections(t.to, t.lifted)
	if !t.SourceMap {
		ties = nil
	}
	tree, err := languageOf(t.to).AddComments(tree, sections)
	return tree, ties, err
}

// print gives the result its text, which the formatter reads back as a check, and
// its caveats.
func (t *translator) print(tree grammar.Tree) error {
	// The caveats come first, so that the tree can be freed before the check builds another.
	var caveats []lang.Caveat
	if find := languageOf(t.to).Caveats; find != nil {
		caveats = find(tree)
	}
	layout := t.Format
	layout.Reflow = true
	layout.FitComments = true
	text, err := format.File(&grammar.File{Tree: tree}, layout)
	if err != nil {
		return t.unprintable(err)
	}
	t.result.Text = text
	for _, c := range caveats {
		if !c.UnlessASCII || !isASCII(text) {
			t.result.Caveats = append(t.result.Caveats, t.file.DiagnoseAs(c.Code, wholeFile, c.Message, c.Hint))
		}
	}
	return nil
}

// dump shows a developer the program after a stage.
func (t *translator) dump(stage string, program *hub.Program) {
	if t.trace != nil {
		t.trace(stage, program)
	}
}

// dumpShortcut tells a developer of a stage that has no hub program to show.
func (t *translator) dumpShortcut(stage string) {
	if t.Dump != nil {
		_, _ = fmt.Fprintf(t.Dump, "== %s (not through the hub)\n", stage)
	}
}
