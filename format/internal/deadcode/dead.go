// Package deadcode finds the operations that a program on a tape does the same without.
package deadcode

import (
	"slices"

	"esokit/internal/limit"
)

// Brainfuck, AsPL and dhstix share one search for dead code. Each lists its
// program as operations on a tape, and erases the ones that are marked dead.

type opKind uint8

const (
	OpAdd    opKind = iota // n to the cell
	OpMove                 // by n cells
	OpStray                // moves the pointer, but it is not known where to
	OpSet                  // the cell to n
	OpRead                 // into the cell
	OpUpdate               // reads into the cell, or leaves it as it is
	OpPrint                // the cell
	OpOpaque               // may do anything
	OpWhile                // opens a loop, whose opEnd has index n
	OpDo                   // opens a loop that runs at least once, likewise
	OpEnd                  // closes the loop that opens at index n
	OpLabel                // the jumps to n land here
	OpJump                 // to the label n, unless the cell is 0
)

// An op is a command, or a run of like commands.
type Op struct {
	Kind opKind
	// fixed says that it may not be erased.
	Fixed, dead bool
	// once says that the loop which it opens ends its first round on a 0.
	once     bool
	N        int32
	From, To int32 // its place, in the terms of its language
}

func (o *Op) opens() bool { return o.Kind == OpWhile || o.Kind == OpDo }

// A tapeProgram starts on a tape of zeros.
type TapeProgram struct {
	ops []Op
	// wraps says that cells have 8, 16 or 32 bits. Otherwise they are integers.
	Wraps bool
	Open  []int32
	loops map[int32]*loopEffect
}

// maxOps bounds the memory of the search. A larger program is not searched.
const MaxOps = 4 * limit.Operations

// add appends an operation, or extends a run that it directly follows.
func (p *TapeProgram) Add(o Op) {
	last := len(p.ops) - 1
	switch {
	case len(p.ops) > MaxOps:
		return
	case o.Kind <= OpMove && last >= 0 && p.ops[last].Kind == o.Kind && p.ops[last].To == o.From && p.ops[last].Fixed == o.Fixed && max(abs(p.ops[last].N), abs(o.N)) < 1<<29:
		p.ops[last].N, p.ops[last].To = p.ops[last].N+o.N, o.To
		return
	case o.opens():
		p.Open = append(p.Open, int32(last+1))
	case o.Kind == OpEnd:
		o.N, p.Open = p.Open[len(p.Open)-1], p.Open[:len(p.Open)-1]
		p.ops[o.N].N = int32(last + 1)
	}
	p.ops = append(p.ops, o)
}

// deadOps returns operations that the program does the same without. Once they
// are gone, there may be more.
func (p *TapeProgram) DeadOps() []Op {
	if len(p.ops) > MaxOps {
		return nil
	}
	p.summarize()
	p.propagate()
	// Each pass relies on code that the other may drop, so only one has its way.
	if slices.ContainsFunc(p.ops, func(o Op) bool { return o.dead }) {
		p.propagate() // now it knows, on entering a loop, whether that runs only once
	} else {
		p.dropUnread()
	}
	return slices.DeleteFunc(p.ops, func(o Op) bool { return !o.dead })
}

// A loopEffect describes a loop that ends each round on the cell where it
// began. Cells are given by their distance from that one.
type loopEffect struct {
	// changed has the cells that a round may change, and the inner loops' own.
	changed []int32
	// read has the cells whose values matter to it, or that it overwrites.
	read []int32
	// linear says that it only adds and moves.
	linear bool
	// step is what a round of a linear loop adds to the loop's own cell.
	step int32
	// fixed says that some part of it may not be erased.
	fixed bool
}

// maxCells bounds the lists of a loopEffect.
const maxCells = 64

// summarize finds the effect of every loop that has a known one.
func (p *TapeProgram) summarize() {
	p.loops = map[int32]*loopEffect{}
	for _, o := range p.ops {
		if o.Kind != OpEnd {
			continue
		}
		if e := p.effect(o.N); e != nil {
			p.loops[o.N] = e
		}
	}
}

