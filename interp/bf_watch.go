package interp

import (
	"math"
	"strings"

	"esokit/grammar"
)

func (c *plainBF) prepareWatch() {
	c.counts, c.rows = c.counters(len(c.code)), make([]uint8, len(c.code))
	if c.Watcher.Mark != nil {
		c.marks = findMarks(c.file)
	}
	for i := len(c.code) - 1; i >= 0; i-- {
		if _, marked := c.marks[i]; marked {
			continue
		}
		c.rows[i] = 1
		if i+1 < len(c.code) && c.code[i+1] == c.code[i] && strings.IndexByte("+-<>", c.code[i]) >= 0 {
			c.rows[i] += min(c.rows[i+1], math.MaxUint8-1)
		}
	}
}

// findMarks maps the index of a command to the offset of the first "#" between
// that command and the one before it. The "#!" that starts a script is no mark.
func findMarks(f *grammar.File) map[int]int {
	marks, index := map[int]int{}, 0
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

// runRows is the fast path of a watched run. It runs a row of equal commands,
// such as "+++", at once, and counts them all for the first. It stops before a
// mark, input, output or a new cell, and before it would pass the budget.
func (c *plainBF) runRows(budget int64, mask uint32) (steps int64) {
	code, tape := c.code, c.tape[c.low:c.high+1]
	rows, counts, partner := c.rows[:len(code)], c.counts[:len(code)], c.partner[:len(code)]
	pc, p, left := c.pc, c.p-c.low, budget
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
		pc, left = next, left-int64(n)
	}
	c.pc, c.p = pc, p+c.low
	return budget - left
}

func (c *plainBF) profile() Profile {
	p := newProfile(c.counts, bracketLoops(c.code, c.partner, c.locate, func(_, end int) int64 { return c.counts[end] }))
	p.Cells, p.First, p.Last = c.high-c.low+1, c.low-c.origin, c.high-c.origin
	return p
}
