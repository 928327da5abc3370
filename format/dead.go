package format

import (
	"slices"

	"esokit/internal/limit"
)

// Brainfuck, AsPL and dhstix share one search for dead code. Each lists its
// program as operations on a tape, and erases the ones that are marked dead.

type opKind uint8

const (
	opAdd    opKind = iota // n to the cell
	opMove                 // by n cells
	opStray                // moves the pointer, but it is not known where to
	opSet                  // the cell to n
	opRead                 // into the cell
	opUpdate               // reads into the cell, or leaves it as it is
	opPrint                // the cell
	opOpaque               // may do anything
	opWhile                // opens a loop, whose opEnd has index n
	opDo                   // opens a loop that runs at least once, likewise
	opEnd                  // closes the loop that opens at index n
	opLabel                // the jumps to n land here
	opJump                 // to the label n, unless the cell is 0
)

// An op is a command, or a run of like commands.
type op struct {
	kind opKind
	// fixed says that it may not be erased.
	fixed, dead bool
	// once says that the loop which it opens ends its first round on a 0.
	once     bool
	n        int32
	from, to int32 // its place, in the terms of its language
}

func (o *op) opens() bool { return o.kind == opWhile || o.kind == opDo }

// A tapeProgram starts on a tape of zeros.
type tapeProgram struct {
	ops []op
	// wraps says that cells have 8, 16 or 32 bits. Otherwise they are integers.
	wraps bool
	open  []int32
	loops map[int32]*loopEffect
}

// maxOps bounds the memory of the search. A larger program is not searched.
const maxOps = 4 * limit.Operations

// add appends an operation, or extends a run that it directly follows.
func (p *tapeProgram) add(o op) {
	last := len(p.ops) - 1
	switch {
	case len(p.ops) > maxOps:
		return
	case o.kind <= opMove && last >= 0 && p.ops[last].kind == o.kind && p.ops[last].to == o.from && p.ops[last].fixed == o.fixed && max(abs(p.ops[last].n), abs(o.n)) < 1<<29:
		p.ops[last].n, p.ops[last].to = p.ops[last].n+o.n, o.to
		return
	case o.opens():
		p.open = append(p.open, int32(last+1))
	case o.kind == opEnd:
		o.n, p.open = p.open[len(p.open)-1], p.open[:len(p.open)-1]
		p.ops[o.n].n = int32(last + 1)
	}
	p.ops = append(p.ops, o)
}

