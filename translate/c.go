package translate

import (
	"cmp"
	"context"
	"slices"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/c"
	"esokit/translate/internal/hub"
)

// C compiles a program to one file of portable C99, with native integers and a
// checked tape. Its errors are those of [File]. [Options.MaxCells] becomes the
// compiled program's limit, and Unicode has no effect. The file has the source's
// comments, and #line directives that name the source. Of Format only Width counts,
// and Minify, which leaves out the comments and, without SourceMap, the directives.
func C(ctx context.Context, f *grammar.File, opts Options) (*Result, error) {
	j, err := newJob(ctx, f, opts)
	if err != nil {
		return nil, err
	}
	result := &Result{}
	source := readOutline(j.file)
	listing, p, err := j.listC(result, source)
	if err == nil {
		err = j.annotate(result, &draft{from: p}, 0)
	}
	if err == nil {
		err = j.printC(result, listing, source)
	}
	if err != nil {
		return nil, j.located(err)
	}
	return result, nil
}

// TextToC writes a C program that prints text, which may be any bytes.
func TextToC(text []byte) ([]byte, error) {
	return c.Constant(text).Print(c.Layout{})
}

// listC returns the program in C, and the hub program whose conditions hold for it.
func (j *job) listC(result *Result, source *outline) (*c.Listing, *hub.Program, error) {
	maxCells := cmp.Or(j.MaxCells, limit.Cells)
	if tree, ok := j.file.Tree.(*grammar.BFTree); ok {
		bf := c.Brainfuck{Commands: tree.Commands(), Bits: max(j.Dialect.Cell, 8), EOF: j.Dialect.EOF}
		for _, s := range source.sections {
			bf.Sections = append(bf.Sections, s.first)
		}
		if listing, ok := bf.File(maxCells); ok {
			return listing, &hub.Program{}, nil
		}
	}
	p, err := languageOf(j.file.Language()).read(j)
	switch {
	case j.evaluates(err):
		output, err := j.evaluate(p, 0, nil, result)
		return c.Constant(output), &hub.Program{}, err
	case err != nil:
		return nil, nil, err
	}
	return c.File(hub.Prepare(p, hub.Characters), maxCells), p, nil
}

// printC ties the lines of a listing to the source, as the commands of any other
// translation are, and gives the result its text.
func (j *job) printC(result *Result, listing *c.Listing, source *outline) (err error) {
	layout := c.Layout{Source: j.file.Name, Width: cmp.Or(max(j.Format.Width, 0), 80)}
	if j.Format.Minify && !j.SourceMap {
		result.Text, err = listing.Print(layout)
		return err
	}
	lines := listing.Lines
	var marks []mark
	if len(source.commands) > 0 {
		marks = marksInC(listing)
	}
	source.resolve(marks)
	if !j.Format.Minify {
		layout.Heading = commentC(lines, marks, source.sectionsFor(marks, 0, false))
	}

	var lineStarts []int32
	for i, c := range []byte("\n" + j.file.Text) {
		if c == '\n' {
			lineStarts = append(lineStarts, int32(i))
		}
	}
	// The frame of a function counts as the statement before it, since #line
	// cannot lead back to a C file whose name is not known.
	next, first := source.origins(marks), slices.IndexFunc(lines, c.Line.IsProgram)
	var mappings []Mapping
	for i := range lines {
		start, end := next(0)
		if end > 0 && first >= 0 && i >= first {
			lines[i].SourceLine, _ = slices.BinarySearch(lineStarts, start+1)
		}
		if j.SourceMap {
			mappings = append(mappings, Mapping{SourceStart: int(start), SourceEnd: int(end)})
		}
	}
	result.Text, err = listing.Print(layout)
	for i, m := range mappings {
		m.Start, m.End = lines[i].Start, lines[i].End
		if lines[i].IsProgram() && m.Start < m.End && m.SourceEnd > 0 {
			result.Mappings = append(result.Mappings, m)
		}
	}
	return err
}

func marksInC(listing *c.Listing) []mark {
	var m marker
	for i, l := range listing.Lines {
		switch {
		case l.Node == nil || l.Node == m.block() && l.Closes == m.atEnd():
		case l.Closes:
			m.end(i, l.Node)
		default:
			m.start(i, l.Node)
			m.marks[len(m.marks)-1].last = listing.Fused
		}
	}
	return m.marks
}

// commentC gives the lines their comments, and returns those for the top of the
// file: the paragraphs that stand apart before all the code, or without marks all.
func commentC(lines []c.Line, marks []mark, sections []section) (heading []string) {
	end := len(lines) - 2 // main's return statement
	for i, s := range sections {
		if len(marks) == 0 {
			return s.above
		}
		if i == 0 && s.first <= marks[0].at {
			n := len(s.above)
			for n > 0 && s.above[n-1] != "" {
				n--
			}
			heading, s.above = s.above[:n], s.above[n:]
		}
		l := &lines[min(int(s.first), end)]
		l.Starts, l.Above, l.Beside = true, slices.Concat(l.Above, l.Beside, s.above), s.beside
	}
	lines[end].Starts = true
	return heading
}
