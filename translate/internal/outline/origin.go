package outline

import (
	"slices"

	"esokit/translate/internal/lang"
)

// A Span is a part of the source's text, in bytes.
type Span struct{ Start, End int }

// Empty reports whether the span stands for no source.
func (s Span) Empty() bool { return s.End == 0 }

// An Origin returns the source of the next command of a translation. It must be
// called once for each command, in order, with that command's Op.
type Origin func(op byte) Span

// Origins returns the origin of a translation that went through the hub. A mark's
// span goes on up to the next command that has code of its own, so it includes the
// commands that were merged or dropped. If the source was evaluated, all of it is
// the span of every command.
func (t *Ties) Origins() Origin {
	if len(t.commands) == 0 {
		return func(byte) Span { return Span{} }
	}
	marks := t.marks
	if len(marks) == 0 {
		marks = []lang.Mark{{At: 0, Source: 0}}
	}
	ends := t.spanEnds(marks)
	var index int32
	var span Span // empty for the code before the first mark
	return func(byte) Span {
		for len(marks) > 0 && marks[0].At <= index {
			source := marks[0].Source
			span = Span{int(t.commands[source].start), int(ends[source])}
			marks = marks[1:]
		}
		index++
		return span
	}
}

// spanEnds returns, for each command, the end of a span that starts with it.
func (o *Outline) spanEnds(marks []lang.Mark) []int32 {
	hasCode := make([]bool, len(o.commands))
	for i, m := range marks {
		if i+1 == len(marks) || m.At < marks[i+1].At {
			hasCode[m.Source] = true
		}
	}
	ends := make([]int32, len(o.commands))
	for i, c := range slices.Backward(o.commands) {
		ends[i] = c.end
		if i+1 < len(o.commands) && !hasCode[i+1] {
			ends[i] = ends[i+1]
		}
	}
	return ends
}

// RespeltOrigins returns the origin of a translation that has the source's own
// commands, less any that simplifying has dropped.
func (o *Outline) RespeltOrigins() Origin {
	rest := o.commands
	return func(op byte) Span {
		for len(rest) > 0 && rest[0].op != op {
			rest = dropFirst(rest)
		}
		if len(rest) == 0 {
			return Span{}
		}
		c := rest[0]
		rest = rest[1:]
		return Span{int(c.start), int(c.end)}
	}
}

// dropFirst returns commands without the first, or without the whole block that it opens.
func dropFirst(commands []command) []command {
	first := commands[0]
	last := 0
	if first.opens() {
		last = max(last, slices.IndexFunc(commands, func(c command) bool { return c.depth < first.depth }))
	}
	return commands[last+1:]
}
