package aspl

import (
	"cmp"
	"slices"

	"esokit/grammar"
	"esokit/translate/internal/hub"
)

// An region is a stretch of items, and the structure that its jumps have.
type region struct {
	from, to int
	// With a body, one jump spans the stretch. The kind is DoWhile if it goes
	// back, and else IfZero.
	kind hub.Kind
	body []region
	// With blocks, it is irreducible: its jumps cross, and a block starts where
	// they land or end. With neither, it has no jump.
	blocks []basicBlock
}

type basicBlock struct {
	body []region
	jump int // the item that ends it, or -1
	next int // the block to which that goes
}

// An arc is the stretch of items that a jump spans, itself included.
type arc struct{ from, to, jump int }

func (a arc) backward(items []grammar.AsPLItem) bool { return items[a.jump].Block.Target <= a.jump }

// maxJumpDepth bounds the recursion; past it, jumps count as irreducible.
const maxJumpDepth = 200

func planJumps(items []grammar.AsPLItem) []region {
	var arcs []arc
	for i, item := range items {
		if b := item.Block; b != nil && b.Kind == 'j' {
			arcs = append(arcs, arc{min(i, b.Target), max(i+1, b.Target), i})
		}
	}
	slices.SortFunc(arcs, func(a, b arc) int { return cmp.Or(a.from-b.from, b.to-a.to, a.jump-b.jump) })
	return jumpPlanner{items}.plan(0, len(items), arcs, 0)
}

type jumpPlanner struct{ items []grammar.AsPLItem }

// plan parts a stretch into groups of overlapping arcs, which lie within it
// and are in order.
func (p jumpPlanner) plan(from, to int, arcs []arc, depth int) (steps []region) {
	for len(arcs) > 0 {
		start, end, n := arcs[0].from, arcs[0].to, 1
		for ; n < len(arcs) && arcs[n].from < end; n++ {
			end = max(end, arcs[n].to)
		}
		steps = append(steps, region{from: from, to: start}, p.group(start, end, arcs[:n], depth))
		from, arcs = end, arcs[n:]
	}
	return append(steps, region{from: from, to: to})
}

// group finds an arc that spans all the others without their touching its jump.
func (p jumpPlanner) group(from, to int, arcs []arc, depth int) region {
	for i, a := range arcs {
		if a.from != from || a.to != to || depth > maxJumpDepth || i > 1 {
			break
		}
		step, start, end := region{from: from, to: to, kind: hub.IfZero}, from+1, to
		if a.backward(p.items) {
			step.kind, start, end = hub.DoWhile, from, to-1
		}
		if !slices.ContainsFunc(arcs, func(b arc) bool { return b != a && (b.from < start || b.to > end) }) {
			arcs[i] = arcs[0]
			step.body = p.plan(start, end, arcs[1:], depth+1)
			return step
		}
	}
	return p.irreducible(from, to, arcs, depth)
}

// irreducible cuts a group into blocks at the ends of its outermost arcs, and of
// every arc that a cut would go through.
func (p jumpPlanner) irreducible(from, to int, arcs []arc, depth int) region {
	cuts, cutting := []int{from, to}, make([]bool, len(arcs))
	for round, changed := 0, true; changed; round++ {
		changed = false
		known, reach := cuts, from
		for i, a := range arcs {
			next, _ := slices.BinarySearch(known, a.from+1)
			if !cutting[i] && (a.to > reach || known[next] < a.to || round > 8 || depth > maxJumpDepth) {
				cuts = append(cuts, a.jump, a.jump+1, p.items[a.jump].Block.Target)
				cutting[i], changed = true, true
			}
			reach = max(reach, a.to)
		}
		cuts = slices.Compact(slices.Sorted(slices.Values(cuts)))
	}
	var jumps []int
	inner := arcs[:0]
	for i, a := range arcs {
		if cutting[i] {
			jumps = append(jumps, a.jump)
		} else {
			inner = append(inner, a)
		}
	}
	slices.Sort(jumps)

	// A cut just before a jump starts no block unless a jump lands there.
	cuts = append(cuts[:0], from, to)
	for _, jump := range jumps {
		cuts = append(cuts, jump+1, p.items[jump].Block.Target)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	step := region{from: from, to: to}
	for i, start := range cuts[:len(cuts)-1] {
		block, end := basicBlock{jump: -1}, cuts[i+1]
		if _, ends := slices.BinarySearch(jumps, end-1); ends {
			end--
			block.jump = end
			block.next, _ = slices.BinarySearch(cuts, p.items[end].Block.Target)
		}
		n, _ := slices.BinarySearchFunc(inner, end, func(a arc, end int) int { return a.from - end })
		block.body, inner = p.plan(start, end, inner[:n], depth+1), inner[n:]
		step.blocks = append(step.blocks, block)
	}
	return step
}

func hasIrreducible(plan []region) bool {
	return slices.ContainsFunc(plan, func(s region) bool { return s.blocks != nil || hasIrreducible(s.body) })
}

func (r *reader) follow(plan []region) {
	for _, step := range plan {
		switch {
		case step.body != nil:
			r.Pos = int32(r.items[step.from].Offset())
			r.Block(step.kind, func() { r.follow(step.body) })
		case step.blocks != nil:
			r.Pos = int32(r.items[step.from].Offset())
			r.dispatch(step.blocks)
		default:
			r.straight(step.from, step.to)
		}
	}
}

// dispatch goes round and round the blocks, and one place more that stands for
// the end. The counter says how many places on the next block to run is.
func (r *reader) dispatch(blocks []basicBlock) {
	places := len(blocks) + 1
	count := func() { r.Beside(r.counter, func() { r.Op(hub.Add, -1) }) }
	r.Set(r.counter, 1)
	r.On(r.counter, hub.While, func() {
		for i, block := range blocks {
			count()
			r.On(r.counter, hub.IfZero, func() {
				r.follow(block.body)
				r.Set(r.counter, 1)
				if block.jump >= 0 {
					r.Block(hub.If, func() { r.Set(r.counter, int64((block.next-i+places-1)%places+1)) })
				}
			})
		}
		count()
	})
}
