package aspl

import (
	"iter"
	"slices"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

// guess yields the programs from which [write] may have made the source: first those
// that lowering would have changed, and then those that it would have left as they are.
func guess(src *lang.Source, _ *hub.Program) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		if !mayLift(src) {
			return
		}
		m := newMatcher(src.File.Tree.(*grammar.AsPLTree).Items)
		low := m.all()
		if m.failed {
			return
		}
		body := hub.Rewrite(low, restoreWhile)
		unplaced, placed := &hub.Program{Body: body}, onAuthorsTape(body)
		for _, p := range [...]*hub.Program{unplaced, placed} {
			for q := range lower.Guess(p.Body, lower.Integers, p.Floored) {
				if !yield(q) {
					return
				}
			}
		}
		// Integers need no condition, so they come before bytes, unless the source has
		// the templates for bytes. With a guard, they are ruled out.
		bytesFirst := m.guarded || unplaced.Find(mayBeByteTemplate) != nil
		if !bytesFirst && !yield(placed) {
			return
		}
		if unplaced.First(hub.ReadNumber, hub.WriteNumber) == nil {
			bytes := asBrainfuck(low)
			for _, p := range [...]*hub.Program{{Body: bytes}, onAuthorsTape(bytes)} {
				if !yield(hub.Recast(p, hub.Byte, hub.OfBytes)) {
					return
				}
			}
		}
		if bytesFirst && !m.guarded {
			yield(placed)
		}
	}
}

func mayLift(src *lang.Source) bool {
	return !src.Dialect.LineIO && len(src.File.Text) <= lang.MaxLiftedText
}

// onAuthorsTape returns a body as a program that starts in the middle of a tape with
// a first cell.
func onAuthorsTape(body []hub.Node) *hub.Program {
	return &hub.Program{Body: hub.Shifted(body, startCell), Floored: true}
}

// restoreWhile undoes the template of a While for any value, an If around a DoWhile.
func restoreWhile(n hub.Node) hub.Node {
	if isIfAroundDoWhile(&n) {
		n.Kind = hub.While
		n.Body = n.Body[0].Body
	}
	return n
}

func isIfAroundDoWhile(n *hub.Node) bool {
	return n.Kind == hub.If && len(n.Body) == 1 && n.Body[0].Kind == hub.DoWhile
}

func mayBeByteTemplate(n *hub.Node) bool {
	_, counts := countsLast(n)
	return counts || n.Kind == hub.IfZero
}

// asBrainfuck undoes the templates that are for bytes alone, which leaves no
// block but While.
func asBrainfuck(body []hub.Node) []hub.Node {
	return hub.Rewrite(undoByteTemplates(body), func(n hub.Node) hub.Node {
		if n.Kind.IsBlock() {
			n.Kind = hub.While
		}
		return n
	})
}

// undoByteTemplates drops biases, and undoes [writer.copyToZeros], [writer.extraRound]
// and [writer.ifOne]. Where it inserts an addition, that cancels one of the template's.
func undoByteTemplates(body []hub.Node) (out []hub.Node) {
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
		n.Body = undoByteTemplates(n.Body)
		switch round, counts := countsLast(&n); {
		case counts: // an extra round: do it once more, backward, to cancel its undoing
			emit(down, n)
			for _, step := range slices.Backward(round) {
				if step.Kind == hub.Move {
					step.N = -step.N
				}
				emit(step)
			}
		case isIfAroundDoWhile(&n):
			emit(n.Body[0])
		case n.Kind == hub.IfZero: // a test of a cell that is 0 or 1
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

// isCopyToZeros reports whether the IfZero that starts nodes holds the unguarded copy
// of a loop. Then it only counts, and a Move and the biased loop follow it.
func isCopyToZeros(nodes []hub.Node) bool {
	if len(nodes) < 3 || nodes[1].Kind != hub.Move || nodes[2].Kind != hub.If {
		return false
	}
	inside := nodes[2].Body
	biases := len(inside) > 1 && inside[1].Kind == hub.Add && inside[1].N == -byteValues
	return biases && !slices.ContainsFunc(nodes[0].Body, func(n hub.Node) bool {
		return n.Kind == hub.Set || n.Kind == hub.If || n.Kind.IsRead() || n.Kind.IsWrite()
	})
}
