package aspl

import (
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// A matcher reads the writer's templates back, and tells them apart by their jumps.
// Package lift could not match them, because the writer joins a run of "+" or ">" at
// the end of one template to a run at the start of the next.
type matcher struct {
	items []grammar.AsPLItem
	// loops holds, for each item, the jumps back to it that are still to be
	// read, the outermost last.
	loops   map[int][]int
	exact   bool // guards are kept, so the nodes do all that the items do
	guarded bool // a guard was read
	failed  bool
}

func newMatcher(items []grammar.AsPLItem) *matcher {
	m := &matcher{items: withoutLayout(items), loops: map[int][]int{}}
	for i := range m.items {
		if target, ok := m.jump(i); ok && target <= i {
			m.loops[target] = append(m.loops[target], i)
		}
	}
	return m
}

func (m *matcher) all() []hub.Node { return m.read(0, len(m.items), 0) }

// jump returns the target of item i, if that is a jump.
func (m *matcher) jump(i int) (target int, ok bool) {
	if i >= len(m.items) || m.items[i].Block == nil || m.items[i].Block.Kind != 'j' {
		return 0, false
	}
	return m.items[i].Block.Target, true
}

func (m *matcher) failIf(wrong bool) { m.failed = m.failed || wrong }

// is reports whether item i is just some plain commands.
func (m *matcher) is(i int, text string) bool {
	return i < len(m.items) && m.items[i].Plain != nil && m.items[i].Plain.Text == text
}

// read returns the nodes for the items from one index up to another.
func (m *matcher) read(from, to, depth int) (body []hub.Node) {
	m.failIf(depth > 2*limit.Depth)
	afterPlain := false
	for i := from; i < to && !m.failed; {
		nodes, end := m.next(i, to, depth+1)
		plain := m.items[i].Plain != nil && end == i+1
		for k, n := range nodes {
			n.Pos = max(n.Pos, int32(m.items[i].Offset()))
			if plain && (afterPlain || k > 0) {
				body = appendRun(body, n)
			} else {
				body = appendJoined(body, n)
			}
		}
		i = end
		afterPlain = plain
		m.failIf(i > to || len(body) > limit.Operations)
	}
	return body
}

// next reads the item or the block that starts at i, and returns where it ends.
//
// A template adds 1 in order to jump, and takes it off again. That "+" or "-" may have
// merged with its neighbours, so it is read as an ordinary Add, and next puts in the
// opposite Add to cancel it.
func (m *matcher) next(i, to, depth int) (nodes []hub.Node, end int) {
	if backs := m.loops[i]; len(backs) > 0 && backs[len(backs)-1] < to {
		back := backs[len(backs)-1]
		m.loops[i] = backs[:len(backs)-1]
		return []hub.Node{hub.Block(hub.DoWhile, m.read(i, back, depth)...)}, back + 1
	}
	target, ok := m.jump(i)
	if !ok {
		return m.straight(m.items[i]), i + 1
	}
	if target <= i || target > to {
		m.failed = true
		return nil, to
	}
	up, down := hub.Op(hub.Add, 1), hub.Op(hub.Add, -1)
	// +[j,T] B: body + T: -[j,B]
	if start, ok := m.jump(target + 1); ok && start == i+1 && m.is(target, "-") {
		m.loops[start] = slices.DeleteFunc(m.loops[start], func(back int) bool { return back == target+1 })
		return []hub.Node{down, hub.Block(hub.While, appendJoined(m.read(start, target, depth), down)...)}, target + 2
	}
	// [j,B]+[j,E] B: body + E: -
	if end, ok := m.jump(i + 2); ok && target == i+3 && target <= end && end <= to && m.is(i+1, "+") {
		if inside := appendJoined(m.read(target, end, depth), down); len(inside) > 0 {
			return []hub.Node{hub.Block(hub.If, inside...), up}, end
		}
		return []hub.Node{up}, end // it held only a bias and guards
	}
	// [j,E] body E:
	inside := m.read(i+1, target, depth)
	if len(inside) == 1 && inside[0].Kind == hub.Add && hub.Abs(inside[0].N) == byteValues {
		m.guarded = true
		if m.exact {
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
func (m *matcher) straight(item grammar.AsPLItem) []hub.Node {
	b := item.Block
	switch {
	case b == nil:
		return m.commands(item.Plain.Text, item.Offset())
	case b.Kind == 'o':
		return []hub.Node{hub.Op(hub.Set, b.Value)}
	case b.Kind != 'k':
		m.failIf(b.Kind != 0)
		return nil
	}
	nodes := m.commands(b.Argument, b.Offset)
	if len(b.Argument) == 1 && len(nodes) == 1 {
		m.failIf(nodes[0].Kind != hub.Move && nodes[0].Kind != hub.Add)
		nodes[0].N *= b.Value
		return nodes
	}
	m.failIf(m.exact) // the loop below needs its cell to be 0
	return []hub.Node{hub.Op(hub.Add, b.Value), hub.Block(hub.While, slices.Insert(nodes, 0, hub.Op(hub.Add, -1))...)}
}

func (m *matcher) commands(text string, offset int) (nodes []hub.Node) {
	for i, c := range []byte(text) {
		if n, ok := meanings[c]; ok {
			n.Pos = int32(offset + i)
			nodes = appendRun(nodes, n)
		} else if grammar.IsAsPLCommand(c) {
			m.failed = true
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
