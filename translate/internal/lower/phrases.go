package lower

import (
	"sync"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lift"
)

// A token's operation is its node's kind, or one of these. No lowered program has a
// WriteRing, so that is free to stand for the body in a sample of a block.
const (
	subtractOp byte = 0x80 + iota
	endOp
	holeOp = byte(hub.WriteRing)
)

// tokenize appends body's tokens, and returns the gap that follows them. A byte and a
// character get the same token, and a Set is one for clearing and one for adding.
func tokenize(tokens []lift.Token, body []hub.Node, gap int64) ([]lift.Token, int64) {
	put := func(n *hub.Node, op byte, count int64) {
		tokens = lift.Append(tokens, lift.Token{Op: op, Pos: n.Pos, Gap: gap, N: count})
		gap = 0
	}
	for i := range body {
		n := &body[i]
		switch kind := n.Kind; {
		case kind == hub.Move:
			gap += n.N
			continue
		case kind == hub.ReadByte:
			put(n, byte(hub.ReadChar), 1)
		case kind == hub.WriteByte:
			put(n, byte(hub.WriteChar), 1)
		case kind != hub.Add:
			put(n, byte(kind), 1)
		}
		switch arithmetic := n.Kind == hub.Add || n.Kind == hub.Set; {
		case arithmetic && n.N > 0:
			put(n, byte(hub.Add), n.N)
		case arithmetic && n.N < 0:
			put(n, subtractOp, -n.N)
		case n.Kind.IsBlock():
			tokens, gap = tokenize(tokens, n.Body, gap)
			put(n, endOp, 1)
		}
	}
	return tokens, gap
}

// A phrasebook collects a frame's templates.
type phrasebook struct {
	lift.Book
	*frame
}

// spell runs a template from the origin and back, and returns its tokens.
func (b *phrasebook) spell(template func()) (tokens []lift.Token, tail int64) {
	b.nodes = nil
	b.at = 0
	template()
	b.goTo(0)
	return tokenize(nil, b.nodes, 0)
}

func (b *phrasebook) add(template func(), meaning lift.Meaning) {
	tokens, tail := b.spell(template)
	b.Add(tokens, tail, meaning)
}

func (b *phrasebook) addOp(template func(), kind hub.Kind, n int64) {
	b.add(template, lift.Means(hub.Op(kind, n)))
}

func (b *phrasebook) addBlock(template func(body func()), meaning lift.Meaning) {
	tokens, tail := b.spell(func() { template(func() { b.emit(0, hub.Op(hub.Kind(holeOp), 0)) }) })
	b.AddBlock(tokens, tail, meaning)
}

// phrasebooks holds the book of each layout that has been tried. Spelling one takes
// longer than translating a small program.
var phrasebooks = struct {
	sync.Mutex
	of map[layout]*phrasebook
}{of: map[layout]*phrasebook{}}

// phrasebookOf returns a book that must not be changed.
func phrasebookOf(l layout) *phrasebook {
	phrasebooks.Lock()
	defer phrasebooks.Unlock()
	if phrasebooks.of[l] == nil {
		phrasebooks.of[l] = newFrame(l).phrasebook()
	}
	return phrasebooks.of[l]
}

func (f *frame) phrasebook() *phrasebook {
	b := &phrasebook{lift.Book{Stride: int64(f.stride), Hole: holeOp}, f}
	f.phrases(b)
	if f.ring == noRing {
		b.addBlocks() // first, so that they win a tie: a DoWhile starts just as a repeat of 1 does
	}
	for _, counter := range append([]cell{f.t}, f.scratch...) {
		if counter != 0 {
			b.addBlock(func(body func()) { f.repeat(counter, lift.X, body) }, lift.Multiplies)
		}
	}
	b.addConsole()
	if f.ring != noRing {
		b.addRing()
		return b
	}
	if f.canLoopMove() {
		for _, direction := range [...]int64{1, -1} {
			b.add(func() { f.loopMove(lift.X, direction) }, lift.Scales(hub.Move, direction*framesPerRound))
		}
	}
	if f.edge {
		b.add(f.markEdge, lift.Means())
		b.addOp(f.left, hub.Left, 1)
	}
	for n := range int64(f.stacks) {
		b.addStack(n)
	}
	return b
}

