package c

import (
	"esokit/grammar"
	"esokit/translate/internal/backend"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/outline"
)

// Backend is how the translator writes C.
var Backend = backend.Backend{Write: writeHub, WriteConstant: writeConstant, Shortcut: writeBrainfuck}

func writeHub(p *hub.Program, opts *backend.Options) ([]byte, error) {
	return compileHub(hub.Prepare(p, hub.Characters), opts.MaxCells).printWithSource(opts)
}

func writeConstant(output []byte, opts *backend.Options) ([]byte, error) {
	return Constant(output).printWithSource(opts)
}

// writeBrainfuck writes Brainfuck as the engine optimises it, which makes faster code
// than the hub does. It returns nil for any other source, and if [brainfuck.compile] fails.
func writeBrainfuck(opts *backend.Options) ([]byte, error) {
	tree, ok := opts.File.Tree.(*grammar.BFTree)
	if !ok {
		return nil, nil
	}
	source := brainfuck{commands: tree.Commands(), sections: opts.Outline.SectionStarts(), bits: max(opts.Dialect.Cell, 8), eof: opts.Dialect.EOF}
	listing, ok := source.compile(opts.MaxCells)
	if !ok {
		return nil, nil
	}
	return listing.printWithSource(opts)
}

// printWithSource returns the file, with the source's comments and line numbers. A
// minified file has no comments, and line numbers only if it has a source map.
func (l *Listing) printWithSource(opts *backend.Options) ([]byte, error) {
	layout := Layout{Source: opts.File.Name, Width: opts.Width}
	mapped := opts.AddMapping != nil
	var ties *outline.Ties
	if !opts.Minify || mapped {
		ties = opts.Outline.Tie(l.marks())
		l.numberLines(ties, opts.File.Text)
	}
	if !opts.Minify {
		layout.Heading = l.addComments(ties)
	}
	text, err := l.Print(layout)
	if err != nil || !mapped {
		return text, err
	}
	for line, origin := range l.origins(ties) {
		if line.isProgram() && line.Start < line.End {
			opts.AddMapping(line.Start, line.End, origin)
		}
	}
	return text, nil
}
