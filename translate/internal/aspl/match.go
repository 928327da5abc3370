package aspl

import (
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// A lifter reads the writer's templates back. The writer joins runs across
// the ends of its templates, so a phrase book could not find them, but their
// jumps tell them apart.
type lifter struct {
	items []grammar.AsPLItem
	// loops holds, for each item, the jumps back to it that are still to be
	// read, the outermost last.
	loops   map[int][]int
	exact   bool // guards are kept, so the nodes do all that the items do
	guarded bool // a guard was read
	failed  bool
}

func newLifter(items []grammar.AsPLItem) *lifter {
	l := &lifter{items: withoutLayout(items), loops: map[int][]int{}}
	for i := range l.items {
		if target, ok := l.jump(i); ok && target <= i {
			l.loops[target] = append(l.loops[target], i)
		}
	}
	return l
}

func (l *lifter) all() []hub.Node { return l.read(0, len(l.items), 0) }

// jump returns the target of item i, if that is a jump.
func (l *lifter) jump(i int) (target int, ok bool) {
	if i >= len(l.items) || l.items[i].Block == nil || l.items[i].Block.Kind != 'j' {
		return 0, false
	}
	return l.items[i].Block.Target, true
}

func (l *lifter) failIf(wrong bool) { l.failed = l.failed || wrong }

// is reports whether item i is just some plain commands.
func (l *lifter) is(i int, text string) bool {
	return i < len(l.items) && l.items[i].Plain != nil && l.items[i].Plain.Text == text
}

// read returns the nodes for the items from one index up to another.
func (l *lifter) read(from, to, depth int) (body []hub.Node) {
	l.failIf(depth > 2*limit.Depth)
	afterPlain := false
	for i := from; i < to && !l.failed; {
		nodes, end := l.next(i, to, depth+1)
		plain := l.items[i].Plain != nil && end == i+1
		for k, n := range nodes {
			n.Pos = max(n.Pos, int32(l.items[i].Offset()))
			if plain && (afterPlain || k > 0) {
				body = appendRun(body, n)
			} else {
				body = appendJoined(body, n)
			}
		}
		i = end
		afterPlain = plain
		l.failIf(i > to || len(body) > limit.Operations)
	}
	return body
}

// next reads the item or the block that starts at i, and returns where it ends.
// A template adds 1 in order to jump, and takes it off again, in commands that may have
// merged with their neighbours. They are read as they stand, and next adds nodes
// that cancel them.
func (l *lifter) next(i, to, depth int) (nodes []hub.Node, end int) {
	if backs := l.loops[i]; len(backs) > 0 && backs[len(backs)-1] < to {
		back := backs[len(backs)-1]
		l.loops[i] = backs[:len(backs)-1]
		return []hub.Node{hub.Block(hub.DoWhile, l.read(i, back, depth)...)}, back + 1
	}
	target, ok := l.jump(i)
	if !ok {
		return l.straight(l.items[i]), i + 1
	}
	if target <= i || target > to {
		l.failed = true
		return nil, to
	}
	up, down := hub.Op(hub.Add, 1), hub.Op(hub.Add, -1)
	// +[j,T] B: body + T: -[j,B]
	if start, ok := l.jump(target + 1); ok && start == i+1 && l.is(target, "-") {
		l.loops[start] = slices.DeleteFunc(l.loops[start], func(back int) bool { return back == target+1 })
		return []hub.Node{down, hub.Block(hub.While, appendJoined(l.read(start, target, depth), down)...)}, target + 2
	}
	// [j,B]+[j,E] B: body + E: -
	if end, ok := l.jump(i + 2); ok && target == i+3 && target <= end && end <= to && l.is(i+1, "+") {
		if inside := appendJoined(l.read(target, end, depth), down); len(inside) > 0 {
			return []hub.Node{hub.Block(hub.If, inside...), up}, end
		}
		return []hub.Node{up}, end // it held only a bias and guards
	}
	// [j,E] body E:
	inside := l.read(i+1, target, depth)
	if len(inside) == 1 && inside[0].Kind == hub.Add && hub.Abs(inside[0].N) == byteValues {
		l.guarded = true
		if l.exact {
			return guardNodes(inside[0].N), target
		}
		return nil, target
	}
	return []hub.Node{hub.Block(hub.IfZero, inside...)}, target
}

var meanings = map[byte]hub.Node{
	'>': hub.Op(hub.Move, 1), '<': hub.Op(hub.Move, -1), '+': hub.Op(hub.Add, 1), '-': hub.Op(hub.Add, -1),
	'r': hub.Op(hub.Set, 0), 's': hub.Op(hub.ReadChar, 0), 'i': hub.Op(hub.ReadNumber, 0),
	'c': hub.Op(hub.WriteChar, 0), 'p': hub.Op(hub.WriteNumber, 0),
}

// straight reads an item that is no jump.
func (l *lifter) straight(item grammar.AsPLItem) []hub.Node {
	b := item.Block
	switch {
	case b == nil:
		return l.commands(item.Plain.Text, item.Offset())
	case b.Kind == 'o':
		return []hub.Node{hub.Op(hub.Set, b.Value)}
	case b.Kind != 'k':
		l.failIf(b.Kind != 0)
		return nil
	}
	nodes := l.commands(b.Argument, b.Offset)
	if len(b.Argument) == 1 && len(nodes) == 1 {
		l.failIf(nodes[0].Kind != hub.Move && nodes[0].Kind != hub.Add)
		nodes[0].N *= b.Value
		return nodes
	}
	l.failIf(l.exact) // the loop below needs its cell to be 0
	return []hub.Node{hub.Op(hub.Add, b.Value), hub.Block(hub.While, slices.Insert(nodes, 0, hub.Op(hub.Add, -1))...)}
}

func (l *lifter) commands(text string, offset int) (nodes []hub.Node) {
	for i, c := range []byte(text) {
		if n, ok := meanings[c]; ok {
			n.Pos = int32(offset + i)
			nodes = appendRun(nodes, n)
		} else if grammar.IsAsPLCommand(c) {
			l.failed = true
		}
	}
	return nodes
}

// appendRun is appendJoined for plain commands. It cancels none, since the writer
// has kept them apart on purpose.
func appendRun(body []hub.Node, n hub.Node) []hub.Node {
	if len(body) > 0 && opposed(body[len(body)-1], n) {
		return append(body, n)
	}
	return appendJoined(body, n)
}

// appendJoined appends a node. A Move or an Add joins one that stands before it,
// unless either wraps.
func appendJoined(body []hub.Node, n hub.Node) []hub.Node {
	if n.Kind != hub.Move && n.Kind != hub.Add || n.Wraps {
		return append(body, n)
	}
	if len(body) > 0 {
		if last := &body[len(body)-1]; last.Kind == n.Kind && !last.Wraps && sumFits(last.N, n.N) {
			n.N += last.N
			n.Pos = last.Pos
			body = body[:len(body)-1]
		}
	}
	if n.N == 0 {
		return body
	}
	return append(body, n)
}

// withoutLayout returns items without the comments and the white space of a
// layout.
func withoutLayout(items []grammar.AsPLItem) (kept []grammar.AsPLItem) {
	newIndex := make([]int, len(items)+1)
	for i, item := range items {
		newIndex[i] = len(kept)
		if b := item.Block; b != nil && b.Kind != 0 {
			block := *b
			kept = append(kept, grammar.AsPLItem{Block: &block})
		} else if b == nil {
			text := strings.TrimSpace(item.Plain.Text)
			if text != "" {
				offset := item.Offset() + strings.Index(item.Plain.Text, text)
				kept = append(kept, grammar.AsPLItem{Plain: &grammar.AsPLPlain{Offset: offset, Text: text}})
			}
		}
	}
	newIndex[len(items)] = len(kept)
	for _, item := range kept {
		if b := item.Block; b != nil && b.Kind == 'j' {
			b.Target = newIndex[b.Target]
		}
	}
	return kept
}
