package engine

import (
	"math/rand/v2"
	"strings"
)

// generator writes programs out of the shapes that the optimiser looks for.
type generator struct {
	*rand.Rand
	wide bool // cells are too large to count down from -1
}

func repeat(up, down string, n int) string {
	return strings.Repeat(up, max(n, 0)) + strings.Repeat(down, max(-n, 0))
}

func move(n int) string { return repeat(">", "<", n) }

func add(n int) string { return repeat("+", "-", n) }

func at(n int, s string) string { return move(n) + s + move(-n) }

func (g generator) sign() int { return 2*g.IntN(2) - 1 }

func (g generator) of(n ...int) int { return n[g.IntN(len(n))] }

// offset is never zero. The large ones straddle the reach of a one-byte displacement.
func (g generator) offset() int {
	if g.IntN(16) == 0 {
		return g.sign() * g.of(7, 12, 31, 32, 33, 63, 64, 65, 101, 127, 128, 129, 256)
	}
	return g.sign() * (1 + g.IntN(3))
}

func (g generator) amount() int {
	if g.wide && g.IntN(8) > 0 {
		return 1 + g.IntN(4)
	}
	return g.sign() * g.of(1, 1, 1, 1, 2, 3, 4, 5, 8, 9, 127, 128)
}

func (g generator) several(n int, part func() string) string {
	var b strings.Builder
	for range 1 + g.IntN(n) {
		b.WriteString(part())
	}
	return b.String()
}

// arithmetic leaves the pointer where it was, and neither reads nor prints.
func (g generator) arithmetic(depth int) string {
	inner := func() string { return at(g.offset(), g.arithmetic(depth-1)) }
	switch n := g.IntN(9); {
	case n < 2 || depth <= 0 && n > 5:
		return add(g.amount())
	case n == 2:
		return "[-]" + add(g.IntN(3))
	case n < 5:
		return "[-" + g.several(3, func() string { return at(g.offset(), add(g.amount())) }) + "]"
	case n == 5:
		to, spare := g.offset(), g.offset()
		return "[-" + at(to, "+") + at(spare, "+") + "]" + at(spare, "[-"+at(-spare, "+")+"]")
	case n == 6 && g.IntN(2) == 0:
		spare := g.offset()
		return at(spare, "[-]") + "[-" + at(spare, "+") + "]" + at(spare, "[[-"+at(-spare, "+")+"]"+at(-spare, add(g.IntN(3)-1)+inner())+"]")
	case n == 6 && g.IntN(2) == 0:
		spare := g.offset()
		return at(spare, "[-]") + "[[-" + at(spare, "+") + "]" + inner() + "]" + at(spare, "[-"+at(-spare, "+")+"]")
	case n == 6:
		return "[" + g.several(3, inner) + "[-]]"
	case n == 7:
		links := 1 + g.IntN(9)
		return strings.Repeat("["+add(g.of(-1, -1, -1, 1, -3))+at(g.offset(), add(g.amount())), links) +
			inner() + "[-" + at(g.offset(), "+") + "]" + strings.Repeat("]", links)
	}
	return "[" + g.several(3, inner) + add(g.of(-1, -1, -1, -1, -3, -2, 1)) + "]"
}

// scans scans a row of cells in both directions, and changes some on the way.
func (g generator) scans() string {
	by := g.sign() * g.of(1, 2, 2, 3, 5, 9)
	stop := func() string {
		return at(by*(g.IntN(5)-2)+g.of(0, 0, 1), []string{"", "+", "-", "[-]", "."}[g.IntN(5)])
	}
	branch := func() string {
		far := at(by*g.sign()*g.IntN(6), "[-]") + []string{"", "[" + move(by) + "]"}[g.IntN(2)]
		return at(1, add(g.IntN(2))+"["+at(-1, far)+"[-]]")
	}
	scan := func() string {
		by = -by
		work := []string{"", "", stop()}[g.IntN(3)]
		end := []string{stop(), stop(), branch()}[g.IntN(3)]
		return move(by*g.of(0, 1, 1, 1, 2, -1)) + "[" + work + move(by) + "]" + end
	}
	row := strings.Repeat(move(by)+"++", g.IntN(12))
	there := scan() + scan()
	return row + there + move(-by) + "[" + g.several(2, func() string { return scan() + scan() }) + move(-by) + "-]"
}

// array fills a row of records, changes them in a strided loop, and prints them.
// The loop keeps to constants within a record, or else also moves cells between
// records.
func (g generator) array() string {
	width := g.of(1, 2, 2, 3, 4, 4, 8, 9)
	count := 1 + g.IntN(g.of(12, 45))
	by := g.sign() * width
	first := -g.IntN(width)
	shifts := g.IntN(2) == 0
	field := func() int { return first + g.IntN(width) }
	fill := func() string { return at(field(), add(g.IntN(4))) + "+" + move(by) }
	change := func() string {
		switch g.IntN(3) {
		case 0:
			return at(field(), "[-]"+add(g.IntN(3)))
		case 1:
			if shifts {
				return at(field()+by*g.of(0, 0, 1), "[-"+at(g.of(-by, -by, by, 1), add(g.of(1, 1, 2)))+"]"+add(g.of(0, 0, 1)))
			}
		}
		return at(field(), add(g.amount()))
	}
	var row strings.Builder
	for range count {
		row.WriteString(fill())
	}
	return row.String() + move(-by*count) + "[" + g.several(3, change) + move(by) + "]" +
		at(2*by, strings.Repeat("."+move(-by/width), width*(count+4))+move(by*(count+4)))
}

