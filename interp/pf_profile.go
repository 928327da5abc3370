package interp

import (
	"slices"

	"esokit/grammar"
)

// A pfTally is what a watched run of pythonf--k has counted.
type pfTally struct {
	steps   int64
	loops   map[*grammar.PFLoop]*Loop
	visited [pfSize]bool
	// everywhere says that one paste has visited every cell.
	everywhere bool
}

// visit marks n cells round the ring, starting with the cell numbered at.
func (t *pfTally) visit(at, n int) {
	for i := 0; i < n && !t.everywhere; i++ {
		t.visited[(at+i)%pfSize] = true
	}
	t.everywhere = t.everywhere || n == pfSize
}

// count records that the instruction at a cursor has run.
func (c *plainPF) count(at *pfCursor) {
	var step int64
	if isComment := at.instruction().Op == 0; !isComment {
		step = 1
	}
	c.tally.steps += step
	c.tally.visited[c.p] = true
	node := at.lines[0].Loop
	if node == nil {
		return
	}
	loop := c.tally.loops[node]
	if loop == nil {
		loop = &Loop{Place: Place{at.source, node.Pos(), node.Count.Offset + len(node.Count.Text)}}
		c.tally.loops[node] = loop
	}
	loop.Steps += step
	if at.index == len(node.Body)-1 {
		loop.Rounds++
	}
}

func (c *plainPF) profile() Profile {
	p := Profile{Steps: c.tally.steps, First: slices.Index(c.tally.visited[:], true)}
	for cell, visited := range &c.tally.visited {
		if visited {
			p.Cells++
			p.Last = cell
		}
	}
	for _, loop := range c.tally.loops {
		p.Loops = append(p.Loops, *loop)
	}
	return p
}