func (p *TapeProgram) effect(start int32) *loopEffect {
	end := p.ops[start].N
	e, at := &loopEffect{read: []int32{0}, linear: true, fixed: p.ops[start].Fixed || p.ops[end].Fixed}, int32(0)
	note := func(list *[]int32, cells ...int32) {
		for _, c := range cells {
			if !slices.Contains(*list, at+c) {
				*list = append(*list, at+c)
			}
		}
	}
	for i := start + 1; i < end; i++ {
		o := &p.ops[i]
		e.linear, e.fixed = e.linear && o.Kind <= OpMove, e.fixed || o.Fixed
		switch inner := p.loops[i]; {
		case o.Kind == OpMove:
			at += o.N
		case o.Kind == OpAdd:
			note(&e.changed, 0)
			if at == 0 {
				e.step += o.N
			}
		case o.Kind == OpPrint:
			note(&e.read, 0)
		case o.Kind == OpSet, o.Kind == OpRead, o.Kind == OpUpdate:
			note(&e.changed, 0)
			note(&e.read, 0)
		case inner != nil:
			note(&e.changed, 0)
			note(&e.changed, inner.changed...)
			note(&e.read, inner.read...)
			i = o.N
		default:
			return nil
		}
		if len(e.changed) > maxCells || len(e.read) > maxCells {
			return nil
		}
	}
	if at != 0 {
		return nil
	}
	return e
}

// drop marks the operation at an index dead, with its body if it is a loop,
// unless some of that is fixed. It returns the index of the last of it.
func (p *TapeProgram) drop(i int32) int32 {
	end := i
	if p.ops[i].opens() {
		end = p.ops[i].N
	}
	if part := p.ops[i : end+1]; !slices.ContainsFunc(part, func(o Op) bool { return o.Fixed }) {
		for k := range part {
			part[k].dead = true
		}
	}
	return end
}

// cellFacts says something about each cell, by its distance from some origin.
type CellFacts[T any] struct {
	cells map[int32]T
	Rest  T // about the cells that are not listed
	At    int32
}

func (f *CellFacts[T]) Get(offset int32) T {
	if fact, ok := f.cells[f.At+offset]; ok {
		return fact
	}
	return f.Rest
}

func (f *CellFacts[T]) Set(fact T, offsets ...int32) {
	for _, offset := range offsets {
		if f.cells == nil {
			f.cells = map[int32]T{}
		}
		f.cells[f.At+offset] = fact
	}
}

// forget gives every cell the zero T, which says that nothing is known.
func (f *CellFacts[T]) Forget() {
	if len(f.cells) > 8 { // clearing takes as long as the map has ever been
		f.cells = nil
	}
	clear(f.cells)
	*f = CellFacts[T]{cells: f.cells}
}

// A value is what a cell holds, before any wrapping.
type value struct {
	known bool
	n     int64
}

var zero = value{known: true}

func (v value) plus(n int64) value {
	if !v.known {
		return value{}
	}
	return value{true, v.n + n}
}

// nonzero holds at every cell size.
func (p *TapeProgram) nonzero(v value) bool {
	return v.known && v.n != 0 && (!p.Wraps || v.n%256 != 0)
}

// propagate follows the values of cells forwards. It drops loops and jumps on a
// cell that is 0, the ends of a loop that runs once, stores of what a cell
// already holds, and unreachable code:
//
//	,[-].[+.]+[.]>,  becomes  ,[-].+[.]
//
// What it drops changes no value that the program reaches, so every fact that it
// has found still holds afterwards.
func (p *TapeProgram) propagate() {
	values := CellFacts[value]{Rest: zero}
	jumps := p.liveJumps()
	var entered []bool // for each open loop, whether it is sure to run
	reachable := true
	for i := int32(0); int(i) < len(p.ops); i++ {
		o, cell := &p.ops[i], values.Get(0)
		switch {
		case o.Kind == OpLabel:
			if jumps[o.N] > 0 {
				values.Forget()
				reachable = true
			}
		case o.dead && o.Kind == OpEnd:
			values.Set(zero, 0)
		case o.dead:
		case o.Kind == OpEnd:
			sure := entered[len(entered)-1]
			p.ops[o.N].once = reachable && cell == zero
			entered, reachable = entered[:len(entered)-1], !sure || reachable && !p.nonzero(cell)
			if sure && p.ops[o.N].once {
				p.unwrap(o.N)
			}
			p.forgetChanges(&values, o.N)
			values.Set(zero, 0)
		case !reachable, cell == zero && (o.Kind == OpWhile || o.Kind == OpJump), o.Kind == OpSet && cell == value{true, int64(o.N)}, o.Kind <= OpMove && o.N == 0:
			i = p.drop(i)
			if o.Kind == OpJump && o.dead {
				jumps[o.N]--
			}
		case o.Kind == OpAdd:
			values.Set(cell.plus(int64(o.N)), 0)
		case o.Kind == OpMove:
			values.At += o.N
		case o.Kind == OpSet:
			values.Set(value{true, int64(o.N)}, 0)
		case o.Kind == OpRead, o.Kind == OpUpdate:
			values.Set(value{}, 0)
		case o.Kind == OpStray, o.Kind == OpOpaque:
			values.Forget()
		case o.Kind == OpJump:
			reachable = !p.nonzero(cell)
			values.Set(zero, 0)
		case o.opens() && p.runCounted(&values, i):
			i = o.N
		case o.opens():
			sure := o.Kind == OpDo || p.nonzero(cell)
			if sure && (o.once || cell == zero && p.keepsOwnCell(i)) {
				p.unwrap(i)
			}
			if !o.dead {
				entered = append(entered, sure)
				p.forgetChanges(&values, i)
			}
		}
	}
}

