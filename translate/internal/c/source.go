package c

import (
	"iter"
	"slices"

	"esokit/internal/text"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/outline"
)

// This file ties a listing to the text of its source. Each line counts as one
// command of a translation, so package outline serves as it does for a language.

// marks returns a mark for each line that starts the code of a node, or the end of
// a block.
func (l *Listing) marks() []lang.Mark {
	var marker lang.Marker
	for i, line := range l.Lines {
		continues := line.Node == marker.Block() && line.Closes == marker.AtEnd()
		switch {
		case line.Node == nil || continues:
		case line.Closes:
			marker.End(i, line.Node)
		default:
			marker.Start(i, line.Node)
			marker.Marks[len(marker.Marks)-1].Last = l.Fused
		}
	}
	return marker.Marks
}

// addComments gives the lines the source's comments. It returns those for the top
// of the file: the paragraphs that stand apart before all the code, or every
// comment if no line has a mark.
func (l *Listing) addComments(ties *outline.Ties) (heading []string) {
	sections := ties.Sections(0, false) // no language, so no character needs a stand-in
	firstMarked, ok := ties.FirstMarked()
	if !ok {
		return sections[0].Above
	}
	if len(sections) > 0 && sections[0].First <= firstMarked {
		first := &sections[0]
		n := first.LastParagraph()
		heading, first.Above = first.Above[:n], first.Above[n:]
	}
	mainReturn := len(l.Lines) - 2 // before the last "}"
	for _, s := range sections {
		line := &l.Lines[min(int(s.First), mainReturn)]
		line.Starts = true
		line.Above = slices.Concat(line.Above, line.Beside, s.Above)
		line.Beside = s.Beside
	}
	l.Lines[mainReturn].Starts = true
	return heading
}

// origins yields each line that has a part of the source, with that part.
//
// From the program's first statement on, the frame of a function has the part of
// the statement before it. It needs one, because #line cannot lead back to a C
// file whose name is not known.
func (l *Listing) origins(ties *outline.Ties) iter.Seq2[*Line, outline.Span] {
	return func(yield func(*Line, outline.Span) bool) {
		next := ties.Origins()
		started := false
		for i := range l.Lines {
			line := &l.Lines[i]
			started = started || line.isProgram()
			origin := next(0)
			if started && !origin.Empty() && !yield(line, origin) {
				return
			}
		}
	}
}

// numberLines gives the lines their SourceLine, for #line.
func (l *Listing) numberLines(ties *outline.Ties, source string) {
	lines := text.IndexLines(source)
	for line, origin := range l.origins(ties) {
		line.SourceLine = lines.Line(origin.Start) + 1
	}
}
