package textgen

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// maxLayout bounds the cells that a loop seeds, leaving room for its counters.
const maxLayout = tapeSize - 4

func newRandom() *rand.PCG { return rand.NewPCG(1, 2) }

// A search finds a seeding loop, and the cell for each character after it.
type search struct {
	beam
	machine
	text []rune
}

// run spends about half of the budget on seeds, and the rest on trying them.
func (s *search) run(families []family, budget int) string {
	const tiny, short, long = 48, 160, 40 // the lengths for which each way to seed can win
	seeds := []seed{{}}
	families = families[:min(len(families), 8+budget/200)]
	if len(s.text) <= short {
		seeds = append(seeds, s.openSeeds(families, budget/2)...)
	}
	if len(s.text) > long {
		seeds = append(seeds, fitSeeds(families, s.climb(budget/3))...)
	}
	// Slides need cells that wrap, and listing them is more than a quick search may spend.
	if s.products != nil && len(s.text) <= tiny && budget > int(Quick) {
		seeds = append(seeds, slideSeeds(s.text, min(4*budget, 40_000_000/len(s.text)))...)
	}
	head := s.text[:min(len(s.text), 4096, 64+budget/256)]
	seeds = narrow(seeds, budget/4/len(head), func(c seed, width int) int {
		return len(c.code) + s.search(c.tape, head, width, s.price)
	}, 32, 4, 1)
	best := seeds[0]
	s.search(best.tape, s.text, max(budget/3/len(s.text), 3), s.price)
	return best.code + s.spell(best.tape, s.text, s.path())
}

// narrow keeps the cheapest candidates, in rounds that leave the given numbers
// of them. Each round shares a part of the total beam width among those left.
func narrow[T any](candidates []T, total int, cost func(c T, width int) int, keep ...int) []T {
	for _, n := range keep {
		if len(candidates) <= n {
			continue
		}
		type scored struct {
			candidate T
			cost      int
		}
		scores := make([]scored, len(candidates))
		for i, c := range candidates {
			scores[i] = scored{c, cost(c, total/len(keep)/len(candidates))}
		}
		slices.SortStableFunc(scores, func(a, b scored) int { return cmp.Compare(a.cost, b.cost) })
		candidates = make([]T, n)
		for i := range candidates {
			candidates[i] = scores[i].candidate
		}
	}
	return candidates
}

// openSeeds returns seeds for a short text, from searches that leave the loop's
// amounts open until a cell is first used.
func (s *search) openSeeds(families []family, budget int) (seeds []seed) {
	total, finalists := budget/len(s.text), min(2+budget/50_000, 16)
	cost := func(f family, width int) int { return f.overhead() + s.search(tape{}, s.text, width, f.pricer()) }
	for _, f := range narrow(families, total*3/4, cost, 6*finalists, finalists) {
		cost(f, total/4/finalists)
		if layout := s.firstValues(s.text, f.first()); len(layout) > 0 {
			seeds = append(seeds, f.seed(layout))
		}
	}
	return seeds
}

// firstValues returns what the last search first printed from each cell, from
// cell first on.
func (s *search) firstValues(text []rune, first int32) []rune {
	var t tape
	for i, cell := range slices.Backward(s.path()) {
		t.store(int32(cell), text[i])
	}
	return slices.Clone(t.cells[first:min(max(t.end(), first), first+maxLayout)])
}

// climb returns layouts for a long text, where the number and the order of the
// cells matter more than the loop. It makes random changes to a layout, and
// keeps those that do not lengthen the code by much, and in the end not at all.
func (s *search) climb(budget int) (layouts [][]rune) {
	const width, perCell = 2, 6
	text, random := sample(s.text, min(1200, 64+budget/400)), newRandom()
	pick := func(n int) int { return int(random.Uint64() % uint64(n)) }
	cost := func(layout []rune) int {
		var t tape
		for i, value := range layout {
			t.store(int32(i+1), value)
		}
		t.at = 0
		return perCell*len(layout) + s.search(t, text, width, s.price)
	}
	layout := []rune{text[0]}
	current := cost(layout)
	least, tries := never, max(budget/width/len(text), 24)
	for try := range tries {
		next := slices.Clone(layout)
		value := text[pick(len(text))]
		for range 1 + pick(2) {
			switch i, change := pick(len(next)), pick(5); {
			case change == 0 && len(next) > 1:
				next = slices.Delete(next, i, i+1)
			case change == 1:
				next[i] = value
			case change == 2 || len(next) == maxLayout:
				moved := next[i]
				next = slices.Delete(next, i, i+1)
				next = slices.Insert(next, pick(len(next)+1), moved)
			default:
				next = slices.Insert(next, pick(len(next)+1), value)
			}
			value = text[pick(len(text))]
		}
		if c := cost(next); c <= current+6*(tries-try)/tries {
			layout, current = next, c
			if c < least {
				least, layouts = c, append(layouts, next)
			}
		}
	}
	return append(layouts[max(len(layouts)-5, 0):], layout)
}

// fitSeeds returns, for each layout, the loops that reach it most cheaply.
func fitSeeds(families []family, layouts [][]rune) (seeds []seed) {
	fitCosts := make(map[family]func(rune) int32, len(families))
	for _, f := range families {
		fitCosts[f] = f.fitCosts()
	}
	for _, layout := range layouts {
		for _, f := range narrow(families, 0, func(f family, _ int) int {
			cost, fitCost := f.overhead(), fitCosts[f]
			for _, value := range layout {
				cost += int(f.perCell() + fitCost(value))
			}
			return cost
		}, 3) {
			seeds = append(seeds, f.seed(layout))
		}
	}
	return seeds
}
