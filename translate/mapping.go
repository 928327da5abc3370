package translate

import (
	"bytes"
	"slices"

	"esokit/grammar"
)

// A Mapping ties some commands of a translation to the source that they came
// from. The commands stand on one line, from Start to End of [Result.Text]. The
// source lies from SourceStart to SourceEnd of the file's Text. All are offsets in bytes.
type Mapping struct {
	Start, End             int
	SourceStart, SourceEnd int
}

// An origin gives the source of each command of a translation, when it is called
// for them in order. For a command that has none, end is 0.
type origin func(op byte) (start, end int32)

// mapSource gives a result its mappings.
func (j *job) mapSource(result *Result, lang grammar.Language, next origin) error {
	f, err := grammar.ParseNamed(lang, &grammar.Source{Text: string(result.Text)})
	if err != nil {
		return j.unprintable(err)
	}
	var last *Mapping
	for t := range f.Tokens() {
		if t.Command == nil {
			last = nil
			continue
		}
		switch start, end := next(t.Command.Op); {
		case end == 0:
			last = nil
		case last != nil && last.SourceStart == int(start) && bytes.IndexByte(result.Text[last.End:t.Start], '\n') < 0:
			last.End = t.End
		default:
			result.Mappings = append(result.Mappings, Mapping{t.Start, t.End, int(start), int(end)})
			last = &result.Mappings[len(result.Mappings)-1]
		}
	}
	return nil
}

// origins follows resolved marks. The source of a mark goes on to the next
// command that has a mark of its own. Without marks, the program was evaluated,
// and all of it is the source of every command.
func (o *outline) origins(marks []mark) origin {
	count := int32(len(o.commands))
	if count == 0 {
		return func(byte) (start, end int32) { return 0, 0 }
	}
	if len(marks) == 0 {
		marks = []mark{{}}
	}
	marked := make([]bool, count)
	for i, m := range marks {
		marked[m.source] = marked[m.source] || i+1 == len(marks) || m.at < marks[i+1].at
	}
	ends := make([]int32, count)
	for i := count - 1; i >= 0; i-- {
		ends[i] = o.commands[i].end
		if i+1 < count && !marked[i+1] {
			ends[i] = ends[i+1]
		}
	}
	at, next := int32(-1), 0
	return func(byte) (start, end int32) {
		for at++; next < len(marks) && marks[next].at <= at; {
			next++
		}
		if next == 0 { // it prepares the memory
			return 0, 0
		}
		source := marks[next-1].source
		return o.commands[source].start, ends[source]
	}
}

// sameCommands is the origin for a translation that has the source's commands,
// but for those that simplifying has dropped.
func (o *outline) sameCommands() origin {
	rest := o.commands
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