// counterLoop counts cells against each other, as comparing and dividing do.
func (g generator) counterLoop() string {
	rare := g.arithmetic(0)
	counters := add(g.IntN(g.of(20, 200))) + at(1, add(g.IntN(g.of(5, 20)))) + at(g.offset(), add(g.amount()))
	other := at(2+g.IntN(6), add(g.amount()))
	return counters + []string{
		"[->-[>+>>]>[+[-<+>]>+>>]<<<<<" + other + "]",
		at(2, "[-]+>[-]>[-]>[-]<<<") + "[->-[>+>>]>[[-<+>]+>" + add(g.amount()) + at(g.of(-4, -3, -2, -1, 3, 4), rare) + ">>]<<<<<" + other + "]",
		"[->>+<[->-]>[-" + at(3, rare) + ">]<<<]",
		"[->[->+<]>[[-<+>]<" + add(g.amount()) + ">]<<" + other + "]",
		"[" + add(g.of(-1, -1, -3)) + ">->>[-]+<<[->+>[-]<<]>[-<+>]>[-" + at(2, rare) + "]<<<" + other + "]",
	}[g.IntN(5)]
}

// algebra adds, copies and multiplies some cells, through spare ones that it clears.
func (g generator) algebra() string {
	const spare, counter = -1, -2
	cells := g.of(2, 3, 12)
	pick := func() int { return g.IntN(cells) }
	addTo := func(to, from, times int) string {
		return at(spare, "[-]") + at(from, "[-"+at(to-from, add(times))+at(spare-from, "+")+"]") + at(spare, "[-"+at(from-spare, "+")+"]")
	}
	return g.several(5, func() string {
		a := pick()
		b := (a + 1 + g.IntN(cells-1)) % cells
		switch g.IntN(5) {
		case 0:
			return at(a, "[-]"+add(g.IntN(3)))
		case 1:
			return addTo(a, b, g.amount())
		case 2:
			return at(a, "["+at(b-a, add(g.amount()))+"[-]]")
		}
		// The prints hide the next use of a from the JIT's choice of registers.
		return at(counter, "[-]") + addTo(counter, pick(), 1) + at(counter, "[-"+at(-counter, addTo(a, b, 1+g.IntN(2)))+"]") +
			at(b, strings.Repeat(".", g.of(0, 9))) + at(a, ".")
	})
}

func (g generator) statement(depth int) string {
	block := func() string { return g.several(4, func() string { return g.statement(depth - 1) }) }
	switch n := g.IntN(28); {
	case n >= 25:
		return g.array()
	case n >= 22:
		return g.algebra()
	case n >= 19:
		return g.counterLoop()
	case n >= 16:
		return g.scans()
	case n < 2:
		return move(g.offset())
	case n == 2:
		return at(g.offset(), ".")
	case n == 3:
		return at(g.offset(), ",")
	case n == 4:
		return "[" + move(g.offset()) + "]"
	case n == 5:
		// A row of cells, then scans to both of its ends.
		by := g.sign() * g.of(1, 1, 2, 2, 3, 4, 5, 7, 8, 9, 16, 17, 40, 128, 129)
		return strings.Repeat(move(by)+"+", g.IntN(min(90, 800/max(by, -by)))) +
			"[" + move(-by) + "]" + move(by) + "[" + move(by) + "]"
	case n < 11 || depth <= 0:
		return at(g.offset(), g.arithmetic(2))
	case n == 11:
		return "[" + at(g.offset(), g.arithmetic(1)) + move(g.offset()) + "]"
	case n == 12:
		return ">[-]+>[-]<<[" + at(-2, g.arithmetic(1)) + ">-]>[<" + at(-3, g.arithmetic(1)) + ">->]<<"
	case n == 13:
		return "[" + block() + "[-]]"
	case n == 14:
		return "[" + g.several(12, func() string { return at(g.offset(), g.arithmetic(1)) }) + at(g.offset(), ".") + "-]"
	}
	return add(g.IntN(3)) + "[-" + block() + "]"
}

// program repeats some statements, so that they are compiled, then shows the tape.
func (g generator) program() string {
	fill := g.several(8, func() string { return add(g.IntN(5)) + ">" })
	body := g.several(6, func() string { return g.statement(2) })
	return fill + "<<<+[" + body + ".>.<<.>>>>[-],]" + at(-8, strings.Repeat(".>", 16))
}
