package textgen

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// A family is a shape of seeding loop. It fixes the counters, and leaves open
// what each round adds to each cell. A single loop leaves outer*x in a cell:
//
//	outer[ >x >x <<]                          | outer | cell | cell |
//
// A nested one leaves outer*(inner*y + x):
//
//	outer[ >inner[ >y >y <<] >x >x [<]<]      | outer | inner | cell | cell |
type family struct {
	outer, inner counter // inner is zero for a single loop
	wraps        bool
}

func (f family) nested() bool { return f.inner.rounds > 0 }

// first returns the first cell after the counters.
func (f family) first() int32 {
	if f.nested() {
		return 2
	}
	return 1
}

// overhead estimates the commands that do not depend on the cells.
func (f family) overhead() int {
	if f.nested() {
		return f.outer.cost() + f.inner.cost() + len(">[<]<")
	}
	return f.outer.cost()
}

// perCell estimates the moves that one more cell adds to the loop.
func (f family) perCell() int32 { return f.first() + 1 }

// maxRounds bounds the rounds of an inner loop in all, and so a seed's steps.
const maxRounds = 2048

// byteFamilies lists the families for cells that wrap, simplest first.
var byteFamilies = sync.OnceValue(func() (list []family) {
	for _, outer := range byteCounters() {
		list = append(list, family{outer: outer, wraps: true})
		for _, inner := range byteCounters() {
			if f := (family{outer, inner, true}); outer.rounds*inner.rounds <= maxRounds && f.overhead() <= 32 {
				list = append(list, f)
			}
		}
	}
	slices.SortStableFunc(list, func(a, b family) int { return cmp.Compare(a.overhead(), b.overhead()) })
	return list
})

// integerFamilies lists single loops that count down, with rounds enough for
// any character.
func integerFamilies() (list []family) {
	for rounds := 6; rounds < 1200; rounds += 1 + rounds/20 {
		list = append(list, family{outer: countDown(rounds)})
	}
	return list
}

// amounts yields the x and y that are worth trying in a wrapping family, with
// the byte that they leave.
func (f family) amounts(yield func(x, y int, value byte)) {
	mostX, mostY := 16, 0
	if f.nested() {
		mostX, mostY = 4, 6
	}
	for y := -mostY; y <= mostY; y++ {
		for x := -mostX; x <= mostX; x++ {
			yield(x, y, byte(f.outer.rounds*(f.inner.rounds*y+x)))
		}
	}
}

// fit returns the amounts that are cheapest for a cell that is to hold value,
// counting the commands that later make up the difference.
func (f family) fit(value rune) (bestX, bestY int) {
	if !f.wraps {
		return nearestQuotient(int(value), f.outer.rounds), 0
	}
	least := never
	f.amounts(func(x, y int, left byte) {
		if cost := abs(x) + abs(y) + abs(int(int8(byte(value)-left))); cost < least {
			least, bestX, bestY = cost, x, y
		}
	})
	return bestX, bestY
}

// fitCosts returns a function that gives the cost of what fit chooses.
func (f family) fitCosts() func(value rune) int32 {
	if !f.wraps {
		return func(value rune) int32 {
			x, _ := f.fit(value)
			return int32(x + abs(int(value)-x*f.outer.rounds))
		}
	}
	var costs [256]uint8
	for i := range costs {
		costs[i] = 128
	}
	f.amounts(func(x, y int, value byte) { costs[value] = min(costs[value], uint8(abs(x)+abs(y))) })
	for i := range 256 { // 0 costs nothing, so each sweep starts there
		costs[byte(i+1)] = min(costs[byte(i+1)], costs[i]+1)
	}
	for i := 256; i > 0; i-- {
		costs[i-1] = min(costs[i-1], costs[byte(i)]+1)
	}
	return func(value rune) int32 { return int32(costs[byte(value)]) }
}

// pricer prices a tape whose seeding loop is not yet written. A cell that is
// still 0 can get any value, for what that adds to the loop. So one search
// chooses both the loop's amounts and the cell for each character.
func (f family) pricer() pricer {
	fitCost, first, perCell := f.fitCosts(), f.first(), f.perCell()
	return func(t *tape, value rune, _ int32, prices *[tapeSize]int32) []int32 {
		fresh, end := fitCost(value), max(t.end(), first)
		row := prices[:min(end+3, tapeSize-3)]
		for c := range int32(len(row)) {
			price := fresh + perCell*max(c+1-end, 0)
			if held := t.cells[c]; held != 0 {
				price = abs(difference(held, value, f.wraps))
			} else if c < first {
				price = value + 1
			}
			row[c] = price + abs(c-t.at) + 1
		}
		return row
	}
}

// A seed is the start of a program, and the tape that it leaves.
type seed struct {
	code string
	tape tape
}

// seed writes the loop for a layout, which is the value wanted in each cell.
func (f family) seed(layout []rune) seed {
	xs, ys := make([]int, len(layout)), make([]int, len(layout))
	for i, value := range layout {
		xs[i], ys[i] = f.fit(value)
	}
	// A scan back to a 0 is shorter than many moves. It may need a spare cell to
	// stop at, and it stops too soon if a cell on its way is 0 in some round.
	outward, back := visit(xs)
	if !f.nested() {
		best := f.result(f.outer.loop(outward+move(-back)), xs, ys, 0, 1)
		if f.wraps && back > len(">[<]>") && f.neverZero(xs[:back], ys, false) {
			best = f.result(">"+f.outer.loop(outward+"[<]>"), xs, ys, 1, 2)
		}
		return best
	}
	innerOutward, innerBack := visit(ys)
	inner, gap := f.inner.loop(innerOutward+move(-innerBack)), 1
	if innerBack > len(">[<]><>") && f.neverZero(xs[:innerBack], ys, true) {
		inner, gap = f.inner.loop(innerOutward+"[<]>"), 2
	}
	home := move(-back)
	if back > len("[<]") && f.neverZero(xs[:back], ys, false) {
		home = "[<]"
	}
	return f.result(f.outer.loop(move(gap)+inner+outward+home+move(-gap)), xs, ys, 0, gap+1)
}

// visit returns the code that adds to each cell in turn, and how far it moves.
func visit(amounts []int) (code string, distance int) {
	var b strings.Builder
	for _, n := range amounts {
		b.WriteString(">" + add(n))
	}
	code = strings.TrimRight(b.String(), ">")
	return code, strings.Count(code, ">")
}

// neverZero reports whether no cell of xs is 0 at the end of any round of the
// outer loop, or else of the inner one.
func (f family) neverZero(xs, ys []int, inner bool) bool {
	for i, x := range xs {
		value := 0
		for range f.outer.rounds {
			for range f.inner.rounds {
				value += ys[i]
				if inner && f.cell(value) == 0 {
					return false
				}
			}
			value += x
			if !inner && f.cell(value) == 0 {
				return false
			}
		}
	}
	return true
}

func (f family) cell(value int) rune {
	if f.wraps {
		return rune(byte(value))
	}
	return rune(value)
}

// result works out the tape after a loop that ends on cell at, and whose first
// amounts go to cell first.
func (f family) result(code string, xs, ys []int, at int32, first int) seed {
	s := seed{code: code}
	for i, x := range xs {
		s.tape.store(int32(first+i), f.cell(f.outer.rounds*(f.inner.rounds*ys[i]+x)))
	}
	s.tape.at = at
	return s
}
