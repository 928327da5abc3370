package outline

import (
	"slices"
	"sort"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// Sections returns the sections of the translation: the source's comments and
// paragraphs, at the code that they were about, and the names of routines. If no
// command has a mark, there is one section, with every comment above it.
//
// lifted says that the source was lifted. Each of its routines has then become one
// operation, so their names are dropped.
func (t *Ties) Sections(target grammar.Language, lifted bool) []lang.Section {
	escape := func(lines []string) (escaped []string) {
		for _, line := range lines {
			if !lifted || !isRoutineName(line) {
				escaped = append(escaped, target.Escape(line, true))
			}
		}
		return escaped
	}
	sections := make([]lang.Section, len(t.sections))
	for i, s := range t.sections {
		sections[i] = lang.Section{First: s.First, Above: escape(s.Above), Beside: escape(s.Beside)}
	}
	if len(t.marks) == 0 {
		return []lang.Section{allAtTheTop(sections)}
	}
	sections = place(sections, longestOrderedRun(t.marks), int32(len(t.commands)))
	return nameRoutines(sections, t.marks, target)
}

// allAtTheTop joins sections into one. If there were several, a blank line follows,
// because they are not about the first code.
func allAtTheTop(sections []lang.Section) lang.Section {
	var all lang.Section
	for _, s := range sections {
		all.Above = append(all.Above, s.Above...)
		all.Above = append(all.Above, s.Beside...)
	}
	if all.Commented() && len(sections) > 1 {
		all.Above = append(all.Above, "")
	}
	return all
}

// longestOrderedRun returns the longest subsequence of marks whose sources are in
// order. A pass has moved the code of the others, and comments keep their order.
func longestOrderedRun(marks []lang.Mark) []lang.Mark {
	// ends[n] is the mark with the lowest source that ends a run of n+1 marks, and
	// previous[i] is the mark before mark i in the run that it ends.
	var ends []int32
	previous := make([]int32, len(marks))
	for i, m := range marks {
		n := len(ends)
		if n > 0 && marks[ends[n-1]].Source > m.Source { // seldom
			n = sort.Search(n, func(k int) bool { return marks[ends[k]].Source > m.Source })
		}
		if n > 0 {
			previous[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, 0)
		}
		ends[n] = int32(i)
	}
	run := make([]lang.Mark, len(ends))
	i := ends[len(ends)-1]
	for k := range slices.Backward(run) {
		run[k] = marks[i]
		i = previous[i]
	}
	return run
}

// A placer moves sections from the source's commands to the translation's.
type placer struct {
	marks  []lang.Mark // in the order of both
	next   int         // the first mark whose source is not before the current section
	placed []lang.Section
}

// place moves each section of a source to the first code that was written for it.
// commands is the number of commands in the source.
func place(sections []lang.Section, marks []lang.Mark, commands int32) []lang.Section {
	p := placer{marks: marks}
	if len(sections) > 0 && sections[0].First == 0 && marks[0].At > 0 {
		p.placeHeading(&sections[0])
	}
	for i, s := range sections {
		end := commands
		if i+1 < len(sections) {
			end = sections[i+1].First
		}
		p.place(s, end)
	}
	return p.placed
}

// placeHeading puts the lines above a source's first command before the code that
// prepares the memory. Of several paragraphs, the last stays with that command.
func (p *placer) placeHeading(first *lang.Section) {
	n := first.LastParagraph()
	if n == 0 {
		n = len(first.Above)
	}
	p.placed = append(p.placed, lang.Section{Above: slices.Clip(first.Above[:n])})
	first.Above = first.Above[n:]
}

// place places a section whose commands end before the one at end. If no code was
// written for them, the section joins the code that absorbed them, or else stands
// above the code that follows.
func (p *placer) place(s lang.Section, end int32) {
	for p.next < len(p.marks) && p.marks[p.next].Source < s.First {
		p.next++
	}
	codeFollows := p.next < len(p.marks)
	switch {
	case codeFollows && p.marks[p.next].Source < end:
		s.First = p.ownCode(s.First)
	case len(s.Above)+len(s.Beside) == 0:
		return
	case s.First < end && s.Commented() && p.next > 0 && mayAbsorb(p.marks[p.next-1]):
		s.First = p.absorbingCode()
	case codeFollows:
		s.First = p.marks[p.next].At
		s.Raise()
	default:
		s.First = lang.AtEnd
		s.Raise()
	}
	p.placed = appendSection(p.placed, s)
}

// ownCode returns where the code starts for a section that has code of its own. first
// is the section's first command in the source. If that has no mark and a move comes
// before it, it was merged into that move. The section then starts with the move,
// unless another section does.
func (p *placer) ownCode(first int32) int32 {
	own := p.marks[p.next]
	if p.next == 0 || own.Source == first {
		return own.At
	}
	before := p.marks[p.next-1]
	taken := len(p.placed) > 0 && p.placed[len(p.placed)-1].First >= before.At
	if before.Kind == hub.Move && !taken {
		return before.At
	}
	return own.At
}

// absorbingCode returns where the code of the mark before the current section
// starts. A line that has a comment beside it is not split, so there it returns the
// start of that line.
func (p *placer) absorbingCode() int32 {
	if last := len(p.placed) - 1; last >= 0 && len(p.placed[last].Beside) > 0 {
		return p.placed[last].First
	}
	return p.marks[p.next-1].At
}

// mayAbsorb reports whether a pass may have merged later commands into a mark's node.
func mayAbsorb(m lang.Mark) bool {
	return !m.Closes && !m.Last && !m.Kind.IsRead() && !m.Kind.IsWrite()
}

// appendSection adds a section, or joins it to the last if that would have no code.
func appendSection(sections []lang.Section, s lang.Section) []lang.Section {
	if len(sections) == 0 || sections[len(sections)-1].First < s.First {
		return append(sections, s)
	}
	last := &sections[len(sections)-1]
	// The comments keep their order, and nothing can follow one that is beside the code.
	if len(last.Beside) > 0 && len(s.Above)+len(s.Beside) > 0 {
		last.Raise()
		s.Raise()
	}
	last.Above = append(last.Above, s.Above...)
	last.Beside = append(last.Beside, s.Beside...)
	return sections
}
