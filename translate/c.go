package translate

import (
	"cmp"
	"context"
	"slices"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/c"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/outline"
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
	source := j.outline()
	listing, p, err := j.listC(result, source)
	if err == nil {
		err = j.annotate(result, &lang.Draft{From: p}, 0)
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
func (j *job) listC(result *Result, source *outline.Outline) (*c.Listing, *hub.Program, error) {
	maxCells := cmp.Or(j.MaxCells, limit.Cells)
	if tree, ok := j.file.Tree.(*grammar.BFTree); ok {
		bf := c.Brainfuck{Commands: tree.Commands(), Bits: max(j.Dialect.Cell, 8), EOF: j.Dialect.EOF}
		for _, s := range source.Sections {
			bf.Sections = append(bf.Sections, s.First)
		}
		if listing, ok := bf.File(maxCells); ok {
			return listing, &hub.Program{}, nil
		}
	}
	p, err := languageOf(j.file.Language()).Read(j.source())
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
func (j *job) printC(result *Result, listing *c.Listing, source *outline.Outline) (err error) {
	layout := c.Layout{Source: j.file.Name, Width: cmp.Or(max(j.Format.Width, 0), 80)}
	if j.Format.Minify && !j.SourceMap {
		result.Text, err = listing.Print(layout)
		return err
	}
	lines := listing.Lines
	var marks []lang.Mark
	if len(source.Commands) > 0 {
		marks = marksInC(listing)
	}
	source.Resolve(marks)
	if !j.Format.Minify {
		layout.Heading = commentC(lines, marks, source.SectionsFor(marks, 0, false))
	}

	var lineStarts []int32
	for i, c := range []byte("\n" + j.file.Text) {
		if c == '\n' {
			lineStarts = append(lineStarts, int32(i))
		}
	}
	// The frame of a function counts as the statement before it, since #line
	// cannot lead back to a C file whose name is not known.
	next, first := source.Origins(marks), slices.IndexFunc(lines, c.Line.IsProgram)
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

func marksInC(listing *c.Listing) []lang.Mark {
	var m lang.Marker
	for i, l := range listing.Lines {
		switch {
		case l.Node == nil || l.Node == m.Block() && l.Closes == m.AtEnd():
		case l.Closes:
			m.End(i, l.Node)
		default:
			m.Start(i, l.Node)
			m.Marks[len(m.Marks)-1].Last = listing.Fused
		}
	}
	return m.Marks
}

// commentC gives the lines their comments, and returns those for the top of the
// file: the paragraphs that stand apart before all the code, or without marks all.
func commentC(lines []c.Line, marks []lang.Mark, sections []lang.Section) (heading []string) {
	end := len(lines) - 2 // main's return statement
	for i, s := range sections {
		if len(marks) == 0 {
			return s.Above
		}
		if i == 0 && s.First <= marks[0].At {
			n := len(s.Above)
			for n > 0 && s.Above[n-1] != "" {
				n--
			}
			heading, s.Above = s.Above[:n], s.Above[n:]
		}
		l := &lines[min(int(s.First), end)]
		l.Starts, l.Above, l.Beside = true, slices.Concat(l.Above, l.Beside, s.Above), s.Beside
	}
	lines[end].Starts = true
	return heading
}
