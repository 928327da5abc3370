package translate

import (
	"cmp"
	"context"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/c"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/outline"
)

// defaultWidthOfC is the width of a line of C if the options name none.
const defaultWidthOfC = 80

// C compiles a program to one file of portable C99, with native integers and a
// checked tape. Its errors are those of [File]. [Options.MaxCells] becomes the
// compiled program's limit, and Unicode has no effect. The file has the source's
// comments, and #line directives that name the source. Of Format only Width counts,
// and Minify, which leaves out the comments and, without SourceMap, the directives.
func C(ctx context.Context, f *grammar.File, opts Options) (*Result, error) {
	t, err := newTranslator(ctx, f, noLanguage, opts)
	if err != nil {
		return nil, err
	}
	if err := t.toC(); err != nil {
		return nil, t.diagnose(err)
	}
	return t.result, nil
}

// TextToC writes a C program that prints text, which may be any bytes.
func TextToC(text []byte) ([]byte, error) {
	return c.Constant(text).Print(c.Layout{})
}

// toC takes the place of [translator.throughHub] for C, which has no tree to format.
func (t *translator) toC() error {
	source := t.readOutline()
	listing, err := t.listC(source)
	if err != nil {
		return err
	}
	return t.printC(listing, source)
}

// listC returns the statements of the program in C, and gives the result its notes.
// It does not lift the source.
func (t *translator) listC(source *outline.Outline) (*c.Listing, error) {
	maxCells := cmp.Or(t.MaxCells, limit.Cells)
	if tree, ok := t.file.Tree.(*grammar.BFTree); ok {
		bf := c.Brainfuck{Commands: tree.Commands(), Sections: source.SectionStarts(), Bits: max(t.Dialect.Cell, 8), EOF: t.Dialect.EOF}
		if listing, ok := bf.File(maxCells); ok {
			t.dumpShortcut("optimise with the engine")
			return listing, nil
		}
	}

	program, err := t.read()
	if err != nil {
		return nil, err
	}
	if program == nil || t.Eval {
		output, err := t.evaluate(program, nil)
		if err != nil {
			return nil, err
		}
		return c.Constant(output), t.addNotes(&lang.Draft{From: &hub.Program{}})
	}
	program.Trace = t.trace
	listing := c.File(hub.Prepare(program, hub.Characters), maxCells)
	return listing, t.addNotes(&lang.Draft{From: program})
}

// printC gives the result its text, with the source's comments and line numbers,
// and its mappings.
func (t *translator) printC(listing *c.Listing, source *outline.Outline) error {
	layout := c.Layout{Source: t.file.Name, Width: cmp.Or(max(t.Format.Width, 0), defaultWidthOfC)}
	var ties *outline.Ties
	if t.needsTies() {
		ties = source.Tie(listing.Marks())
		listing.NumberLines(ties, t.file.Text)
	}
	if !t.Format.Minify {
		layout.Heading = listing.AddComments(ties)
	}
	text, err := listing.Print(layout)
	if err != nil {
		return err
	}
	t.result.Text = text
	if t.SourceMap {
		for line, origin := range listing.Origins(ties) {
			if line.IsProgram() && line.Start < line.End {
				t.result.Mappings = append(t.result.Mappings, Mapping{line.Start, line.End, origin.Start, origin.End})
			}
		}
	}
	return nil
}
