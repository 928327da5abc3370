package hub

import (
	"math"
	"slices"
)

// Printer returns a short program that writes values, one to each write.
// It has one loop to bring a few cells near the commonest values, and takes
// each value from the cell that is cheapest to adjust. Loops are never nested,
// and no cell goes below 0.
//
//	| counter | 32 | 104 | 112 |
//
// With at most one cell it has no loops at all.
func Printer(values []int64, write Kind, cells int) *Program {
	best := newPrinter(values, write, nil, 0)
	sorted := slices.Sorted(slices.Values(values))
	for k := 1; k <= min(cells, len(values)) && cells > 1; k++ {
		for _, rounds := range [...]int64{8, 10, 12} {
			var steps []int64
			for i := range k {
				steps = append(steps, (sorted[(2*i+1)*len(sorted)/(2*k)]+rounds/2)/rounds)
			}
			if r := newPrinter(values[:min(len(values), 2000)], write, slices.Compact(steps), rounds); r.cost < best.cost || best.rounds == 0 {
				best = r
			}
		}
	}
	best = newPrinter(values, write, best.steps, best.rounds)
	model := Integer
	if write == WriteByte {
		model = Byte
	}
	return &Program{Model: model, Body: best.body, Floored: true}
}

// maxMultiplied is the most values for which Printer can afford the nodes of a
// loop for each.
const maxMultiplied = 1 << 17

type printer struct {
	steps  []int64
	rounds int64
	body   []Node
	at     int64
	cost   int64 // in Brainfuck commands
}

func newPrinter(values []int64, write Kind, steps []int64, rounds int64) *printer {
	r := &printer{steps: steps, rounds: rounds}
	if steps == nil {
		for _, v := range values {
			r.body = append(r.body, Op(Set, v), Op(write, 0))
		}
		return r
	}
	cells := make([]int64, len(steps)+1)
	terms := make([]Term, len(steps))
	for i, step := range steps {
		cells[i+1], terms[i] = step*rounds, Term{int64(i + 1), step}
	}
	r.multiply(rounds, terms...)
	for _, v := range values {
		pick, least := int64(0), int64(math.MaxInt64)
		for c := int64(1); c < int64(len(cells)); c++ {
			if cost := Abs(c-r.at) + Abs(v-cells[c]); cost < least {
				pick, least = c, cost
			}
		}
		delta := v - cells[pick]
		if a, b, rest := Factor(delta); a+Abs(b)+Abs(rest)+3*pick+r.at+3 < least && len(values) <= maxMultiplied {
			r.multiply(a, Term{pick, b})
			delta = rest
		}
		r.add(pick, delta)
		r.body = append(r.body, Op(write, 0))
		cells[pick] = v
	}
	return r
}

func (r *printer) add(cell, n int64) {
	r.body = append(r.body, Op(Move, cell-r.at), Op(Add, n))
	r.cost += Abs(cell-r.at) + Abs(n)
	r.at = cell
}

func (r *printer) multiply(rounds int64, terms ...Term) {
	r.add(0, rounds)
	start := len(r.body)
	r.add(0, -1)
	for _, t := range terms {
		r.add(t.Offset, t.N)
	}
	r.add(0, 0)
	r.body = append(r.body[:start], Block(While, slices.Clone(r.body[start:])...))
}

// Factor writes n as a*b + rest with a small sum of sizes. The factor a is
// from 1 to 255; b and rest have the sign of n, so no partial sum overshoots.
func Factor(n int64) (a, b, rest int64) {
	a, b = 1, n
	for try := int64(2); try <= 255 && try*try <= Abs(n); try++ {
		if try+Abs(n/try)+Abs(n%try) < a+Abs(b)+Abs(rest) {
			a, b, rest = try, n/try, n%try
		}
	}
	return a, b, rest
}
