package interp

import (
	"math"
	"strings"

	"esokit/grammar"
)

// prepareWatch sets counts, marks and rows.
func (c *plainBF) prepareWatch() {
	c.counts = c.counters(len(c.code))
	c.rows = make([]uint8, len(c.code))
	if c.Watcher.Mark != nil {
		c.marks = findMarks(c.file)
	}
	for i := len(c.code) - 1; i >= 0; i-- {
		if _, marked := c.marks[i]; marked {
			continue
		}
		c.rows[i] = 1
		repeats := i+1 < len(c.code) && c.code[i+1] == c.code[i]
		if repeats && strings.IndexByte("+-<>", c.code[i]) >= 0 {
			c.rows[i] += min(c.rows[i+1], math.MaxUint8-1)
		}
	}
}

// findMarks maps the index of a command to the offset of the first "#" between
// that command and the one before it. The "#!" that starts a script is no mark.
func findMarks(f *grammar.File) map[int]int {
	marks := map[int]int{}
	index := 0
	for t := range f.Tokens() {
		if t.Command != nil {
			index++
			continue
		}
		start := t.Start
		if start == 0 && strings.HasPrefix(t.Text, "#!") {
			start++
		}
		if _, found := marks[index]; !found {
			if i := strings.IndexByte(f.Text[start:t.End], '#'); i >= 0 {
				marks[index] = start + i
			}
		}
	}
	return marks
}

// runRows speeds up a watched run. It runs a row of equal commands, such as
// "+++", at once, and counts them all for the first. It stops before a
// mark, input, output or a new cell, and before it would pass the budget.
func (c *plainBF) runRows(budget int64, mask uint32) (steps int64) {
	code := c.code
	tape := c.tape[c.low : c.high+1]
	// Equal lengths spare the loop its checks of bounds.
	rows, counts, partner := c.rows[:len(code)], c.counts[:len(code)], c.partner[:len(code)]
	pc, p := c.pc, c.p-c.low
	left := budget
loop:
	for pc < len(code) {
		n := int(rows[pc])
		if n == 0 || int64(n) > left {
			break
		}
		next := pc + n
		switch code[pc] {
		case '+':
			tape[p] = (tape[p] + uint32(n)) & mask
		case '-':
			tape[p] = (tape[p] - uint32(n)) & mask
		case '>':
			if p+n >= len(tape) {
				break loop
			}
			p += n
		case '<':
			if p < n {
				break loop
			}
			p -= n
		case '[':
			if tape[p] == 0 {
				next = int(partner[pc]) + 1
			}
		case ']':
			if tape[p] != 0 {
				next = int(partner[pc]) + 1
			}
		default:
			break loop
		}
		counts[pc] += int64(n)
		pc = next
		left -= int64(n)
	}
	c.pc, c.p = pc, p+c.low
	return budget - left
}

func (c *plainBF) profile() Profile {
	rounds := func(_, end int) int64 { return c.counts[end] }
	p := newProfile(c.counts, bracketLoops(c.code, c.partner, c.locate, rounds))
	p.setCells(c.low-c.origin, c.high-c.origin)
	return p
}
