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
	hub.WriteRing:   "{write the ring}",
}

// prologueName names the code that comes before that of any node.
const prologueName = "{set up the memory}"

// minRoutine is the number of commands from which a routine is named.
const minRoutine = 24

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

// A routineNamer merges the names of routines into the sections of a translation.
type routineNamer struct {
	target  grammar.Language
	waiting []lang.Section
	merged  []lang.Section
}

// nameRoutines gives a section of its own to each long routine that has a loop or a
// test. Code without either is plain to read however long it is.
func nameRoutines(sections []lang.Section, marks []lang.Mark, target grammar.Language) []lang.Section {
	namer := routineNamer{target: target, waiting: sections}
	if marks[0].At >= minRoutine {
		namer.name(prologueName, 0, marks[0].At)
	}
	for len(marks) > 0 {
		count := routineLength(marks)
		routine, rest := marks[:count], marks[count:]
		first := routine[0]
		end := int32(lang.AtEnd)
		length := routine[count-1].At - first.At // all that is known of the last routine
		if len(rest) > 0 {
			end = rest[0].At
			length = end - first.At
		}
		name := routineNames[first.Routine]
		if name != "" && length >= minRoutine && slices.ContainsFunc(routine, isBlock) {
			namer.name(name, first.At, end)
		}
		marks = rest
	}
	namer.mergeUpTo(lang.AtEnd)
	return namer.merged
}

func isBlock(m lang.Mark) bool { return m.Kind.IsBlock() }

// routineLength returns how many of the marks belong to the routine of the first,
// or like the first to none.
func routineLength(marks []lang.Mark) int {
	first := marks[0]
	for i, m := range marks {
		if m.Routine != first.Routine || m.Routine != 0 && m.Source != first.Source {
			return i
		}
	}
	return len(marks)
}

// name puts a name beside the commands from start up to end.
func (n *routineNamer) name(name string, start, end int32) {
	n.mergeUpTo(start)
	if last := len(n.merged) - 1; last >= 0 {
		n.merged[last].Raise()
	}
	n.merged = appendSection(n.merged, lang.Section{First: start, Beside: []string{n.target.Escape(name, true)}})
	n.mergeUpTo(end - 1)
	n.merged = appendSection(n.merged, lang.Section{First: end})
}

// mergeUpTo takes the waiting sections that start at or before a command.
func (n *routineNamer) mergeUpTo(index int32) {
	for len(n.waiting) > 0 && n.waiting[0].First <= index {
		n.merged = appendSection(n.merged, n.waiting[0])
		n.waiting = n.waiting[1:]
	}
}
