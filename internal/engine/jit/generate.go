//go:build amd64 && (linux || darwin)

package jit

import (
	"esokit/internal/engine/ir"
	"esokit/internal/engine/x86"
)

// generator writes the machine code of one program.
type generator struct {
	x86.Assembler
	size     x86.Size // of a cell
	min, max int32    // as in ir.Program
	cache    cache
	clock    int32 // counts the uses of the cache, to find the oldest
	exits    []exit
	stubs    []stub
	heads    []head
	entries  []ir.Entry
}

// stub is a jump to an exit. Exits are placed after the main code, off the hot
// path.
type stub struct {
	jump x86.Forward
	exit uint32
}

// bytesPerToken is enough for most programs. Growing the code would cost more.
const bytesPerToken = 10

// generate writes the code of a program, for cells of a size: first its body,
// then its conditional exits, and then the entries to its loops.
func generate(prog *ir.Program, size x86.Size) *generator {
	g := &generator{size: size, min: prog.Min, max: prog.Max}
	g.Code = make([]byte, 0, 64+bytesPerToken*prog.Tokens)
	g.nodes(prog.Body, ir.None)
	g.stop(ir.Stop{Reason: ir.Done, Off: prog.Off, Pos: prog.End})
	for _, s := range g.stubs {
		g.Land(s.jump)
		g.leave(s.exit)
	}
	for _, h := range g.heads {
		g.entry(h)
	}
	return g
}

func (g *generator) cell(off int32) x86.Operand { return x86.At(regBase, off*int32(g.size)) }

// leave returns to Go with the number of an exit.
func (g *generator) leave(exit uint32) {
	g.LoadImm(regSum, exit)
	if vectors {
		g.VecLeave()
	}
	g.Ret()
}

// stop returns to Go, and resumes after itself.
func (g *generator) stop(s ir.Stop) {
	g.leave(uint32(len(g.exits)))
	g.exits = append(g.exits, exit{s, g.Here()})
}

// stopIf is stop under a condition. The flags and the scratch registers do not
// survive it.
func (g *generator) stopIf(cond x86.Cond, why ir.Reason, n *ir.Node) {
	g.stubs = append(g.stubs, stub{g.Jump(cond), uint32(len(g.exits))})
	g.exits = append(g.exits, exit{ir.Stop{Reason: why, Off: n.Off, Pos: n.Pos}, g.Here()})
}

// nodes compiles a block. The code after it first tests the cell at the offset tested,
// unless that is ir.None.
func (g *generator) nodes(nodes []ir.Node, tested int32) {
	for i := range nodes {
		n := &nodes[i]
		if n.SetsMark {
			g.Lea(x86.Qword, regSum, g.cell(n.Off))
			g.Store(x86.Qword, stateMark(n.Stride()), regSum)
		}
		switch n.Kind {
		case ir.Assign:
			g.assign(n.Off, n.Value, isReadSoon(n.Off, nodes[i+1:], tested))
		case ir.Read:
			g.read(n)
		case ir.Write:
			g.write(n)
		case ir.Move:
			g.advance(n.By)
			g.checkBounds(n)
		case ir.Scan:
			g.guarded(n, func() { g.scan(n) })
			g.noteZero(n.Off, nodes[i+1:], tested)
		case ir.If:
			g.branch(n, nodes[i+1:], tested)
		case ir.Loop:
			g.loop(n)
			g.noteZero(n.Off, nodes[i+1:], tested)
		case ir.Accelerate:
			g.accelerate(n)
		case ir.Spin:
			again := g.Here()
			g.stop(ir.Stop{Reason: ir.Spinning, Pos: n.Pos})
			g.JumpBack(x86.Always, again)
		}
	}
}

func (g *generator) read(n *ir.Node) {
	g.stop(ir.Stop{Reason: ir.Input, Off: n.Off, Pos: n.Pos})
	if r, ok := g.held(n.Off); ok {
		g.Load(g.size, r, g.cell(n.Off))
	}
}

