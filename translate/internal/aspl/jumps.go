package aspl

import (
	"cmp"
	"slices"

	"esokit/grammar"
	"esokit/translate/internal/hub"
)

// A region is a range of items, and the structure that its jumps have. With neither
// a body nor blocks, it has no jump.
type region struct {
	from, to int
	// With a body, one jump spans the region. The kind is DoWhile if it goes
	// back, and else IfZero.
	kind hub.Kind
	body []region
	// With blocks, it is irreducible: its jumps cross.
	blocks []basicBlock
}

// A basicBlock is a part of an irreducible region. The jumps that cross land only at
// the start of a block, and stand only at its end. Others may nest in its body.
type basicBlock struct {
	body []region
	jump int // the item that ends it, or -1
	next int // the block to which that goes
}

// An arc is the range of items that a jump spans, itself included.
type arc struct{ from, to, jump int }

func (a arc) backward(items []grammar.AsPLItem) bool { return items[a.jump].Block.Target <= a.jump }

// maxJumpDepth bounds the recursion; past it, jumps count as irreducible.
const maxJumpDepth = 200

// findRegions parts a program into regions.
func findRegions(items []grammar.AsPLItem) []region {
	var arcs []arc
	for i, item := range items {
		if b := item.Block; b != nil && b.Kind == 'j' {
			arcs = append(arcs, arc{min(i, b.Target), max(i+1, b.Target), i})
		}
	}
	slices.SortFunc(arcs, func(a, b arc) int { return cmp.Or(a.from-b.from, b.to-a.to, a.jump-b.jump) })
	return regionFinder{items}.split(0, len(items), arcs, 0)
}

type regionFinder struct{ items []grammar.AsPLItem }

// split parts a range of items into regions: one for each group of overlapping arcs,
// and one for each gap. The arcs lie within the range, in order of their starts.
func (p regionFinder) split(from, to int, arcs []arc, depth int) (regions []region) {
	for len(arcs) > 0 {
		start, end := arcs[0].from, arcs[0].to
		n := 1 // the arcs in the group
		for ; n < len(arcs) && arcs[n].from < end; n++ {
			end = max(end, arcs[n].to)
		}
		regions = append(regions, region{from: from, to: start}, p.group(start, end, arcs[:n], depth))
		from = end
		arcs = arcs[n:]
	}
	return append(regions, region{from: from, to: to})
}

// group returns the region of some overlapping arcs. The region is a block of the hub
// if one arc spans them all, and no other arc covers that one's jump. Because of their
// order, only the first two arcs need be tried. Any other group is irreducible.
func (p regionFinder) group(from, to int, arcs []arc, depth int) region {
	for i, a := range arcs {
		if a.from != from || a.to != to || depth > maxJumpDepth || i > 1 {
			break
		}
		kind := hub.IfZero
		start, end := from+1, to // the body, without the jump
		if a.backward(p.items) {
			kind = hub.DoWhile
			start, end = from, to-1
		}
		if !slices.ContainsFunc(arcs, func(b arc) bool { return b != a && (b.from < start || b.to > end) }) {
			arcs[i] = arcs[0]
			return region{from: from, to: to, kind: kind, body: p.split(start, end, arcs[1:], depth+1)}
		}
	}
	return p.irreducible(from, to, arcs, depth)
}

// irreducible cuts a group of arcs into basic blocks.
func (p regionFinder) irreducible(from, to int, arcs []arc, depth int) region {
	crosses := p.findCrossing(from, to, arcs, depth)
	var jumps []int // of the arcs that cross
	starts := []int{from, to}
	inner := arcs[:0]
	for i, a := range arcs {
		if crosses[i] {
			jumps = append(jumps, a.jump)
			starts = append(starts, a.jump+1, p.items[a.jump].Block.Target)
		} else {
			inner = append(inner, a)
		}
	}
	slices.Sort(jumps)
	slices.Sort(starts)
	starts = slices.Compact(starts)

	whole := region{from: from, to: to}
	for i, start := range starts[:len(starts)-1] {
		block := basicBlock{jump: -1}
		end := starts[i+1]
		if _, endsInJump := slices.BinarySearch(jumps, end-1); endsInJump {
			end--
			block.jump = end
			block.next, _ = slices.BinarySearch(starts, p.items[end].Block.Target)
		}
		n, _ := slices.BinarySearchFunc(inner, end, func(a arc, end int) int { return a.from - end })
		block.body = p.split(start, end, inner[:n], depth+1)
		inner = inner[n:]
		whole.blocks = append(whole.blocks, block)
	}
	return whole
}

// findCrossing says of each arc whether it has to go from one basic block to another.
// The outermost arcs do. Each such arc cuts the items at its jump and at its target, and
// then so does every arc that a cut goes through. If that does not settle soon, all do.
func (p regionFinder) findCrossing(from, to int, arcs []arc, depth int) []bool {
	const maxIterations = 8
	crosses := make([]bool, len(arcs))
	cuts := []int{from, to}
	changed := true
	for iteration := 0; changed; iteration++ {
		changed = false
		givenUp := iteration > maxIterations || depth > maxJumpDepth
		sorted := cuts
		reach := from // of the arcs so far
		for i, a := range arcs {
			next, _ := slices.BinarySearch(sorted, a.from+1)
			isOutermost, isCut := a.to > reach, sorted[next] < a.to
			if !crosses[i] && (isOutermost || isCut || givenUp) {
				cuts = append(cuts, a.jump, a.jump+1, p.items[a.jump].Block.Target)
				crosses[i] = true
				changed = true
			}
			reach = max(reach, a.to)
		}
		cuts = slices.Compact(slices.Sorted(slices.Values(cuts)))
	}
	return crosses
}

func hasIrreducible(regions []region) bool {
	return slices.ContainsFunc(regions, func(s region) bool { return s.blocks != nil || hasIrreducible(s.body) })
}
