package aspl

import (
	"iter"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

// An lifter reads the writer's blocks back. The writer joins runs across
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

func (l *lifter) jump(i int) (target int, ok bool) {
	if i >= len(l.items) || l.items[i].Block == nil || l.items[i].Block.Kind != 'j' {
		return 0, false
	}
	return l.items[i].Block.Target, true
}

func (l *lifter) is(i int, text string) bool {
	return i < len(l.items) && l.items[i].Plain != nil && l.items[i].Plain.Text == text
}

// read returns the nodes for the items from one index up to another.
func (l *lifter) read(from, to, depth int) (body []hub.Node) {
	l.failed = l.failed || depth > 2*limit.Depth
	for i, afterPlain := from, false; i < to && !l.failed; {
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
		i, afterPlain = end, plain
		l.failed = l.failed || i > to || len(body) > limit.Operations
	}
	return body
}

// next reads the item or the block that starts at i, and returns where it ends.
// Where a template adds 1 to jump and takes it off again, the nodes undo that.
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
	if start, ok := l.jump(target + 1); ok && start == i+1 && l.is(target, "-") {
		l.loops[start] = slices.DeleteFunc(l.loops[start], func(back int) bool { return back == target+1 })
		return []hub.Node{down, hub.Block(hub.While, appendJoined(l.read(start, target, depth), down)...)}, target + 2
	}
	if end, ok := l.jump(i + 2); ok && target == i+3 && target <= end && end <= to && l.is(i+1, "+") {
		if inside := appendJoined(l.read(target, end, depth), down); len(inside) > 0 {
			return []hub.Node{hub.Block(hub.If, inside...), up}, end
		}
		return []hub.Node{up}, end // it held only a bias and guards
	}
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

func (l *lifter) straight(item grammar.AsPLItem) []hub.Node {
	b := item.Block
	switch {
	case b == nil:
		return l.commands(item.Plain.Text, item.Offset())
	case b.Kind == 'o':
		return []hub.Node{hub.Op(hub.Set, b.Value)}
	case b.Kind != 'k':
		l.failed = l.failed || b.Kind != 0
		return nil
	}
	nodes := l.commands(b.Argument, b.Offset)
	if len(b.Argument) == 1 && len(nodes) == 1 {
		l.failed = l.failed || nodes[0].Kind != hub.Move && nodes[0].Kind != hub.Add
		nodes[0].N *= b.Value
		return nodes
	}
	l.failed = l.failed || l.exact // the loop below needs its cell to be 0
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
	if last := len(body) - 1; last >= 0 && body[last].Kind == n.Kind && !body[last].Wraps && hub.Only(n.N).Plus(hub.Only(body[last].N)).Exact() {
		body, n.N, n.Pos = body[:last], n.N+body[last].N, body[last].Pos
	}
	if n.N == 0 {
		return body
	}
	return append(body, n)
}

// asBrainfuck undoes the templates that are for bytes alone, which leaves no
// block but While.
func asBrainfuck(body []hub.Node) []hub.Node {
	return hub.Rewrite(undoCountLoops(body), func(n hub.Node) hub.Node {
		if n.Kind.IsBlock() {
			n.Kind = hub.While
		}
		return n
	})
}

// undoCountLoops drops biases, extra rounds and the loops for cells that are 0.
// Any other IfZero is a test of a cell that is 0 or 1.
func undoCountLoops(body []hub.Node) (out []hub.Node) {
	emit := func(nodes ...hub.Node) {
		for _, n := range nodes {
			if n.Kind == hub.Add {
				n.N %= byteValues
			}
			out = appendJoined(out, n)
		}
	}
	up, down := hub.Op(hub.Add, 1), hub.Op(hub.Add, -1)
	for i, n := range body {
		if n.Kind == hub.IfZero && isCopyToZeros(body[i:]) {
			continue
		}
		n.Body = undoCountLoops(n.Body)
		switch round, counts := countsLast(&n); {
		case counts:
			emit(down, n)
			for _, step := range slices.Backward(round) {
				if step.Kind == hub.Move {
					step.N = -step.N
				}
				emit(step)
			}
		case n.Kind == hub.If && len(n.Body) == 1 && n.Body[0].Kind == hub.DoWhile:
			emit(n.Body[0])
		case n.Kind == hub.IfZero:
			n.Body = slices.Concat([]hub.Node{down}, n.Body, []hub.Node{up})
			emit(up, n, down)
		default:
			emit(n)
		}
	}
	return out
}

// countsLast recognises a DoWhile that is a count loop with its decrement last,
// and returns the rest of its body.
func countsLast(n *hub.Node) (round []hub.Node, ok bool) {
	last := len(n.Body) - 1
	if n.Kind != hub.DoWhile || last < 1 {
		return nil, false
	}
	loop := hub.Block(hub.While, slices.Concat(n.Body[last:], n.Body[:last])...)
	return n.Body[:last], isCountLoop(&loop)
}

// isCopyToZeros reports whether the IfZero that starts nodes stands before a
// biased loop. A test of a flag would be followed by an addition.
func isCopyToZeros(nodes []hub.Node) bool {
	if len(nodes) < 3 || nodes[1].Kind != hub.Move || nodes[2].Kind != hub.If {
		return false
	}
	inside := nodes[2].Body
	biases := len(inside) > 1 && inside[1].Kind == hub.Add && inside[1].N == -byteValues
	return biases && !slices.ContainsFunc(nodes[0].Body, func(n hub.Node) bool {
		return n.Kind == hub.Set || n.Kind == hub.If || n.Kind > hub.IfZero
	})
}

// guess takes a program for one of bytes first if it has their templates, and
// else for one of integers, which needs no condition.
func guess(src *lang.Source, _ *hub.Program) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		if src.Dialect.LineIO || len(src.File.Text) > lang.MaxLiftedText {
			return
		}
		l := newLifter(src.File.Tree.(*grammar.AsPLTree).Items)
		low := l.all()
		if l.failed {
			return
		}
		// A While for any value is spelled as an If round a DoWhile.
		placed := placements(hub.Rewrite(low, func(n hub.Node) hub.Node {
			if n.Kind == hub.If && len(n.Body) == 1 && n.Body[0].Kind == hub.DoWhile {
				n.Kind, n.Body = hub.While, n.Body[0].Body
			}
			return n
		}))
		for _, p := range placed {
			for q := range lower.Origins(p.Body, lower.Integers, p.Floored) {
				if !yield(q) {
					return
				}
			}
		}
		integers := func() bool { return l.guarded || yield(placed[1]) }
		bytes := func() bool {
			if placed[0].First(hub.ReadNumber, hub.WriteNumber) != nil {
				return true
			}
			bf := placements(asBrainfuck(low))
			return yield(hub.Recast(bf[0], hub.Byte, hub.OfBytes)) && yield(hub.Recast(bf[1], hub.Byte, hub.OfBytes))
		}
		if placed[0].Find(func(n *hub.Node) bool {
			_, counts := countsLast(n)
			return counts || n.Kind == hub.IfZero
		}) != nil {
			_ = bytes() && integers()
		} else {
			_ = integers() && bytes()
		}
	}
}

// placements returns a body as a program whose tape goes both ways, and as one
// that starts in the middle of AsPL's.
func placements(body []hub.Node) [2]*hub.Program {
	return [...]*hub.Program{{Body: body}, {Body: hub.Shifted(body, startCell), Floored: true}}
}

// withoutLayout returns items without the comments and the white space of a
// layout.
func withoutLayout(items []grammar.AsPLItem) (kept []grammar.AsPLItem) {
	places := make([]int, len(items)+1)
	for i, item := range items {
		places[i] = len(kept)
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
	places[len(items)] = len(kept)
	for _, item := range kept {
		if b := item.Block; b != nil && b.Kind == 'j' {
			b.Target = places[b.Target]
		}
	}
	return kept
}
