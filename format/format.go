// Package format prints programs in the standard layouts.
//
// Formatting keeps every command and every word of every comment, and a second
// run changes nothing. The lines from one that holds esofmt_off to one that
// holds esofmt_on are left alone.
//
// The package may use grammar and the helpers under internal. Each language's
// printer is a package of its own, under format/internal.
package format

import (
	"cmp"
	"errors"
	"unsafe"

	"esokit/format/internal/aspl"
	"esokit/format/internal/brackets"
	"esokit/format/internal/dhstix"
	"esokit/format/internal/pf"
	"esokit/format/internal/printer"
	"esokit/grammar"
	"esokit/internal/commented"
	"esokit/internal/diag"
	"esokit/internal/limit"
)

// Options choose a layout. The zero value is the standard one.
type Options struct {
	// Width is the number of columns that code may fill; 0 means 80.
	// Indent is the number of spaces for each level of nesting; 0 means 2,
	// and a negative number none.
	Width, Indent int
	// Simplify cancels commands that undo each other, and drops dead code.
	// Minify leaves only the commands.
	Simplify, Minify bool
	// Reflow lays code out afresh. Without it the author's lines, gaps and
	// columns are kept, and only tidied.
	Reflow bool
	// FitComments makes Reflow lay out Brainfuck, its respellings and Pipe as
	// translations are. Comments beside code get one column, and a comment goes
	// above its code where the line would be too wide. If that is so for half of
	// the neighbouring lines, all their comments go above.
	FitComments bool
	// TabWidth is the distance between tab stops; 0 means 8.
	TabWidth int
}

// withDefaults returns the options as the printers take them.
func (o Options) withDefaults() printer.Options {
	const (
		defaultWidth    = 80
		defaultIndent   = 2
		defaultTabWidth = 8
		maxTabWidth     = 256
	)
	width := min(cmp.Or(max(o.Width, 0), defaultWidth), limit.Output)
	return printer.Options{
		Width:       width,
		Indent:      min(max(cmp.Or(o.Indent, defaultIndent), 0), width),
		TabWidth:    min(cmp.Or(max(o.TabWidth, 0), defaultTabWidth), maxTabWidth),
		Reflow:      o.Reflow,
		FitComments: o.FitComments,
	}
}

// printers has a row for each base language. A row takes a normalized file.
var printers = map[grammar.Language]func(*grammar.File) printer.Program{
	grammar.BF:     brackets.LoadBF,
	grammar.Pipe:   brackets.LoadPipe,
	grammar.AsPL:   aspl.Load,
	grammar.Dhstix: dhstix.Load,
	grammar.PF:     pf.Load,
}

func load(f *grammar.File) printer.Program { return printers[f.Language().Info().Base](f) }

// arrangeTranslation turns the translator's [commented.AsPL] into a file with its
// comments and line breaks. It returns any other file as it is.
func arrangeTranslation(f *grammar.File, opts Options) *grammar.File {
	if f == nil {
		return nil
	}
	if translation, ok := f.Tree.(commented.AsPL); ok {
		return &grammar.File{Source: f.Source, Tree: aspl.Arrange(translation, opts.withDefaults())}
	}
	return f
}

var errTooLarge = errors.New("the text would be larger than the output limit of " + limit.Bytes(limit.Output))

// render returns the text, and the program that it spells.
func render(f *grammar.File, opts Options) ([]byte, printer.Program, error) {
	p := load(f)
	if opts.Simplify {
		p = p.Simplify(opts.Minify)
	}
	var text []byte
	if opts.Minify {
		text = p.Minify()
	} else {
		text = p.Layout(opts.withDefaults())
	}
	if printer.TooLarge(text) {
		return nil, nil, errTooLarge
	}
	return text, p, nil
}

// Tree prints a tree in UTF-8, with "\n" for line ends. The tree may be edited
// or built by hand, if it passes [grammar.Validate]. The Text of an AsPL
// command's block is not used. Unlike [File], Tree does not check its result.
func Tree(t grammar.Tree, opts Options) ([]byte, error) {
	f, err := (&grammar.File{Tree: t}).NormalizeTree()
	if err != nil {
		return nil, err
	}
	text, _, err := render(f, opts)
	return text, err
}

// normalize prepares a file for printing. A printer may copy from the source, so that must
// match the tree. A file that has no source, such as a translation, needs none.
func normalize(f *grammar.File) (*grammar.File, error) {
	if f != nil && f.Source == nil {
		return f.NormalizeTree()
	}
	return f.Normalize()
}

// File prints a file's tree, in the file's own encoding and line ends. It reads
// the result back, and fails unless that has the same commands.
// Every error is a [*grammar.Diagnostic].
func File(f *grammar.File, opts Options) ([]byte, error) {
	f, err := normalize(arrangeTranslation(f, opts))
	if err != nil {
		return nil, err
	}
	// Nothing below uses f, so its tree can be freed before the next is built.
	src, lang := f.Source, f.Language()
	text, p, err := render(f, opts)
	if err != nil {
		return nil, src.DiagnoseAs(diag.OutputLimit, -1, err.Error(), "minify the program, or use less indentation")
	}
	saved, err := src.Encode(text)
	switch {
	case err != nil:
		return nil, err
	case printer.TooLarge(saved):
		return nil, src.DiagnoseAs(diag.OutputLimit, -1, errTooLarge.Error(), "minify the program, or save it as UTF-8")
	case string(text) == src.Text:
		return saved, nil
	}
	// The string shares the memory of text, because a copy may be as large as the output
	// limit. That is safe, since nothing changes text before check returns.
	formatted := &grammar.Source{Name: src.Name, Text: unsafe.String(unsafe.SliceData(text), len(text))}
	if err := check(lang, formatted, p.Commands()); err != nil {
		return nil, err
	}
	return saved, nil
}
