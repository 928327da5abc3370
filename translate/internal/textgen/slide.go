package textgen

import (
	"cmp"
	"slices"
	"sync"
)

// A slide is a seeding loop that moves a cell to the right in every round, until
// it meets a 0. An inner loop empties each cell into its neighbours:
//
//	start[ before[ >next >second <<<left >step] rest > after]
//
// It is half as long as a loop that fills each cell with a chosen value, but its
// values are as good as random. So it pays for a short text, if many are tried.
type slide struct {
	start, before, next, second, step, after int
	// rounds has the inner loop's rounds on each cell. They do not depend on left
	// or rest, which only scale and shift the values that stay behind.
	rounds []byte
}

// slides lists the small slides that end on the tape, shortest first.
var slides = sync.OnceValue(func() (list []slide) {
	const most, fewestCells = 14, 5 // commands in the amounts together; cells filled
	// amounts yields each amount that fits in some commands, and how many are left.
	amounts := func(commands int) func(func(int, int) bool) {
		return func(yield func(int, int) bool) {
			for n := -commands; n <= commands; n++ {
				if !yield(n, commands-abs(n)) {
					return
				}
			}
		}
	}
	for step := -1; step > -most; step-- {
		var roundsFrom [256]int // -1 where the loop never ends
		for i := range roundsFrom {
			roundsFrom[i] = -1
		}
		for n := 255; n >= 0; n-- {
			roundsFrom[byte(-n*step)] = n
		}
		for start, spare := range amounts(most + step) {
			for before, spare := range amounts(spare) {
				for next, spare := range amounts(spare) {
					for second, spare := range amounts(spare) {
						for after := range amounts(spare) {
							s := slide{start, before, next, second, step, after, nil}
							ends := s.run(&roundsFrom)
							if ends && len(s.rounds) >= fewestCells {
								list = append(list, s)
							}
						}
					}
				}
			}
		}
	}
	slices.SortStableFunc(list, func(a, b slide) int { return cmp.Compare(a.cost(), b.cost()) })
	return list
})

// run sets rounds, and reports whether the slide ends on the tape.
func (s *slide) run(roundsFrom *[256]int) bool {
	var rounds [maxLayout - 1]byte
	cell := byte(s.start)
	ahead := 0 // what the next cell holds already
	for i := range rounds {
		n := roundsFrom[cell+byte(s.before)]
		if cell == 0 {
			s.rounds = slices.Clone(rounds[:i])
			return true
		}
		if n < 0 {
			break
		}
		rounds[i] = byte(n)
		cell = byte(ahead + n*s.next + s.after)
		ahead = n * s.second
	}
	return false
}

// cost returns the length of the slide's code, without the amounts left and rest.
func (s slide) cost() int {
	return len(">[[><<>]>]") + abs(s.start) + abs(s.before) + abs(s.next) + abs(s.second) + abs(s.step) + abs(s.after) + 2*min(abs(s.second), 1)
}

// fill sets t to the tape that a slide from cell 1 leaves, except for its used bits.
func (s *slide) fill(t *tape, left, rest int) {
	last := len(s.rounds) - 1
	*t = tape{at: int32(last + 2)}
	for i, n := range s.rounds {
		t.cells[i] = rune(byte(int(n)*left + rest*min(i, 1)))
	}
	t.cells[last+1] = rune(byte(rest))
	t.cells[last+3] = rune(byte(int(s.rounds[last]) * s.second))
}

// seed writes the slide's loop, and works out the tape that it leaves.
func (s *slide) seed(left, rest int) (result seed) {
	outward, back := addToEach([]int{s.next, s.second})
	inner := outward + move(-back-1) + add(left) + ">" + add(s.step)
	result.code = ">" + add(s.start) + "[" + add(s.before) + "[" + inner + "]" + add(rest) + ">" + add(s.after) + "]"
	var t tape
	s.fill(&t, left, rest)
	for i, value := range t.cells {
		result.tape.store(int32(i), value)
	}
	result.tape.at = t.at
	return result
}

// slideSeeds tries a number of slides, and returns the most promising for a text.
func slideSeeds(text []rune, tries int) (seeds []seed) {
	const mostLeft, mostRest, keep = 7, 5, 800
	type candidate struct {
		*slide
		left, rest, cost int
	}
	var (
		best  []candidate
		t     tape
		limit = never
	)
	trim := func() {
		slices.SortStableFunc(best, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
		best = best[:min(len(best), keep)]
	}
	list := slides()
	for i := range min(len(list), tries/(2*mostLeft+1)/(2*mostRest+1)) {
		for left := -mostLeft; left <= mostLeft; left++ {
			for rest := -mostRest; rest <= mostRest && left != 0; rest++ {
				c := candidate{&list[i], left, rest, list[i].cost() + abs(left) + abs(rest)}
				c.fill(&t, left, rest)
				c.cost += greedyCost(&t, text, limit-c.cost)
				if c.cost >= limit {
					continue
				}
				best = append(best, c)
				if len(best) == 2*keep {
					trim()
					limit = best[keep-1].cost
				}
			}
		}
	}
	trim()
	for _, c := range best {
		seeds = append(seeds, c.seed(c.left, c.rest))
	}
	return seeds
}

// greedyCost counts the moves and changes that print each byte from the cell
// that is cheapest for it. It changes t, and gives up at limit.
func greedyCost(t *tape, text []rune, limit int) (cost int) {
	cells := t.cells[:t.at+2]
	for i, value := range text {
		best := int32(never) // the price, and then the cell in the low byte
		for c, held := range cells {
			best = min(best, (abs(int32(c)-t.at)+abs(int32(int8(value-held))))<<8|int32(c))
		}
		t.at = best & 0xff
		cells[t.at] = value
		cost += int(best >> 8)
		// Each remaining byte is taken to cost two commands, as few cost less.
		if cost+2*(len(text)-1-i) >= limit {
			return limit
		}
	}
	return cost
}
