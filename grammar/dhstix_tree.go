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

// Groups yields all the groups of Text in order, loop marks included. An edit of Items
// shows only in the tree that [File.Normalize] returns.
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
		if err := t.checkItems(); err != nil {
			return nil, err
		}
		if text == t.parsed && t.textHasItems() {
			return t, nil
		}
		text = replaceGroups(text, t.itemGroups)
	}
	return parseDhstix(&parsing{Source: &Source{Text: text}, fromTree: true})
}

// checkItems makes sure that the items can be written as groups, whose loop marks then
// pair up as the items say.
func (t *DhstixTree) checkItems() error {
	unpaired := false // an earlier run holds a loop mark, which has no partner
	for _, item := range t.Items {
		inLoop := item.Loop != nil
		if inLoop == (item.Run != nil) {
			return errItem
		}
		for _, g := range item.groups() {
			switch {
			case g.Code >= 1<<groupSize:
				return errors.New("a group has more than five characters")
			case g.Code != DhstixLoopMark:
			case unpaired || inLoop:
				return errors.New("a loop mark stands in a run, where it would pair up with another")
			default:
				unpaired = true
			}
		}
		if unpaired && inLoop {
			return errors.New("a loop follows a loop mark that has no partner")
		}
	}
	return nil
}

// groups returns the groups of a run, or those of a loop's body.
func (item DhstixItem) groups() []DhstixGroup {
	if item.Loop != nil {
		return item.Loop.Body.Groups
	}
	return item.Run.Groups
}

// itemGroups yields the groups of valid items, loop marks included.
func (t *DhstixTree) itemGroups(yield func(DhstixGroup) bool) {
	for _, item := range t.Items {
		loop := item.Loop
		if loop != nil && !yield(DhstixGroup{loop.Open.Start, loop.Open.End, DhstixLoopMark}) {
			return
		}
		for _, g := range item.groups() {
			if !yield(g) {
				return
			}
		}
		if loop != nil && !yield(DhstixGroup{loop.Close.Start, loop.Close.End, DhstixLoopMark}) {
			return
		}
	}
}

// textHasItems reports whether Text has just the groups of the items, each in its place.
func (t *DhstixTree) textHasItems() bool {
	at := 0
	for want := range t.itemGroups {
		if g, ok := nextGroup(t.Text, at); !ok || g != want {
			return false
		}
		at = int(want.End)
	}
	_, more := nextGroup(t.Text, at)
	return !more
}

// replaceGroups returns text with its comments kept, and its groups replaced by new ones.
// A new group goes to its own span if that is in the text, and after the groups so far.
// Any other, such as one that was built by hand, goes straight after the group before.
func replaceGroups(text string, all iter.Seq[DhstixGroup]) string {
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
	for g := range all {
		keepsSpan := at <= g.Start && g.Start < g.End && int(g.End) <= len(text)
		if keepsSpan {
			copyCommentsUpTo(g.Start)
		}
		out = g.Code.Append(out)
		if keepsSpan {
			copyCommentsUpTo(g.End)
		}
	}
	copyCommentsUpTo(int32(len(text)))
	return string(out)
}

func (t *DhstixTree) spell() string { return t.Text }

func (t *DhstixTree) hash(h *hasher) {
	h.add(h.textAt(0, t.Text), 0)
	for i, item := range t.Items {
		h.add(uint64(i), flagBits(item.Run != nil, item.Loop != nil))
		if item.Run != nil {
			hashGroups(h, item.Run.Groups...)
		}
		if loop := item.Loop; loop != nil {
			hashGroups(h, DhstixGroup(loop.Open), DhstixGroup(loop.Close))
			hashGroups(h, loop.Body.Groups...)
		}
	}
}

// hashGroups hashes each group with its index, apart from the others. The processor
// can then work on several at once, which matters because a group is only five bytes.
func hashGroups(h *hasher, groups ...DhstixGroup) {
	var total uint64
	for i, g := range groups {
		total += mix(spanBits(g.Start, g.End), uint64(i)<<8|uint64(g.Code))
	}
	h.add(total, uint64(len(groups)))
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
		// The brackets around a group are layout.
		words := strings.TrimLeft(text, "]")
		if !yieldComment(at+len(text)-len(words), strings.TrimRight(words, "["), yield) {
			return false
		}
		at += len(text) + 1
	}
	return true
}