// liveJumps counts, for each label, the jumps to it that are not dead.
func (p *TapeProgram) liveJumps() map[int32]int {
	jumps := map[int32]int{}
	for _, o := range p.ops {
		if o.Kind == OpJump && !o.dead {
			jumps[o.N]++
		}
	}
	return jumps
}

// unwrap marks the ends of a loop dead, unless one of them is fixed.
func (p *TapeProgram) unwrap(loop int32) {
	start, end := &p.ops[loop], &p.ops[p.ops[loop].N]
	if !start.Fixed && !end.Fixed {
		start.dead, end.dead = true, true
	}
}

func (p *TapeProgram) keepsOwnCell(loop int32) bool {
	e := p.loops[loop]
	return e != nil && !slices.Contains(e.changed, 0)
}

func (p *TapeProgram) forgetChanges(values *CellFacts[value], loop int32) {
	if e := p.loops[loop]; e != nil {
		values.Set(value{}, e.changed...)
	} else {
		values.Forget()
	}
}

// runCounted applies a linear loop that counts a small known value down.
func (p *TapeProgram) runCounted(values *CellFacts[value], loop int32) bool {
	e, rounds := p.loops[loop], values.Get(0).n
	if e == nil || !e.linear || e.step != -1 || rounds < 1 || rounds > 255 {
		return false
	}
	for _, o := range p.ops[loop+1 : p.ops[loop].N] {
		if o.Kind == OpMove {
			values.At += o.N
		} else {
			values.Set(values.Get(0).plus(rounds*int64(o.N)), 0)
		}
	}
	return true
}

// dropUnread goes backwards, and drops changes to cells that nothing reads
// before they are overwritten or the program ends:
//
//	,++[-].>+[->+<]  becomes  ,[-].
func (p *TapeProgram) dropUnread() {
	unread := CellFacts[bool]{Rest: true}
	last := true // nothing that stays follows
	for i := int32(len(p.ops) - 1); i >= 0; i-- {
		o := &p.ops[i]
		switch o.Kind {
		case OpAdd, OpSet:
			if unread.Get(0) {
				p.drop(i)
			} else if o.Kind == OpSet {
				unread.Set(true, 0)
			}
		case OpMove:
			unread.At -= o.N
			if last {
				p.drop(i)
			}
		case OpStray:
			if !last {
				unread.Forget()
			} else {
				p.drop(i)
			}
		case OpRead:
			unread.Set(true, 0)
		case OpPrint:
			unread.Set(false, 0)
		case OpOpaque, OpJump:
			unread.Forget()
		case OpWhile, OpDo:
			p.markReads(&unread, i)
		case OpEnd:
			// With an odd step, a cell that wraps is sure to reach 0.
			switch e := p.loops[o.N]; {
			case e == nil || !p.Wraps || !e.linear || e.step%2 == 0 || e.fixed,
				slices.ContainsFunc(e.changed, func(c int32) bool { return c != 0 && !unread.Get(c) }):
				p.markReads(&unread, o.N)
			case unread.Get(0):
				i = o.N
				p.drop(i)
			default:
				i = o.N
				p.reduceToClear(i)
				unread.Set(true, 0)
			}
		}
		last = last && (o.dead || o.Kind == OpLabel)
	}
}

// reduceToClear drops what a linear loop adds to other cells than its own:
//
//	[->+<]  becomes  [-><]
func (p *TapeProgram) reduceToClear(loop int32) {
	at := int32(0)
	for i := loop + 1; i < p.ops[loop].N; i++ {
		if p.ops[i].Kind == OpMove {
			at += p.ops[i].N
		} else if at != 0 {
			p.drop(i)
		}
	}
}

func (p *TapeProgram) markReads(unread *CellFacts[bool], loop int32) {
	if e := p.loops[loop]; e != nil {
		unread.Set(false, e.read...)
	} else {
		unread.Forget()
	}
}

func abs(n int32) int32 { return max(n, -n) }
