//go:build amd64 && (linux || darwin)

package jit

import (
	"slices"

	"esokit/internal/engine/ir"
	"esokit/internal/engine/native"
	"esokit/internal/engine/x86"
)

// maxCarried leaves some registers for the other cells of a loop.
const maxCarried = len(cacheRegs) - 2

// head is the top of a loop, and what the registers hold there.
type head struct {
	loop  *ir.Node
	label x86.Label
	cache cache
}

// loop compiles a Loop. It carries some cells from round to round in registers.
// Without that, each round would wait for the stores of the one before.
func (g *generator) loop(n *ir.Node) {
	g.guarded(n, func() {
		if n.ClearsMarks {
			g.clearMarks()
		}
		carried := carriedCells(n)
		for _, off := range carried {
			g.fetch(off)
		}
		for i := range g.cache {
			if r := &g.cache[i]; !slices.Contains(carried, r.off) {
				r.used = 0
			} else if r.used != 0 {
				r.pinned = !n.Moves
			}
		}
		if n.Loops {
			g.loopBody(n)
		} else {
			g.alignLoop(func() { g.loopBody(n) })
		}
		if n.Strided {
			g.checkBounds(&n.Body[len(n.Body)-1])
		}
		for i := range g.cache {
			g.cache[i].pinned = false
		}
	})
}

// loopBody compiles a loop from its top to its jump back.
func (g *generator) loopBody(n *ir.Node) {
	top := head{n, g.Here(), g.cache}
	g.heads = append(g.heads, top)
	last := len(n.Body) - 1
	switch {
	case !n.Strided:
		g.nodes(n.Body, n.Off)
		g.repeat(&top, n.Cost)
	case isVectorisable(n, g.size):
		g.vectorLoop(n)
	case last <= maxUnrolled && !slices.ContainsFunc(n.Body, func(n ir.Node) bool { return n.Kind == ir.If }):
		g.unrolledLoop(&top)
	default:
		g.nodes(n.Body[:last], ir.None)
		g.advance(n.Stride())
		g.repeat(&top, n.Cost)
	}
}

// repeat spends steps, and jumps to the top of a loop unless that has ended.
func (g *generator) repeat(top *head, steps int32) {
	g.spend(steps, top.loop)
	g.restore(&top.cache)
	g.test(top.loop.Off)
	g.JumpBack(x86.NotZero, top.label)
}

// alignLoop compiles a loop, and does so again after padding if it is short but
// straddles two cache lines: each round would then take two fetches.
func (g *generator) alignLoop(compile func()) {
	before := *g
	compile()
	start := len(before.Code)
	size := len(g.Code) - start
	if room := native.CacheLine - start%native.CacheLine; room < size && size <= native.CacheLine {
		*g = before
		g.Nop(room)
		compile()
	}
}

// restore loads the registers so that they hold the cells that want says.
func (g *generator) restore(want *cache) {
	for i, w := range want {
		from := g.cache.find(w.off)
		if w.used == 0 || from == i {
			continue
		}
		if from >= 0 {
			g.Load(x86.Dword, cacheRegs[i], x86.R(cacheRegs[from]))
			g.cache[from].used = 0
		} else {
			g.Load(g.size, cacheRegs[i], g.cell(w.off))
		}
		g.cache[i] = w
	}
}

// entry emits the code that enters a loop from Go: it loads the registers that
// the loop expects.
func (g *generator) entry(h head) {
	at := g.Here()
	g.cache = cache{}
	g.restore(&h.cache)
	if g.Here() == at {
		at = h.label
	} else {
		g.JumpBack(x86.Always, h.label)
	}
	g.entries = append(g.entries, ir.Entry{Off: h.loop.Off, Pos: h.loop.Pos, At: int32(at)})
}

// carriedCells picks the cells of an innermost loop that are worth keeping in a register
// from one round to the next. In a loop that stays in place, those are the cells that it
// reads most. In one with a fixed stride, they are those that the previous round wrote.
func carriedCells(loop *ir.Node) []int32 {
	if loop.Loops {
		return nil
	}
	var uses usage
	uses.note(loop.Off, testWeight)
	uses.count(loop.Body, readWeight)
	if loop.Moves {
		last := len(loop.Body) - 1
		body, move := loop.Body[:last], loop.Body[last]
		if move.Kind != ir.Move || slices.ContainsFunc(body, moves) {
			return nil
		}
		uses = slices.DeleteFunc(uses, func(u use) bool {
			return !slices.ContainsFunc(body, func(n ir.Node) bool { return n.Kind == ir.Assign && n.Off == u.off+move.By })
		})
	}
	slices.SortStableFunc(uses, func(a, b use) int { return b.count - a.count })
	cells := make([]int32, min(len(uses), maxCarried))
	for i := range cells {
		cells[i] = uses[i].off
	}
	return cells
}

// moves reports whether a node may move the base.
func moves(n ir.Node) bool {
	return n.Kind == ir.Move || n.Kind == ir.Scan || n.Block != nil && n.Moves
}

// A use is how often a loop reads a cell, weighted by how likely the reads are.
type use struct {
	off   int32
	count int
}

const (
	readWeight = 16      // of a read that happens in every round
	testWeight = 1 << 20 // puts the cell that the loop tests ahead of all others
	maxUses    = 64
)

// usage counts the reads of the first maxUses cells that it meets.
type usage []use

func (u *usage) note(off int32, weight int) {
	if i := slices.IndexFunc(*u, func(u use) bool { return u.off == off }); i >= 0 {
		(*u)[i].count += weight
	} else if len(*u) < maxUses && off != ir.None {
		*u = append(*u, use{off, weight})
	}
}

// count notes the reads in nodes. It assumes that every If runs half of the time.
func (u *usage) count(nodes []ir.Node, weight int) {
	for i := range nodes {
		n := &nodes[i]
		for _, t := range n.Value.Terms {
			u.note(t.A, weight)
			u.note(t.B, weight)
		}
		if n.Kind == ir.If {
			u.note(n.Off, weight)
			u.count(n.Body, max(1, weight/2))
		}
	}
}
