package lower

import (
	"cmp"

	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// A cell is named by its distance from the builder's origin, which is where
// the current frame's word starts.
type cell int64

// A builder writes hub code as steps on named cells, and works out the moves.
//
// Unless a step says otherwise, no cell goes below 0 or above 255, so the code
// needs no wrapping. Scratch cells are 0 between steps.
type builder struct {
	nodes  []hub.Node
	bodies hub.Bodies
	at     cell // where the pointer is
	// pos and routine are the position and the kind of the node being lowered.
	pos     int32
	routine hub.Kind
	// moved is the program's last Move, if no code has been written for it yet. A Move
	// only slides the origin. The next goTo moves the pointer, and gets the Move's Pos.
	moved *hub.Node
	count int // of the nodes so far
	loops int // how many of the program's loops are open

	// tests says that the machine has If, IfZero and DoWhile. If not, they are built
	// on two scratch cells, the temporary t and the flag f, which are 0 again while a
	// body runs. A frame that lacks one of the two has 0 for its name.
	tests bool
	t, f  cell
}

func (b *builder) full() bool { return b.count > limit.Operations }

func (b *builder) goTo(c cell) {
	if c != b.at {
		move := hub.Node{Kind: hub.Move, N: int64(c - b.at), In: hub.Any, Pos: b.pos, Routine: b.routine}
		if b.moved != nil {
			move.Pos, move.Routine = b.moved.Pos, 0
		}
		b.nodes = append(b.nodes, move)
		b.at = c
		b.count++
	}
	b.moved = nil
}

// emit appends a node that acts on c.
func (b *builder) emit(c cell, n hub.Node) {
	b.goTo(c)
	n.Pos = b.pos
	n.Routine = cmp.Or(n.Routine, b.routine)
	b.nodes = append(b.nodes, n)
	b.count++
}

// slide moves the origin. In a loop's body it makes the loop a walk along the
// tape, after which names are relative to where the walk stopped.
func (b *builder) slide(by cell) { b.at -= by }

// block appends a block that tests c. In is the range of c before the block.
func (b *builder) block(kind hub.Kind, c cell, in hub.Range, body func()) {
	b.goTo(c)
	outer := b.nodes
	pos, routine := b.pos, b.routine
	b.nodes = b.bodies.Start()
	body()
	b.goTo(c)
	n := hub.Node{Kind: kind, In: in, Body: b.bodies.Finish(b.nodes)}
	b.nodes = outer
	b.pos, b.routine = pos, routine
	b.emit(c, n)
}

func (b *builder) while(c cell, body func()) { b.block(hub.While, c, hub.Naturals, body) }

// walk slides the origin until c is 0.
func (b *builder) walk(c, by cell) { b.while(c, func() { b.slide(by) }) }

// addPlain adds n with a single node.
func (b *builder) addPlain(c cell, n int64) {
	if n != 0 {
		b.emit(c, hub.Op(hub.Add, n))
	}
}

func (b *builder) inc(c cell) { b.addPlain(c, 1) }
func (b *builder) dec(c cell) { b.addPlain(c, -1) }

// wrap adds 1 or -1 modulo 256.
func (b *builder) wrap(c cell, n int64) {
	b.emit(c, hub.Node{Kind: hub.Add, N: n, In: hub.Any, Wraps: true})
}

// add adds n, by multiplication where that is shorter. It never multiplies for a
// machine with tests, whose writer has shorter ways to spell a large Add.
func (b *builder) add(c cell, n int64) {
	if b.addCost(c, n) < hub.Abs(n) {
		times, each, rest := hub.Factor(n)
		b.repeat(b.t, times, func() { b.addPlain(c, each) })
		n = rest
	}
	b.addPlain(c, n)
}

// addCost returns the length of an add in Brainfuck.
func (b *builder) addCost(c cell, n int64) int64 {
	if b.tests || b.t == 0 {
		return hub.Abs(n)
	}
	times, each, rest := hub.Factor(n)
	moves := 4 * hub.Abs(int64(c-b.t)) // to t and back, both outside the loop and inside
	return min(hub.Abs(n), times+hub.Abs(each)+hub.Abs(rest)+moves+int64(len("[-]")))
}

func (b *builder) clear(cells ...cell) {
	for _, c := range cells {
		b.emit(c, hub.Op(hub.Set, 0))
	}
}

func (b *builder) set(c cell, n int64) {
	b.clear(c)
	b.add(c, n)
}

// countDown runs body as many times as c says, and leaves c at 0.
func (b *builder) countDown(c cell, body func()) {
	b.while(c, func() {
		b.dec(c)
		body()
	})
}

// repeat runs body n times, counting in a scratch cell.
func (b *builder) repeat(counter cell, n int64, body func()) {
	b.addPlain(counter, n)
	b.countDown(counter, body)
}

// transfer adds from to each of the others, and leaves it 0.
func (b *builder) transfer(from cell, to ...cell) {
	b.countDown(from, func() {
		for _, c := range to {
			b.inc(c)
		}
	})
}

// copy adds from to another cell.
func (b *builder) copy(from, to cell) {
	b.transfer(from, to, b.t)
	b.transfer(b.t, from)
}

// transferOrCopy adds from to another cell, and leaves it 0 unless told to keep it.
func (b *builder) transferOrCopy(from, to cell, keep bool) {
	if keep {
		b.copy(from, to)
	} else {
		b.transfer(from, to)
	}
}

// whileFlag loops while a flag, which is 0 or 1, is set. It clears the flag before
// each run of body, so body runs just once unless it sets the flag again.
func (b *builder) whileFlag(flag cell, body func()) {
	b.while(flag, func() {
		if b.tests {
			b.clear(flag)
		} else {
			b.dec(flag)
		}
		body()
	})
}

// fork runs one of two steps, by whether c is 0, in a time that does not depend
// on c. The two cells before c must be 0 and 1, and either step must clear the 1.
// The first step leaves the pointer one cell short, so it misses the second.
//
//	| 0 | 1 | c |      [ nonzero <]<[ zero <]
func (b *builder) fork(c cell, nonzero, zero func()) {
	b.while(c, func() {
		nonzero()
		b.slide(-1)
	})
	b.while(c-1, func() {
		zero()
		b.slide(-1)
	})
	b.slide(1)
}

// either is a fork that sets and clears the 1 itself. The two cells before c must
// be 0, and are 0 again while a step runs.
func (b *builder) either(c cell, nonzero, zero func()) {
	b.inc(c - 1)
	b.fork(c, func() {
		b.dec(c - 1)
		nonzero()
	}, func() {
		b.dec(c - 1)
		zero()
	})
}

func nothing() {}

// besideTests reports whether f and t are the two cells before c.
func (b *builder) besideTests(c cell) bool { return b.t == c-1 && b.f == c-2 }

func (b *builder) ifNonzero(c cell, body func()) {
	if b.tests {
		b.block(hub.If, c, hub.Naturals, body)
		return
	}
	if b.besideTests(c) {
		b.either(c, body, nothing)
		return
	}
	b.transfer(c, b.t)
	b.while(b.t, func() {
		b.transfer(b.t, c)
		body()
	})
}

func (b *builder) ifZero(c cell, body func()) {
	if b.tests {
		b.block(hub.IfZero, c, hub.Naturals, body)
		return
	}
	if b.besideTests(c) {
		b.either(c, nothing, body)
		return
	}
	b.inc(b.f)
	b.ifNonzero(c, func() { b.dec(b.f) })
	b.whileFlag(b.f, body)
}

// subtractOrZero takes n from c, but stops at 0.
func (b *builder) subtractOrZero(c cell, n int64, counter cell) {
	b.add(counter, n)
	b.countDown(counter, func() { b.ifNonzero(c, func() { b.dec(c) }) })
}

// print writes one byte through a scratch cell.
func (b *builder) print(char byte, through cell, write hub.Kind) {
	b.add(through, int64(char))
	b.emit(through, hub.Op(write, 0))
	b.clear(through)
}
