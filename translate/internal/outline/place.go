package outline

import (
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// routineNames are the comments that name library routines. The braces tell
// them from an author's comments, and are code in no language.
var routineNames = map[hub.Kind]string{
	hub.ReadNumber:  "{read a decimal number}",
	hub.WriteNumber: "{print a decimal number}",
	hub.ReadChar:    "{read a character}",
	hub.WriteChar:   "{print a character}",
	hub.ReadByte:    "{read a byte}",
	hub.WriteByte:   "{print a byte}",
	hub.Push:        "{push on to a stack}",
	hub.Pop:         "{pop from a stack}",
	hub.Len:         "{load the length of a stack}",
	hub.Equals:      "{compare with the top of a stack}",
	hub.NonEmpty:    "{test whether a stack is empty}",
	hub.Drop:        "{empty a stack}",
	hub.Turn:        "{move round the ring}",
	hub.Rewind:      "{go to the first cell of the ring}",
	hub.Wipe:        "{clear the ring}",
	hub.Paste:       "{copy the input into the ring}",
	hub.Stash:       "{keep a copy of the ring}",
	hub.Unstash:     "{paste the copy of the ring}",
	hub.Dump:        "{write the ring}",
}

// prologueName names the code that comes before that of any node.
const prologueName = "{set up the memory}"

// minRoutine is the number of commands from which a routine is named, if it has
// a loop or a test. Without one it is just the operation.
const minRoutine = 24

// SectionsFor returns the sections of a translation: the source's comments and
// paragraphs at the code that they became, and the names of routines. The marks
// are resolved. Without any, the program was evaluated and all comments go first.
func (o *Outline) SectionsFor(marks []lang.Mark, to grammar.Language, lifted bool) []lang.Section {
	sections := make([]lang.Section, len(o.Sections))
	carry := func(lines []string) (out []string) {
		for _, line := range lines {
			// The routine that such a name stood above has become one operation.
			if !lifted || !isRoutineName(line) {
				out = append(out, to.Escape(line, true))
			}
		}
		return out
	}
	for i, s := range o.Sections {
		sections[i] = lang.Section{First: s.First, Above: carry(s.Above), Beside: carry(s.Beside)}
	}
	if len(marks) == 0 {
		var all lang.Section
		for _, s := range sections {
			s.Raise()
			all.Above = append(all.Above, s.Above...)
		}
		if all.Commented() && len(sections) > 1 {
			all.Above = append(all.Above, "")
		}
		return []lang.Section{all}
	}
	return nameRoutines(placeSections(sections, inOrder(marks), int32(len(o.Commands))), marks, to)
}

func isRoutineName(line string) bool {
	line = strings.TrimSpace(line)
	if !strings.HasPrefix(line, "{") {
		return false
	}
	for _, name := range routineNames {
		if line == name {
			return true
		}
	}
	return line == prologueName
}

// placeSections moves each section from the source, which has so many commands, to the
// first code that was written for it. A section for which none was written joins
// the code that took it in, or else the code that follows.
func placeSections(source []lang.Section, marks []lang.Mark, commands int32) (placed []lang.Section) {
	// The source's heading also goes before the code that prepares the memory.
	if len(source) > 0 && source[0].First == 0 && marks[0].At > 0 {
		lines := source[0].Above
		n := len(lines)
		for i, line := range lines {
			if line == "" {
				n = i + 1
			}
		}
		placed, source[0].Above = []lang.Section{{Above: lines[:n:n]}}, lines[n:]
	}
	k := 0
	for i, s := range source {
		end := commands
		if i+1 < len(source) {
			end = source[i+1].First
		}
		for k < len(marks) && marks[k].Source < s.First {
			k++
		}
		switch {
		case k < len(marks) && marks[k].Source < end:
			// Its first commands may have been merged into the move before.
			n := len(placed)
			if k > 0 && marks[k].Source > s.First && marks[k-1].Kind == hub.Move && (n == 0 || placed[n-1].First < marks[k-1].At) {
				s.First = marks[k-1].At
			} else {
				s.First = marks[k].At
			}
		case len(s.Above)+len(s.Beside) == 0:
			continue
		case k > 0 && marks[k-1].Absorbs() && s.First < end && s.Commented():
			s.First = marks[k-1].At
			// A line with a comment of its own keeps all its code.
			if n := len(placed); n > 0 && len(placed[n-1].Beside) > 0 {
				s.First = placed[n-1].First
			}
		case k < len(marks):
			s.First = marks[k].At
			s.Raise()
		default:
			s.First = lang.AtEnd
			s.Raise()
		}
		placed = appendSection(placed, s)
	}
	return placed
}

// appendSection adds a section, or joins it to the last if that has no code.
func appendSection(sections []lang.Section, s lang.Section) []lang.Section {
	if len(sections) == 0 || sections[len(sections)-1].First < s.First {
		return append(sections, s)
	}
	last := &sections[len(sections)-1]
	if len(last.Beside) > 0 && len(s.Above)+len(s.Beside) > 0 {
		last.Raise()
		s.Raise()
	}
	last.Above, last.Beside = append(last.Above, s.Above...), append(last.Beside, s.Beside...)
	return sections
}

// nameRoutines gives each long library routine a section of its own.
func nameRoutines(sections []lang.Section, marks []lang.Mark, to grammar.Language) (named []lang.Section) {
	add := func(name string, start, end int32) {
		for ; len(sections) > 0 && sections[0].First <= start; sections = sections[1:] {
			named = appendSection(named, sections[0])
		}
		if len(named) > 0 {
			named[len(named)-1].Raise()
		}
		named = appendSection(named, lang.Section{First: start, Beside: []string{to.Escape(name, true)}})
		for ; len(sections) > 0 && sections[0].First < end; sections = sections[1:] {
			named = appendSection(named, sections[0])
		}
		named = appendSection(named, lang.Section{First: end})
	}
	if marks[0].At >= minRoutine {
		add(prologueName, 0, marks[0].At)
	}
	for len(marks) > 0 {
		start := marks[0]
		n := slices.IndexFunc(marks, func(m lang.Mark) bool {
			return m.Routine != start.Routine || m.Routine != 0 && m.Source != start.Source
		})
		end := int32(lang.AtEnd)
		if n < 0 {
			n = len(marks)
		} else {
			end = marks[n].At
		}
		if name := routineNames[start.Routine]; name != "" && marks[min(n, len(marks)-1)].At-start.At >= minRoutine &&
			slices.ContainsFunc(marks[:n], func(m lang.Mark) bool { return m.Kind.IsBlock() }) {
			add(name, start.At, end)
		}
		marks = marks[n:]
	}
	for _, s := range sections {
		named = appendSection(named, s)
	}
	return named
}
