package outline

import (
	"slices"

	"esokit/translate/internal/lang"
)

// Ties say which command of a source each command of its translation came from.
type Ties struct {
	*Outline
	// marks have the index of a command for their Source. There are none if the
	// source was evaluated, or has no command.
	marks []lang.Mark
}

// Tie finds the source's command for each of a writer's marks, which it changes.
func (o *Outline) Tie(marks []lang.Mark) *Ties {
	if len(o.commands) == 0 {
		return &Ties{Outline: o}
	}
	// A node that a pass has added has no position, and goes with the one before it.
	var source int32
	for i := range marks {
		if pos := marks[i].Source; pos >= 0 {
			source = o.commandAt(pos)
		}
		marks[i].Source = source
	}
	o.tieBlockEnds(marks)
	return &Ties{Outline: o, marks: marks}
}

// tieBlockEnds moves each closing mark from the command that opens its block to the
// one that ends it, since a node has no position for its end. That command lies
// after the source of the mark before, and before that of the next node. If there
// is none, the mark goes with the one before it.
func (o *Outline) tieBlockEnds(marks []lang.Mark) {
	nextNode := make([]int32, len(marks))
	next := int32(len(o.commands))
	for i, m := range slices.Backward(marks) {
		nextNode[i] = next
		if !m.Closes {
			next = m.Source
		}
	}
	for i := 1; i < len(marks); i++ {
		m, before := &marks[i], marks[i-1].Source
		if !m.Closes {
			continue
		}
		end, ok := o.blockEnd(m.Source, before+1, nextNode[i])
		if !ok {
			end = before
		}
		m.Source = end
	}
}

// FirstMarked returns the index of the translation's first command that has a mark,
// if any has. The code before it prepares the memory.
func (t *Ties) FirstMarked() (index int32, ok bool) {
	if len(t.marks) == 0 {
		return 0, false
	}
	return t.marks[0].At, true
}
