//go:build amd64 && (linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// cache says which cell each of cacheRegs holds. It writes through: memory is
// always right, so a register can be forgotten at any time and an exit spills
// nothing. The bits of a register above the cell's size are garbage.
type cache [len(cacheRegs)]struct {
	off    int32
	used   int32 // when it was last used; 0 if it is empty
	pinned bool  // it holds the same cell all through the current loop
}

// find returns the index of the register that holds a cell, or -1.
func (c *cache) find(off int32) int {
	for i := range c {
		if c[i].used != 0 && c[i].off == off {
			return i
		}
	}
	return -1
}

func (c *cache) forget(off int32) {
	if i := c.find(off); i >= 0 {
		c[i].used = 0
	}
}

// meet keeps what other holds as well, for a point where two paths join.
func (c *cache) meet(other *cache) {
	for i := range c {
		if other[i].used == 0 || other[i].off != c[i].off {
			c[i].used = 0
		}
	}
}

// junction is a point ahead that several jumps lead to.
type junction struct {
	jumps []x86.Forward
	cache cache // what the registers hold at all of them
}

// jumpTo jumps to j if cond holds.
func (g *generator) jumpTo(j *junction, cond x86.Cond) {
	if j.jumps == nil {
		j.cache = g.cache
	}
	j.cache.meet(&g.cache)
	j.jumps = append(j.jumps, g.Jump(cond))
}

// join makes the jumps to j arrive at the next instruction.
func (g *generator) join(j *junction) {
	for _, jump := range j.jumps {
		g.Land(jump)
	}
	if j.jumps != nil {
		g.cache.meet(&j.cache)
	}
}

// held returns the register that holds a cell, if there is one.
func (g *generator) held(off int32) (x86.Reg, bool) {
	i := g.cache.find(off)
	if i < 0 {
		return 0, false
	}
	g.clock++
	g.cache[i].used = g.clock
	return cacheRegs[i], true
}

// claim gives a cell the register that has gone unused longest.
func (g *generator) claim(off int32) x86.Reg {
	oldest := -1
	for i, r := range g.cache {
		if !r.pinned && (oldest < 0 || r.used < g.cache[oldest].used) {
			oldest = i
		}
	}
	g.clock++
	g.cache[oldest].off = off
	g.cache[oldest].used = g.clock
	return cacheRegs[oldest]
}

// fetch returns a register that holds a cell, and loads it if need be.
func (g *generator) fetch(off int32) x86.Reg {
	r, ok := g.held(off)
	if !ok {
		r = g.claim(off)
		g.Load(g.size, r, g.cell(off))
	}
	return r
}

// lookahead is how many nodes are searched for the next use of a cell.
const lookahead = 8

// isReadSoon reports whether the nodes in rest are about to read a cell, which
// then deserves a register. After rest comes a test of the cell at tested, unless
// that is ir.None.
func isReadSoon(off int32, rest []ir.Node, tested int32) bool {
	for i := range rest[:min(len(rest), lookahead)] {
		switch n := &rest[i]; n.Kind {
		case ir.Assign, ir.Write:
			if n.Value.Reads(off) {
				return true
			}
			if n.Kind == ir.Assign && n.Off == off {
				return false
			}
		case ir.Move:
			off -= n.By
		case ir.If:
			if n.Off == off || len(n.Body) > 0 && n.Body[0].Value.Reads(off) {
				return true
			}
		default:
			return n.Off == off && !n.Entered
		}
	}
	return len(rest) <= lookahead && off == tested
}
