package outline

import (
	"slices"

	"esokit/translate/internal/lang"
)

// An Origin gives the source of each command of a translation, when it is called
// for them in order. For a command that has none, end is 0.
type Origin func(op byte) (start, end int32)

// Origins follows resolved marks. The source of a mark goes on to the next
// command that has a mark of its own. Without marks, the program was evaluated,
// and all of it is the source of every command.
func (o *Outline) Origins(marks []lang.Mark) Origin {
	count := int32(len(o.Commands))
	if count == 0 {
		return func(byte) (start, end int32) { return 0, 0 }
	}
	if len(marks) == 0 {
		marks = []lang.Mark{{}}
	}
	marked := make([]bool, count)
	for i, m := range marks {
		marked[m.Source] = marked[m.Source] || i+1 == len(marks) || m.At < marks[i+1].At
	}
	ends := make([]int32, count)
	for i := count - 1; i >= 0; i-- {
		ends[i] = o.Commands[i].end
		if i+1 < count && !marked[i+1] {
			ends[i] = ends[i+1]
		}
	}
	at, next := int32(-1), 0
	return func(byte) (start, end int32) {
		for at++; next < len(marks) && marks[next].At <= at; {
			next++
		}
		if next == 0 { // it prepares the memory
			return 0, 0
		}
		source := marks[next-1].Source
		return o.Commands[source].start, ends[source]
	}
}

// SameCommands is the origin for a translation that has the source's commands,
// but for those that simplifying has dropped.
func (o *Outline) SameCommands() Origin {
	rest := o.Commands
	return func(op byte) (start, end int32) {
		for len(rest) > 0 && rest[0].op != op {
			n := 1
			if first := rest[0]; first.op == '[' || first.op == '(' { // a block is dropped as a whole
				n = max(n, slices.IndexFunc(rest, func(c sourceCommand) bool { return c.depth < first.depth })+1)
			}
			rest = rest[n:]
		}
		if len(rest) == 0 {
			return 0, 0
		}
		c := rest[0]
		rest = rest[1:]
		return c.start, c.end
	}
}
