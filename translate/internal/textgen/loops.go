package textgen

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// A counter makes a loop run some number of rounds. It is set to start, and
// each round adds step. In a byte, "-[...-----]" runs 51 rounds.
type counter struct{ rounds, start, step int }

func countDown(rounds int) counter { return counter{rounds, rounds, -1} }

// cost returns the length of the counter's code, with its brackets.
func (c counter) cost() int { return abs(c.start) + abs(c.step) + len("[]") }

func (c counter) loop(body string) string { return add(c.start) + "[" + body + add(c.step) + "]" }

// byteCounters has the cheapest wrapping counter for each number of rounds,
// cheapest first.
var byteCounters = sync.OnceValue(func() []counter {
	const most = 16 // commands in start and step together
	var best [256]counter
	for start := -most; start <= most; start++ {
		for step := abs(start) - most; step <= most-abs(start); step++ {
			c := counter{0, start, step}
			for c.rounds < 256 && byte(start+c.rounds*step) != 0 {
				c.rounds++
			}
			if c.rounds > 1 && c.rounds < 256 && (best[c.rounds].rounds == 0 || c.cost() < best[c.rounds].cost()) {
				best[c.rounds] = c
			}
		}
	}
	list := slices.DeleteFunc(best[:], func(c counter) bool { return c.rounds == 0 })
	slices.SortStableFunc(list, func(a, b counter) int { return cmp.Compare(a.cost(), b.cost()) })
	return list
})

// A product adds each to a cell in every round of a loop, and then rest.
type product struct {
	counter
	each, rest int
}

// cost returns the length of the product's code, without the moves between the
// counter and the cell.
func (p product) cost() int { return p.counter.cost() + abs(p.each) + abs(p.rest) }

// byteProducts has the cheapest product for each amount, modulo 256.
var byteProducts = sync.OnceValue(func() *[256]product {
	var best [256]product
	for n := range best {
		best[n] = integerProduct(int(int8(n)))
	}
	for _, c := range byteCounters() {
		for each := -12; each <= 12; each++ {
			for rest := -6; rest <= 6; rest++ {
				p := product{c, each, rest}
				n := byte(c.rounds*each + rest)
				if p.cost() < best[n].cost() {
					best[n] = p
				}
			}
		}
	}
	return &best
})

// integerProduct returns a cheap product for n that does not wrap.
func integerProduct(n int) product {
	rounds := max(int(math.Sqrt(float64(abs(n)))), 1)
	each := nearestQuotient(n, rounds)
	return product{countDown(rounds), each, n - each*rounds}
}

// nearestQuotient returns n/d, rounded to the nearest whole number.
func nearestQuotient(n, d int) int {
	if n < 0 {
		return -nearestQuotient(-n, d)
	}
	return (n + d/2) / d
}
