package grammar

import (
	"errors"
	"iter"
	"reflect"
	"slices"
	"strings"
)

// A DhstixTree is a program in dhstix. Comments may stand anywhere, even
// inside a group, so they are no nodes: they are all of Text that is neither
// "|" nor a space.
//
// To change a program, edit Items: each group that keeps its Start and End keeps
// its place among the comments. Or give it another Text, and Items is ignored.
type DhstixTree struct {
	Items []DhstixItem `parser:"@@*"`
	Text  string

	parsed string // the Text from which Items was parsed
}

// A DhstixItem has one of its fields set.
type DhstixItem struct {
	Run  *DhstixRun  `parser:"  @@"`
	Loop *DhstixLoop `parser:"| @@"`
}

// A DhstixLoop runs its body once, and again while the cell is not 0.
type DhstixLoop struct {
	Open  DhstixMark `parser:"(?= Open) @@"`
	Body  DhstixRun  `parser:"@@?"`
	Close DhstixMark `parser:"(?= Close) @@"`
}

// A DhstixRun is a row of groups. A loop mark among them is the last, unpaired
// one, and does nothing.
type DhstixRun struct {
	Groups []DhstixGroup
}

// A DhstixMark is one end of a loop.
type DhstixMark DhstixGroup

// A DhstixGroup is five characters of code, which lie from Start to End.
type DhstixGroup struct {
	Start, End int32
	Code       DhstixCode
}

// Language returns [Dhstix].
func (DhstixTree) Language() Language { return Dhstix }

// Groups yields all the groups in order, loop marks included.
func (t *DhstixTree) Groups() iter.Seq[DhstixGroup] { return groups(0, t.Text) }

// Equal reports whether two trees have the same Items and Text.
func (t DhstixTree) Equal(u DhstixTree) bool {
	return t.Text == u.Text && reflect.DeepEqual(t.Items, u.Items)
}

// Pos returns 0.
func (*DhstixTree) Pos() int { return 0 }

func (t *DhstixTree) children(visit func(Node)) {
	for _, item := range t.Items {
		if item.Loop != nil {
			visit(item.Loop)
		} else if item.Run != nil {
			item.Run.children(visit)
		}
	}
}

// Pos returns the offset of the first mark.
func (l *DhstixLoop) Pos() int                  { return int(l.Open.Start) }
func (l *DhstixLoop) children(visit func(Node)) { l.Body.children(visit) }

func (r *DhstixRun) children(visit func(Node)) {
	for i := range r.Groups {
		visit(&r.Groups[i])
	}
}

// Pos returns the group's start.
func (g *DhstixGroup) Pos() int          { return int(g.Start) }
func (*DhstixGroup) children(func(Node)) {}

// normalize brings Text and Items into agreement.
func (t *DhstixTree) normalize() (Tree, error) {
	text := t.Text
	if text == t.parsed && t.unchanged() {
		return t, nil
	}
	if text == t.parsed || t.parsed == "" && len(t.Items) > 0 {
		all, err := t.itemGroups()
		if err != nil {
			return nil, err
		}
		text = respell(text, all)
	}
	return parseDhstix(&parsing{Source: &Source{Text: text}})
}

// itemGroups lists the groups of the items, loop marks included.
func (t *DhstixTree) itemGroups() ([]DhstixGroup, error) {
	all := make([]DhstixGroup, 0, len(t.Text)/groupSize)
	unpaired := false
	for _, item := range t.Items {
		run := item.Run
		if (run == nil) == (item.Loop == nil) {
			return nil, errItem
		} else if run == nil {
			run = &item.Loop.Body
			all = append(all, DhstixGroup{item.Loop.Open.Start, item.Loop.Open.End, DhstixLoopMark})
		}
		for _, g := range run.Groups {
			if g.Code >= 1<<groupSize {
				return nil, errors.New("a group has more than five characters")
			}
			if g.Code == DhstixLoopMark && (unpaired || item.Loop != nil) {
				return nil, errors.New("a loop mark stands in a run, where it would pair up with another")
			}
			unpaired = unpaired || g.Code == DhstixLoopMark
		}
		all = append(all, run.Groups...)
		if item.Loop == nil {
			continue
		} else if unpaired {
			return nil, errors.New("a loop follows a loop mark that has no partner")
		}
		all = append(all, DhstixGroup{item.Loop.Close.Start, item.Loop.Close.End, DhstixLoopMark})
	}
	return all, nil
}

// unchanged reports whether the items are valid, and have just the groups of Text.
func (t *DhstixTree) unchanged() bool {
	at, same, unpaired := 0, true, false
	match := func(want DhstixGroup) {
		g, ok := nextGroup(t.Text, at)
		at, same = max(at, int(g.End)), same && ok && g == want
	}
	for _, item := range t.Items {
		run, loop := item.Run, item.Loop
		if !same || (run == nil) == (loop == nil) || loop != nil && unpaired {
			return false
		} else if loop != nil {
			run = &loop.Body
			match(DhstixGroup{loop.Open.Start, loop.Open.End, DhstixLoopMark})
		}
		for _, g := range run.Groups {
			match(g)
			if !same || g.Code == DhstixLoopMark && (unpaired || loop != nil) {
				return false
			}
			unpaired = unpaired || g.Code == DhstixLoopMark
		}
		if loop != nil {
			match(DhstixGroup{loop.Close.Start, loop.Close.End, DhstixLoopMark})
		}
	}
	_, more := nextGroup(t.Text, at)
	return same && !more
}

// respell returns the comments of text with the given groups among them.
func respell(text string, all []DhstixGroup) string {
	var out []byte
	at := int32(0)
	keep := func(end int32) {
		out = append(out, slices.DeleteFunc([]byte(text[at:end]), func(c byte) bool { return c == '|' || c == ' ' })...)
		at = end
	}
	for _, g := range all {
		inPlace := at <= g.Start && g.Start < g.End && int(g.End) <= len(text)
		if inPlace {
			keep(g.Start)
		}
		out = g.Code.Append(out)
		if inPlace {
			keep(g.End)
		}
	}
	keep(int32(len(text)))
	return string(out)
}

func (t *DhstixTree) tokens(_ *Source, yield func(Token) bool) {
	comments := func(start, end int32) {
		for at := int(start); at < int(end); {
			text := t.Text[at:end]
			if i := strings.IndexAny(text, "| \t\n"); i >= 0 {
				text = text[:i]
			}
			// The brackets round a group are layout.
			words := strings.TrimLeft(text, "]")
			yieldComment(at+len(text)-len(words), strings.TrimRight(words, "["), yield)
			at += len(text) + 1
		}
	}
	at := int32(0)
	for g := range t.Groups() {
		comments(at, g.Start)
		if c := command(dhstixCommands, byte(g.Code)); c != nil && !yield(Token{Start: int(g.Start), End: int(g.End), Command: c}) {
			return
		}
		at = g.End
		if g.End-g.Start > groupSize {
			comments(g.Start, g.End)
		}
	}
	comments(at, int32(len(t.Text)))
}
