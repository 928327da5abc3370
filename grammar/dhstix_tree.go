package grammar

import (
	"errors"
	"iter"
	"reflect"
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

// A DhstixRun is a sequence of groups. It holds a loop mark only if that is the
// program's last, has no partner, and so does nothing.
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

func (*DhstixTree) end(f *File) int { return len(f.Text) }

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
func (l *DhstixLoop) end(*File) int             { return int(l.Close.End) }
func (l *DhstixLoop) children(visit func(Node)) { l.Body.children(visit) }

func (r *DhstixRun) children(visit func(Node)) {
	for i := range r.Groups {
		visit(&r.Groups[i])
	}
}

// Pos returns the group's start.
func (g *DhstixGroup) Pos() int          { return int(g.Start) }
func (g *DhstixGroup) end(*File) int     { return int(g.End) }
func (*DhstixGroup) children(func(Node)) {}

// normalize brings Text and Items into agreement. Items win if Text is still the one that
// they were parsed from, or if the tree was built by hand and has any.
func (t *DhstixTree) normalize() (syntaxTree, error) {
	text := t.Text
	builtByHand := t.parsed == ""
	if text == t.parsed || builtByHand && len(t.Items) > 0 {
		all, err := t.itemGroups()
		if err != nil {
			return nil, err
		}
		if text == t.parsed && hasGroups(text, all) {
			return t, nil
		}
		text = replaceGroups(text, all)
	}
	return parseDhstix(&parsing{Source: &Source{Text: text}, fromTree: true})
}

// itemGroups lists the groups of the items, loop marks included. It fails if the marks
// would pair up otherwise than the items say.
func (t *DhstixTree) itemGroups() ([]DhstixGroup, error) {
	all := make([]DhstixGroup, 0, len(t.Text)/groupSize)
	unpaired := false // a loop mark has stood in a run
	addRun := func(run *DhstixRun, inLoop bool) error {
		for _, g := range run.Groups {
			if g.Code >= 1<<groupSize {
				return errors.New("a group has more than five characters")
			}
			if g.Code != DhstixLoopMark {
				continue
			}
			if unpaired || inLoop {
				return errors.New("a loop mark stands in a run, where it would pair up with another")
			}
			unpaired = true
		}
		all = append(all, run.Groups...)
		return nil
	}
	for _, item := range t.Items {
		loop := item.Loop
		if (item.Run == nil) == (loop == nil) {
			return nil, errItem
		}
		if loop == nil {
			if err := addRun(item.Run, false); err != nil {
				return nil, err
			}
			continue
		}
		all = append(all, DhstixGroup{loop.Open.Start, loop.Open.End, DhstixLoopMark})
		if err := addRun(&loop.Body, true); err != nil {
			return nil, err
		}
		if unpaired {
			return nil, errors.New("a loop follows a loop mark that has no partner")
		}
		all = append(all, DhstixGroup{loop.Close.Start, loop.Close.End, DhstixLoopMark})
	}
	return all, nil
}

// hasGroups reports whether a text has just the given groups, each in its place.
func hasGroups(text string, want []DhstixGroup) bool {
	for g := range groups(0, text) {
		if len(want) == 0 || want[0] != g {
			return false
		}
		want = want[1:]
	}
	return len(want) == 0
}

// replaceGroups returns the comments of text with other groups among them. A group
// whose span lies further on in the text goes there. Any other follows the group before.
func replaceGroups(text string, all []DhstixGroup) string {
	var out []byte
	at := int32(0)
	copyCommentsUpTo := func(end int32) {
		for _, c := range []byte(text[at:end]) {
			if dhstixBits[c] == 0 {
				out = append(out, c)
			}
		}
		at = end
	}
	for _, g := range all {
		hasPlace := at <= g.Start && g.Start < g.End && int(g.End) <= len(text)
		if hasPlace {
			copyCommentsUpTo(g.Start)
		}
		out = g.Code.Append(out)
		if hasPlace {
			copyCommentsUpTo(g.End)
		}
	}
	copyCommentsUpTo(int32(len(text)))
	return string(out)
}

func (t *DhstixTree) spell() string { return t.Text }

func (t *DhstixTree) hash(h *hasher) {
	h.addText(t.Text)
	for _, item := range t.Items {
		h.addBool(item.Run != nil)
		if item.Run != nil {
			item.Run.hash(h)
		}
		h.addBool(item.Loop != nil)
		if loop := item.Loop; loop != nil {
			DhstixGroup(loop.Open).hash(h)
			loop.Body.hash(h)
			DhstixGroup(loop.Close).hash(h)
		}
	}
}

func (r *DhstixRun) hash(h *hasher) {
	h.addInt(len(r.Groups))
	for _, g := range r.Groups {
		g.hash(h)
	}
}

func (g DhstixGroup) hash(h *hasher) {
	h.addSpan(g.Start, g.End)
	h.add(uint64(g.Code))
}

func (t *DhstixTree) tokens(_ string, yield func(Token) bool) {
	at := 0
	for g := range t.Groups() {
		start, end := int(g.Start), int(g.End)
		if !t.comments(at, start, yield) {
			return
		}
		c := findCommand(dhstixCommands, byte(g.Code))
		if c != nil && !yield(Token{Start: start, End: end, Command: c}) {
			return
		}
		if end-start > groupSize && !t.comments(start, end, yield) {
			return
		}
		at = end
	}
	t.comments(at, len(t.Text), yield)
}

// comments yields the comments from start to end of Text. Code, a tab or a line end parts
// two comments. Like yield, it returns false to stop.
func (t *DhstixTree) comments(start, end int, yield func(Token) bool) bool {
	for at := start; at < end; {
		text := t.Text[at:end]
		if i := strings.IndexAny(text, "| \t\n"); i >= 0 {
			text = text[:i]
		}
		// The brackets round a group are layout.
		words := strings.TrimLeft(text, "]")
		if !yieldComment(at+len(text)-len(words), strings.TrimRight(words, "["), yield) {
			return false
		}
		at += len(text) + 1
	}
	return true
}