func (b *phrasebook) addStack(n int64) {
	const keepRegister, clearRegister = true, false
	for _, keepsLength := range [...]bool{false, true} {
		template := func(kind hub.Kind, keep bool) func() {
			return func() { b.onStack(kind, n, hub.Only(0), keepsLength, keep) }
		}
		for _, kind := range [...]hub.Kind{hub.Push, hub.Pop, hub.Equals, hub.NonEmpty, hub.Drop} {
			b.addOp(template(kind, keepRegister), kind, n)
		}
		b.add(template(hub.Push, clearRegister), lift.Means(hub.Op(hub.Push, n), hub.Op(hub.Set, 0)))
		if b.stackForm == markedRows {
			b.addOp(template(hub.Len, keepRegister), hub.Len, n)
		}
	}
	if b.stackForm == sliding {
		b.Stride = 0 // the program has no Move
	}
}

func (b *phrasebook) addBlocks() {
	for _, kind := range [...]hub.Kind{hub.While, hub.DoWhile, hub.If, hub.IfZero} {
		for _, in := range [...]hub.Range{hub.Any, hub.Byte.Values()} {
			if b.omit == 0 || kind == hub.While || kind == hub.If {
				b.addBlock(func(body func()) { b.control(kind, in, body) }, lift.Encloses(kind))
			}
		}
	}
}

func (b *phrasebook) addConsole() {
	b.addOp(func() { b.read(0) }, hub.ReadChar, 0)
	b.addOp(func() { b.write(0) }, hub.WriteChar, 0)
	if b.limbs != 1 {
		b.addOp(b.readCounted, hub.ReadChar, 0)
	}
	if b.limbs > 1 {
		b.addOp(b.writeCounted, hub.WriteChar, 0)
	}
	if b.codec {
		b.addOp(b.readDecoded, hub.ReadChar, 0)
		b.addOp(b.writeEncoded, hub.WriteChar, 0)
		// The bytes of a known character; see [frame.writeKnown].
		for i, meaning := range [...]lift.Meaning{lift.Means(hub.Op(hub.WriteChar, 0)), lift.Means()} {
			b.add(func() { b.addPlain(b.scratch[i], lift.X) }, lift.Means())
			b.add(func() { b.print(0, b.scratch[i], hub.WriteByte) }, meaning)
		}
	}
	for _, kind := range [...]hub.Kind{hub.ReadNumber, hub.WriteNumber} {
		if b.machine == Integers {
			b.addOp(func() { b.emit(0, hub.Op(kind, 0)) }, kind, 0)
		}
	}
}

func (b *phrasebook) addRing() {
	r := &b.ringFrame
	b.add(r.layRail, lift.Means())
	b.add(r.keepInput, lift.Means())
	for _, direction := range [...]cell{1, -1} {
		unit := int64(direction)
		b.addOp(func() { r.step(direction) }, hub.Turn, unit)
		b.add(func() { r.steps(lift.X, direction) }, lift.Scales(hub.Turn, unit))
		b.add(func() { r.laps(lift.X, direction) }, lift.Scales(hub.Turn, unit*lap))
	}
	b.addOp(func() { r.toEnd(-1) }, hub.Rewind, 0)
	b.addOp(r.wipe, hub.Wipe, 0)
	b.addOp(r.stream, hub.Paste, 0)
	for _, lag := range [...]int64{0, lift.X} {
		b.addOp(func() { r.paste(lag) }, hub.Paste, 0)
		b.addOp(func() { r.unstash(period{}, lag) }, hub.Unstash, 1)
	}
	b.addOp(func() { r.writeRing(period{}) }, hub.WriteRing, 1)
	b.addOp(r.stash, hub.Stash, 0)
	periodic := func(kind hub.Kind) lift.Meaning {
		return func(x, y int64, _ []hub.Node) []hub.Node { return []hub.Node{hub.Op(kind, period{x, y}.bytes())} }
	}
	b.add(func() { r.unstash(period{lift.X, lift.Y}, 0) }, periodic(hub.Unstash))
	b.add(func() { r.writeRing(period{lift.X, lift.Y}) }, periodic(hub.WriteRing))
	b.Stride = 0 // the program has no Move
}
