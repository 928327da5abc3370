package translate

import (
	"math"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/hub"
)

// atEnd is the first command of a section that follows all the code.
const atEnd = math.MaxInt32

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

// sectionsFor returns the sections of a translation: the source's comments and
// paragraphs at the code that they became, and the names of routines. The marks
// are resolved. Without any, the program was evaluated and all comments go first.
func (o *outline) sectionsFor(marks []mark, to grammar.Language, lifted bool) []section {
	sections := make([]section, len(o.sections))
	carry := func(lines []string) (out []string) {
		for _, line := range lines {
			// The routine that such a name stood above has become one operation.
			if !lifted || !isRoutineName(line) {
				out = append(out, to.Escape(line, true))
			}
		}
		return out
	}
	for i, s := range o.sections {
		sections[i] = section{s.first, carry(s.above), carry(s.beside)}
	}
	if len(marks) == 0 {
		var all section
		for _, s := range sections {
			s.raise()
			all.above = append(all.above, s.above...)
		}
		if all.commented() && len(sections) > 1 {
			all.above = append(all.above, "")
		}
		return []section{all}
	}
	return nameRoutines(placeSections(sections, inOrder(marks), int32(len(o.commands))), marks, to)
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
func placeSections(source []section, marks []mark, commands int32) (placed []section) {
	// The source's heading also goes before the code that prepares the memory.
	if len(source) > 0 && source[0].first == 0 && marks[0].at > 0 {
		lines := source[0].above
		n := len(lines)
		for i, line := range lines {
			if line == "" {
				n = i + 1
			}
		}
		placed, source[0].above = []section{{above: lines[:n:n]}}, lines[n:]
	}
	k := 0
	for i, s := range source {
		end := commands
		if i+1 < len(source) {
			end = source[i+1].first
		}
		for k < len(marks) && marks[k].source < s.first {
			k++
		}
		switch {
		case k < len(marks) && marks[k].source < end:
			// Its first commands may have been merged into the move before.
			n := len(placed)
			if k > 0 && marks[k].source > s.first && marks[k-1].kind == hub.Move && (n == 0 || placed[n-1].first < marks[k-1].at) {
				s.first = marks[k-1].at
			} else {
				s.first = marks[k].at
			}
		case len(s.above)+len(s.beside) == 0:
			continue
		case k > 0 && marks[k-1].absorbs() && s.first < end && s.commented():
			s.first = marks[k-1].at
			// A line with a comment of its own keeps all its code.
			if n := len(placed); n > 0 && len(placed[n-1].beside) > 0 {
				s.first = placed[n-1].first
			}
		case k < len(marks):
			s.first = marks[k].at
			s.raise()
		default:
			s.first = atEnd
			s.raise()
		}
		placed = appendSection(placed, s)
	}
	return placed
}

// appendSection adds a section, or joins it to the last if that has no code.
func appendSection(sections []section, s section) []section {
	if len(sections) == 0 || sections[len(sections)-1].first < s.first {
		return append(sections, s)
	}
	last := &sections[len(sections)-1]
	if len(last.beside) > 0 && len(s.above)+len(s.beside) > 0 {
		last.raise()
		s.raise()
	}
	last.above, last.beside = append(last.above, s.above...), append(last.beside, s.beside...)
	return sections
}

// nameRoutines gives each long library routine a section of its own.
func nameRoutines(sections []section, marks []mark, to grammar.Language) (named []section) {
	add := func(name string, start, end int32) {
		for ; len(sections) > 0 && sections[0].first <= start; sections = sections[1:] {
			named = appendSection(named, sections[0])
		}
		if len(named) > 0 {
			named[len(named)-1].raise()
		}
		named = appendSection(named, section{first: start, beside: []string{to.Escape(name, true)}})
		for ; len(sections) > 0 && sections[0].first < end; sections = sections[1:] {
			named = appendSection(named, sections[0])
		}
		named = appendSection(named, section{first: end})
	}
	if marks[0].at >= minRoutine {
		add(prologueName, 0, marks[0].at)
	}
	for len(marks) > 0 {
		start := marks[0]
		n := slices.IndexFunc(marks, func(m mark) bool { return m.routine != start.routine || m.routine != 0 && m.source != start.source })
		end := int32(atEnd)
		if n < 0 {
			n = len(marks)
		} else {
			end = marks[n].at
		}
		if name := routineNames[start.routine]; name != "" && marks[min(n, len(marks)-1)].at-start.at >= minRoutine &&
			slices.ContainsFunc(marks[:n], func(m mark) bool { return m.kind.IsBlock() }) {
			add(name, start.at, end)
		}
		marks = marks[n:]
	}
	for _, s := range sections {
		named = appendSection(named, s)
	}
	return named
}

// A stretch is a section with its code.
type stretch struct {
	section
	code string
}

// cut parts code, whose commands all have one size, into sections.
func cut(code string, size int, sections []section) []stretch {
	stretches := []stretch{{code: code}}
	for _, s := range sections {
		last := &stretches[len(stretches)-1]
		at := min(int(min(s.first, int32(len(code)/size))-last.first)*size, len(last.code))
		s.first = last.first + int32(at/size)
		rest := last.code[at:]
		last.code = last.code[:at]
		stretches = append(stretches, stretch{s, rest})
	}
	return stretches
}

// commentedPieces returns code with comments, for a language in which all text
// that is no command is a comment.
func commentedPieces(code string, sections []section) *grammar.Pieces {
	var pieces []grammar.Piece
	comment := func(line string) {
		words := strings.TrimLeft(line, " ")
		pieces = append(pieces, grammar.Piece{Text: line[:len(line)-len(words)]}, grammar.Piece{Text: words, Comment: true})
	}
	text := func(text string) { pieces = append(pieces, grammar.Piece{Text: text}) }
	for _, s := range cut(code, 1, sections) {
		if n := len(s.beside); s.code == "" {
			s.raise()
		} else if n > 1 {
			s.above, s.beside = append(s.above, s.beside[:n-1]...), s.beside[n-1:]
		}
		for _, line := range s.above {
			comment(line)
			text("\n")
		}
		text(s.code)
		if len(s.beside) > 0 {
			comment("  " + s.beside[0])
		}
		if s.code != "" {
			text("\n")
		}
	}
	return &grammar.Pieces{List: slices.DeleteFunc(pieces, func(p grammar.Piece) bool { return p.Text == "" })}
}
