package textgen

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// A shape is a kind of seeding loop. It fixes the counters, and leaves open
// what each round adds to each cell. A single loop leaves outer*x in a cell:
//
//	outer[ >x >x <<]                          | outer | cell | cell |
//
// A nested one leaves outer*(inner*y + x):
//
//	outer[ >inner[ >y >y <<] >x >x [<]<]      | outer | inner | cell | cell |
type shape struct {
	outer, inner counter // inner is zero for a single loop
	wraps        bool
}

func (sh shape) nested() bool { return sh.inner.rounds > 0 }

// first returns the first cell after the counters.
func (sh shape) first() int32 {
	if sh.nested() {
		return 2
	}
	return 1
}

// overhead estimates the commands that do not depend on the cells.
func (sh shape) overhead() int {
	if sh.nested() {
		return sh.outer.cost() + sh.inner.cost() + len(">[<]<")
	}
	return sh.outer.cost()
}

// perCell estimates the moves that one more cell adds to the loop.
func (sh shape) perCell() int32 { return sh.first() + 1 }

// maxRounds bounds the rounds of an inner loop in all, and so a seed's steps.
const maxRounds = 2048

// byteShapes lists the shapes for cells that wrap, simplest first.
var byteShapes = sync.OnceValue(func() (list []shape) {
	for _, outer := range byteCounters() {
		list = append(list, shape{outer: outer, wraps: true})
		for _, inner := range byteCounters() {
			sh := shape{outer, inner, true}
			if outer.rounds*inner.rounds <= maxRounds && sh.overhead() <= 32 {
				list = append(list, sh)
			}
		}
	}
	slices.SortStableFunc(list, func(a, b shape) int { return cmp.Compare(a.overhead(), b.overhead()) })
	return list
})

// integerShapes lists single loops that count down, with rounds enough for
// any character.
func integerShapes() (list []shape) {
	for rounds := 6; rounds < 1200; rounds += 1 + rounds/20 {
		list = append(list, shape{outer: countDown(rounds)})
	}
	return list
}

// amounts yields the x and y that are worth trying in a wrapping shape, with
// the byte that they leave.
func (sh shape) amounts(yield func(x, y int, value byte)) {
	mostX, mostY := 16, 0
	if sh.nested() {
		mostX, mostY = 4, 6
	}
	for y := -mostY; y <= mostY; y++ {
		for x := -mostX; x <= mostX; x++ {
			yield(x, y, byte(sh.outer.rounds*(sh.inner.rounds*y+x)))
		}
	}
}

// fit returns the amounts that are cheapest for a cell that is to hold value,
// counting the commands that later make up the difference.
func (sh shape) fit(value rune) (bestX, bestY int) {
	if !sh.wraps {
		return nearestQuotient(int(value), sh.outer.rounds), 0
	}
	least := never
	sh.amounts(func(x, y int, left byte) {
		if cost := abs(x) + abs(y) + abs(int(int8(byte(value)-left))); cost < least {
			least, bestX, bestY = cost, x, y
		}
	})
	return bestX, bestY
}

// fitCosts returns a function that gives the cost of what fit chooses.
func (sh shape) fitCosts() func(value rune) int32 {
	if !sh.wraps {
		return func(value rune) int32 {
			x, _ := sh.fit(value)
			return int32(x + abs(int(value)-x*sh.outer.rounds))
		}
	}
	var costs [256]uint8
	for i := range costs {
		costs[i] = 128
	}
	sh.amounts(func(x, y int, value byte) { costs[value] = min(costs[value], uint8(abs(x)+abs(y))) })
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
func (sh shape) pricer() pricer {
	fitCost := sh.fitCosts()
	first := sh.first()
	perCell := sh.perCell()
	return func(t *tape, value rune, _ int32, prices *[tapeSize]int32) []int32 {
		fresh := fitCost(value)
		end := max(t.end(), first)
		row := prices[:min(end+3, tapeSize-3)]
		for c := range int32(len(row)) {
			price := fresh + perCell*max(c+1-end, 0)
			if held := t.cells[c]; held != 0 {
				price = abs(difference(held, value, sh.wraps))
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
func (sh shape) seed(layout []rune) seed {
	xs, ys := make([]int, len(layout)), make([]int, len(layout))
	for i, value := range layout {
		xs[i], ys[i] = sh.fit(value)
	}
	// A scan back to a 0 is shorter than many moves. It may need a spare cell to
	// stop at, and it stops too soon if a cell on its way is 0 in some round.
	outward, back := addToEach(xs)
	if !sh.nested() {
		best := sh.result(sh.outer.loop(outward+move(-back)), xs, ys, 0, 1)
		if sh.wraps && back > len(">[<]>") && sh.neverZero(xs[:back], ys, false) {
			best = sh.result(">"+sh.outer.loop(outward+"[<]>"), xs, ys, 1, 2)
		}
		return best
	}
	innerOutward, innerBack := addToEach(ys)
	inner := sh.inner.loop(innerOutward + move(-innerBack))
	gap := 1 // from the outer counter to the inner one
	if innerBack > len(">[<]><>") && sh.neverZero(xs[:innerBack], ys, true) {
		inner = sh.inner.loop(innerOutward + "[<]>")
		gap = 2
	}
	home := move(-back)
	if back > len("[<]") && sh.neverZero(xs[:back], ys, false) {
		home = "[<]"
	}
	return sh.result(sh.outer.loop(move(gap)+inner+outward+home+move(-gap)), xs, ys, 0, gap+1)
}

// addToEach returns the code that adds to each cell in turn, and how far it moves.
func addToEach(amounts []int) (code string, distance int) {
	var b strings.Builder
	for _, n := range amounts {
		b.WriteString(">" + add(n))
	}
	code = strings.TrimRight(b.String(), ">")
	return code, strings.Count(code, ">")
}

// neverZero reports whether none of the cells of xs is 0 at the end of any round:
// of the inner loop if inner is set, and else of the outer loop.
func (sh shape) neverZero(xs, ys []int, inner bool) bool {
	for i, x := range xs {
		value := 0
		for range sh.outer.rounds {
			for range sh.inner.rounds {
				value += ys[i]
				if inner && sh.cell(value) == 0 {
					return false
				}
			}
			value += x
			if !inner && sh.cell(value) == 0 {
				return false
			}
		}
	}
	return true
}

// cell returns what a cell holds after value has been added to 0.
func (sh shape) cell(value int) rune {
	if sh.wraps {
		return rune(byte(value))
	}
	return rune(value)
}

// result works out the tape after a loop that ends on cell at, and whose first
// amounts go to cell first.
func (sh shape) result(code string, xs, ys []int, at int32, first int) seed {
	s := seed{code: code}
	for i, x := range xs {
		s.tape.store(int32(first+i), sh.cell(sh.outer.rounds*(sh.inner.rounds*ys[i]+x)))
	}
	s.tape.at = at
	return s
}
