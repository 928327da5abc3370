package translate

import (
	"cmp"
	"context"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/backend"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/outline"
)

// defaultWidth is the width of a back end's lines if the options name none.
const defaultWidth = 80

// compile is [File] for a target that esokit only writes.
func compile(ctx context.Context, f *grammar.File, target backend.Backend, opts Options) (*Result, error) {
	t, err := newTranslator(ctx, f, noLanguage, opts)
	if err != nil {
		return nil, err
	}
	text, err := t.throughBackend(target)
	if err != nil {
		return nil, t.diagnose(err)
	}
	t.result.Text = text
	return t.result, nil
}

// throughBackend takes the place of [translator.throughHub]. It does not lift the
// source, since that may add conditions.
func (t *translator) throughBackend(target backend.Backend) ([]byte, error) {
	opts := t.backendOptions()
	if target.Shortcut != nil {
		if text, err := target.Shortcut(opts); text != nil || err != nil {
			t.dumpShortcut("shortcut")
			return text, err
		}
	}

	program, err := t.read()
	if err != nil {
		return nil, err
	}
	if program == nil || t.Eval {
		return t.compileOutput(program, target, opts)
	}
	if err := t.addNotes(&lang.Draft{From: program}); err != nil {
		return nil, err
	}
	program.Trace = t.trace
	return target.Write(program, opts)
}

// compileOutput takes the place of [translator.writeOutput].
func (t *translator) compileOutput(program *hub.Program, target backend.Backend, opts *backend.Options) ([]byte, error) {
	output, err := t.evaluate(program, nil)
	if err != nil {
		return nil, err
	}
	if err := t.checkStrict(); err != nil {
		return nil, err
	}
	return target.WriteConstant(output, opts)
}

func (t *translator) backendOptions() *backend.Options {
	opts := &backend.Options{
		File:     t.file,
		Outline:  t.readOutline(),
		Dialect:  t.Dialect,
		MaxCells: cmp.Or(t.MaxCells, limit.Cells),
		Width:    cmp.Or(max(t.Format.Width, 0), defaultWidth),
		Minify:   t.Format.Minify,
	}
	if t.SourceMap {
		opts.AddMapping = func(start, end int, source outline.Span) {
			t.result.Mappings = append(t.result.Mappings, Mapping{start, end, source.Start, source.End})
		}
	}
	return opts
}
