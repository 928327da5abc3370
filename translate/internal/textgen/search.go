package textgen

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// maxLayout bounds the cells that a loop seeds, leaving room for its counters.
const maxLayout = tapeSize - 4

func newRandom() *rand.PCG { return rand.NewPCG(1, 2) }

// newPicker returns a function that picks a random number below n.
func newPicker() func(n int) int {
	random := newRandom()
	return func(n int) int { return int(random.Uint64() % uint64(n)) }
}

// A search finds a seeding loop, and the cell for each character after it.
type search struct {
	beam
	speller
	text []rune
}

// run spends about half of the budget on seeds, and the rest on trying them.
func (s *search) run(shapes []shape, budget int) string {
	// Each way to find seeds can win only for some lengths of text.
	const maxForSlides, maxForOpen, minForFitted = 48, 160, 41
	seeds := []seed{{}}
	shapes = shapes[:min(len(shapes), 8+budget/200)]
	if len(s.text) <= maxForOpen {
		seeds = append(seeds, s.openSeeds(shapes, budget/2)...)
	}
	if len(s.text) >= minForFitted {
		seeds = append(seeds, fitSeeds(shapes, s.annealLayouts(budget/3))...)
	}
	// Slides need cells that wrap, and listing them is more than a quick search may spend.
	if s.products != nil && len(s.text) <= maxForSlides && budget > int(Quick) {
		seeds = append(seeds, slideSeeds(s.text, min(4*budget, 40_000_000/len(s.text)))...)
	}
	// The seeds are compared on the start of the text, and only the best gets all of it.
	head := s.text[:min(len(s.text), 4096, 64+budget/256)]
	cost := func(c seed, width int) int { return len(c.code) + s.search(c.tape, head, width, s.price) }
	best := shortlist(seeds, budget/4/len(head), cost, 32, 4, 1)[0]
	s.search(best.tape, s.text, max(budget/3/len(s.text), 3), s.price)
	return best.code + s.spell(best.tape, s.text, s.path())
}

// shortlist keeps the cheapest candidates, in steps that leave the numbers in keep.
// Each step shares an equal part of the total beam width among the candidates left.
func shortlist[T any](candidates []T, total int, cost func(c T, width int) int, keep ...int) []T {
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
func (s *search) openSeeds(shapes []shape, budget int) (seeds []seed) {
	total := budget / len(s.text)
	finalists := min(2+budget/50_000, 16)
	cost := func(sh shape, width int) int { return sh.overhead() + s.search(tape{}, s.text, width, sh.pricer()) }
	for _, sh := range shortlist(shapes, total*3/4, cost, 6*finalists, finalists) {
		cost(sh, total/4/finalists) // searches again, for firstValues
		if layout := s.firstValues(s.text, sh.first()); len(layout) > 0 {
			seeds = append(seeds, sh.seed(layout))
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

// annealLayouts returns layouts for a long text, where the number and the order of
// the cells matter more than the loop. A layout is the value wanted in each cell.
// It makes random changes to one, and keeps those that lengthen the code by no more
// than a tolerance, which falls to 0.
func (s *search) annealLayouts(budget int) (layouts [][]rune) {
	const (
		width          = 2 // of the beam
		perCell        = 6 // about what a cell adds to the seeding loop
		firstTolerance = 6
		kept           = 5 // how many of the best layouts are returned
	)
	text := sample(s.text, min(1200, 64+budget/400))
	pick := newPicker()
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
	least := never
	tries := max(budget/width/len(text), 24)
	for try := range tries {
		next := slices.Clone(layout)
		value := text[pick(len(text))]
		for range 1 + pick(2) {
			i := pick(len(next))
			switch change := pick(5); {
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
		tolerance := firstTolerance * (tries - try) / tries
		if c := cost(next); c <= current+tolerance {
			layout, current = next, c
			if c < least {
				least = c
				layouts = append(layouts, next)
			}
		}
	}
	return append(layouts[max(len(layouts)-kept, 0):], layout)
}

// fitSeeds returns, for each layout, the loops that reach it most cheaply.
func fitSeeds(shapes []shape, layouts [][]rune) (seeds []seed) {
	fitCosts := make(map[shape]func(rune) int32, len(shapes))
	for _, sh := range shapes {
		fitCosts[sh] = sh.fitCosts()
	}
	for _, layout := range layouts {
		cost := func(sh shape, _ int) int {
			total := sh.overhead()
			fitCost := fitCosts[sh]
			for _, value := range layout {
				total += int(sh.perCell() + fitCost(value))
			}
			return total
		}
		for _, sh := range shortlist(shapes, 0, cost, 3) {
			seeds = append(seeds, sh.seed(layout))
		}
	}
	return seeds
}