func (g *generator) write(n *ir.Node) {
	g.Load(x86.Qword, regTerm, stateOut)
	if n.Value.IsConst() {
		g.StoreImm(x86.Byte, x86.At(regTerm, 0), int32(n.Value.Const))
	} else {
		g.Store(x86.Byte, x86.At(regTerm, 0), g.fetch(n.Off))
	}
	g.DoImm(x86.Add, x86.Qword, x86.R(regTerm), 1)
	g.Store(x86.Qword, stateOut, regTerm)
	g.Do(x86.Cmp, x86.Qword, regTerm, stateOutEnd)
	g.stopIf(x86.Zero, ir.Output, n)
}

// advance moves the base, and renames the cells in the cache to match.
func (g *generator) advance(cells int32) {
	g.DoImm(x86.Add, x86.Qword, x86.R(regBase), cells*int32(g.size))
	for i := range g.cache {
		g.cache[i].off -= cells
	}
}

// checkBounds checks the one bound that n has moved towards.
func (g *generator) checkBounds(n *ir.Node) {
	bound, beyond := stateHi, x86.Above
	if n.By < 0 {
		bound, beyond = stateLo, x86.Below
	}
	g.Do(x86.Cmp, x86.Qword, regBase, bound)
	g.stopIf(beyond, ir.OutOfBounds, n)
}

// charge takes steps from the fuel.
func (g *generator) charge(steps int32) { g.DoImm(x86.Sub, x86.Qword, x86.R(regFuel), steps) }

// spend is charge with a stop if the fuel has run out.
func (g *generator) spend(steps int32, n *ir.Node) {
	g.charge(steps)
	g.stopIf(x86.Less, ir.OutOfFuel, n)
}

// test sets the zero flag by a cell.
func (g *generator) test(off int32) {
	if r, ok := g.held(off); ok {
		g.Test(g.size, r)
	} else {
		// With an immediate zero, the processor could not fuse this with the jump.
		g.DoTo(x86.Cmp, g.size, g.cell(off), regZero)
	}
}

// guarded compiles body so that it is skipped if the cell of n is zero.
func (g *generator) guarded(n *ir.Node, body func()) {
	if n.Entered {
		body()
		return
	}
	// Only an If or an innermost loop that stays in place gains by having the
	// tested cell in a register.
	usesRegister := n.Kind == ir.If || n.Kind != ir.Scan && !n.Moves && !n.Loops
	if usesRegister && isReadSoon(n.Off, n.Body, ir.None) {
		g.fetch(n.Off)
	}
	g.test(n.Off)
	skip := g.Jump(x86.Zero)
	skipped := g.cache
	body()
	g.Land(skip)
	g.cache.meet(&skipped)
}

// maxSmallIf bounds the nodes of an If whose results stay in registers.
const maxSmallIf = 4

// branch compiles an If. It first loads the cells that a small body may change
// and that are read afterwards, so they are in registers whether the body runs
// or not. The body ends by reloading the registers that later code reads.
func (g *generator) branch(n *ir.Node, rest []ir.Node, tested int32) {
	if len(n.Body) <= maxSmallIf && !n.Moves && !n.Loops {
		for i := range n.Body {
			if a := &n.Body[i]; a.Kind == ir.Assign && isReadSoon(a.Off, rest, tested) {
				g.fetch(a.Off)
			}
		}
	}
	g.guarded(n, func() {
		after := g.cache
		for i, r := range after {
			// A cell that is left from before a Move may lie outside the checked reach.
			outOfReach := r.off < g.min || r.off > g.max
			if r.used != 0 && (outOfReach || !isReadSoon(r.off, rest, tested)) {
				after[i].used = 0
			}
		}
		g.nodes(n.Body, nextTest(rest, tested))
		if steps := n.Charge(); steps > 0 {
			g.charge(steps)
		}
		if n.ClearsMarks {
			g.clearMarks()
		}
		g.restore(&after)
	})
}

// nextTest returns the cell that is tested first thing in rest, or ir.None.
func nextTest(rest []ir.Node, tested int32) int32 {
	if len(rest) == 0 {
		return tested
	}
	if n := &rest[0]; (n.Kind == ir.Scan || n.Block != nil) && !n.Entered {
		return n.Off
	}
	return ir.None
}

// noteZero puts the zero that ended a loop into a register, if that cell is
// about to be read. This saves a load.
func (g *generator) noteZero(off int32, rest []ir.Node, tested int32) {
	if isReadSoon(off, rest, tested) {
		r, held := g.held(off)
		if !held {
			r = g.claim(off)
		}
		g.LoadImm(r, 0)
	}
}