// deadOps returns operations that the program does the same without. Once they
// are gone, there may be more.
func (p *tapeProgram) deadOps() []op {
	if len(p.ops) > maxOps {
		return nil
	}
	p.summarize()
	p.propagate()
	// Each pass relies on code that the other may drop, so only one has its way.
	if slices.ContainsFunc(p.ops, func(o op) bool { return o.dead }) {
		p.propagate() // now it knows, on entering a loop, whether that runs only once
	} else {
		p.dropUnread()
	}
	return slices.DeleteFunc(p.ops, func(o op) bool { return !o.dead })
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
func (p *tapeProgram) summarize() {
	p.loops = map[int32]*loopEffect{}
	for _, o := range p.ops {
		if o.kind != opEnd {
			continue
		}
		if e := p.effect(o.n); e != nil {
			p.loops[o.n] = e
		}
	}
}

func (p *tapeProgram) effect(start int32) *loopEffect {
	end := p.ops[start].n
	e, at := &loopEffect{read: []int32{0}, linear: true, fixed: p.ops[start].fixed || p.ops[end].fixed}, int32(0)
	note := func(list *[]int32, cells ...int32) {
		for _, c := range cells {
			if !slices.Contains(*list, at+c) {
				*list = append(*list, at+c)
			}
		}
	}
	for i := start + 1; i < end; i++ {
		o := &p.ops[i]
		e.linear, e.fixed = e.linear && o.kind <= opMove, e.fixed || o.fixed
		switch inner := p.loops[i]; {
		case o.kind == opMove:
			at += o.n
		case o.kind == opAdd:
			note(&e.changed, 0)
			if at == 0 {
				e.step += o.n
			}
		case o.kind == opPrint:
			note(&e.read, 0)
		case o.kind == opSet, o.kind == opRead, o.kind == opUpdate:
			note(&e.changed, 0)
			note(&e.read, 0)
		case inner != nil:
			note(&e.changed, 0)
			note(&e.changed, inner.changed...)
			note(&e.read, inner.read...)
			i = o.n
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
func (p *tapeProgram) drop(i int32) int32 {
	end := i
	if p.ops[i].opens() {
		end = p.ops[i].n
	}
	if part := p.ops[i : end+1]; !slices.ContainsFunc(part, func(o op) bool { return o.fixed }) {
		for k := range part {
			part[k].dead = true
		}
	}
	return end
}

// cellFacts says something about each cell, by its distance from some origin.
type cellFacts[T any] struct {
	cells map[int32]T
	rest  T // about the cells that are not listed
	at    int32
}

func (f *cellFacts[T]) get(offset int32) T {
	if fact, ok := f.cells[f.at+offset]; ok {
		return fact
	}
	return f.rest
}

func (f *cellFacts[T]) set(fact T, offsets ...int32) {
	for _, offset := range offsets {
		if f.cells == nil {
			f.cells = map[int32]T{}
		}
		f.cells[f.at+offset] = fact
	}
}

// forget gives every cell the zero T, which says that nothing is known.
func (f *cellFacts[T]) forget() {
	if len(f.cells) > 8 { // clearing takes as long as the map has ever been
		f.cells = nil
	}
	clear(f.cells)
	*f = cellFacts[T]{cells: f.cells}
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
func (p *tapeProgram) nonzero(v value) bool {
	return v.known && v.n != 0 && (!p.wraps || v.n%256 != 0)
}

// propagate follows the values of cells forwards. It drops loops and jumps on a
// cell that is 0, the ends of a loop that runs once, stores of what a cell
// already holds, and unreachable code:
//
//	,[-].[+.]+[.]>,  becomes  ,[-].+[.]
//
// What it drops changes no value that the program reaches, so every fact that it
// has found still holds afterwards.
func (p *tapeProgram) propagate() {
	values := cellFacts[value]{rest: zero}
	jumps := p.liveJumps()
	var entered []bool // for each open loop, whether it is sure to run
	reachable := true
	for i := int32(0); int(i) < len(p.ops); i++ {
		o, cell := &p.ops[i], values.get(0)
		switch {
		case o.kind == opLabel:
			if jumps[o.n] > 0 {
				values.forget()
				reachable = true
			}
		case o.dead && o.kind == opEnd:
			values.set(zero, 0)
		case o.dead:
		case o.kind == opEnd:
			sure := entered[len(entered)-1]
			p.ops[o.n].once = reachable && cell == zero
			entered, reachable = entered[:len(entered)-1], !sure || reachable && !p.nonzero(cell)
			if sure && p.ops[o.n].once {
				p.unwrap(o.n)
			}
			p.forgetChanges(&values, o.n)
			values.set(zero, 0)
		case !reachable, cell == zero && (o.kind == opWhile || o.kind == opJump), o.kind == opSet && cell == value{true, int64(o.n)}, o.kind <= opMove && o.n == 0:
			i = p.drop(i)
			if o.kind == opJump && o.dead {
				jumps[o.n]--
			}
		case o.kind == opAdd:
			values.set(cell.plus(int64(o.n)), 0)
		case o.kind == opMove:
			values.at += o.n
		case o.kind == opSet:
			values.set(value{true, int64(o.n)}, 0)
		case o.kind == opRead, o.kind == opUpdate:
			values.set(value{}, 0)
		case o.kind == opStray, o.kind == opOpaque:
			values.forget()
		case o.kind == opJump:
			reachable = !p.nonzero(cell)
			values.set(zero, 0)
		case o.opens() && p.runCounted(&values, i):
			i = o.n
		case o.opens():
			sure := o.kind == opDo || p.nonzero(cell)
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
func (p *tapeProgram) liveJumps() map[int32]int {
	jumps := map[int32]int{}
	for _, o := range p.ops {
		if o.kind == opJump && !o.dead {
			jumps[o.n]++
		}
	}
	return jumps
}

// unwrap marks the ends of a loop dead, unless one of them is fixed.
func (p *tapeProgram) unwrap(loop int32) {
	start, end := &p.ops[loop], &p.ops[p.ops[loop].n]
	if !start.fixed && !end.fixed {
		start.dead, end.dead = true, true
	}
}

func (p *tapeProgram) keepsOwnCell(loop int32) bool {
	e := p.loops[loop]
	return e != nil && !slices.Contains(e.changed, 0)
}

func (p *tapeProgram) forgetChanges(values *cellFacts[value], loop int32) {
	if e := p.loops[loop]; e != nil {
		values.set(value{}, e.changed...)
	} else {
		values.forget()
	}
}

// runCounted applies a linear loop that counts a small known value down.
func (p *tapeProgram) runCounted(values *cellFacts[value], loop int32) bool {
	e, rounds := p.loops[loop], values.get(0).n
	if e == nil || !e.linear || e.step != -1 || rounds < 1 || rounds > 255 {
		return false
	}
	for _, o := range p.ops[loop+1 : p.ops[loop].n] {
		if o.kind == opMove {
			values.at += o.n
		} else {
			values.set(values.get(0).plus(rounds*int64(o.n)), 0)
		}
	}
	return true
}

// dropUnread goes backwards, and drops changes to cells that nothing reads
// before they are overwritten or the program ends:
//
//	,++[-].>+[->+<]  becomes  ,[-].
func (p *tapeProgram) dropUnread() {
	unread := cellFacts[bool]{rest: true}
	last := true // nothing that stays follows
	for i := int32(len(p.ops) - 1); i >= 0; i-- {
		o := &p.ops[i]
		switch o.kind {
		case opAdd, opSet:
			if unread.get(0) {
				p.drop(i)
			} else if o.kind == opSet {
				unread.set(true, 0)
			}
		case opMove:
			unread.at -= o.n
			if last {
				p.drop(i)
			}
		case opStray:
			if !last {
				unread.forget()
			} else {
				p.drop(i)
			}
		case opRead:
			unread.set(true, 0)
		case opPrint:
			unread.set(false, 0)
		case opOpaque, opJump:
			unread.forget()
		case opWhile, opDo:
			p.markReads(&unread, i)
		case opEnd:
			// With an odd step, a cell that wraps is sure to reach 0.
			switch e := p.loops[o.n]; {
			case e == nil || !p.wraps || !e.linear || e.step%2 == 0 || e.fixed,
				slices.ContainsFunc(e.changed, func(c int32) bool { return c != 0 && !unread.get(c) }):
				p.markReads(&unread, o.n)
			case unread.get(0):
				i = o.n
				p.drop(i)
			default:
				i = o.n
				p.reduceToClear(i)
				unread.set(true, 0)
			}
		}
		last = last && (o.dead || o.kind == opLabel)
	}
}

// reduceToClear drops what a linear loop adds to other cells than its own:
//
//	[->+<]  becomes  [-><]
func (p *tapeProgram) reduceToClear(loop int32) {
	at := int32(0)
	for i := loop + 1; i < p.ops[loop].n; i++ {
		if p.ops[i].kind == opMove {
			at += p.ops[i].n
		} else if at != 0 {
			p.drop(i)
		}
	}
}

func (p *tapeProgram) markReads(unread *cellFacts[bool], loop int32) {
	if e := p.loops[loop]; e != nil {
		unread.set(false, e.read...)
	} else {
		unread.forget()
	}
}
