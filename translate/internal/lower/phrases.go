package lower

import (
	"iter"
	"sync"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lift"
)

// maxLiftedStacks bounds the search for a layout.
const maxLiftedStacks = 8

// Guesses yields the bodies from which [To] may have made low, each with the
// model of its word, or [hub.Integer] if that does not wrap. They read and
// write characters, whatever the machine does.
func Guesses(low []hub.Node, m Machine) iter.Seq2[[]hub.Node, hub.Model] {
	return func(yield func([]hub.Node, hub.Model) bool) {
		// About half of the nodes are moves, which take no token, and few take more than two.
		size := 0
		for range hub.All(low) {
			size++
		}
		tokens, _ := tokenize(make([]lift.Token, 0, size), low, 0)
		for _, l := range layouts(m, walks(low)) {
			book := phrasebookOf(l)
			body, ok := book.Read(tokens, int64(book.origin))
			if ok && l.stacks > 0 {
				body = hub.RestoreLen(body)
			}
			if ok && !yield(body, l.model()) {
				return
			}
		}
	}
}

// walks returns the distances by which loops in body walk along the tape.
func walks(body []hub.Node) map[int64]bool {
	found := map[int64]bool{}
	for n := range hub.All(body) {
		if n.Kind == hub.While && len(n.Body) == 1 && n.Body[0].Kind == hub.Move {
			found[hub.Abs(n.Body[0].N)] = true
		}
	}
	return found
}

// layouts lists what To may choose for a machine, but for the layouts whose
// templates walk by a distance that the code never does.
func layouts(m Machine, walks map[int64]bool) []layout {
	var words []layout
	for _, limbs := range [...]int{1, 2, 4, 8} {
		words = append(words, layout{machine: m, limbs: limbs})
	}
	for _, digits := range decimalSizes {
		if m != Integers {
			words = append(words, layout{machine: m, digits: digits}, layout{machine: m, digits: digits, longAdds: true})
		}
	}
	var all []layout
	for _, l := range words {
		for _, l.codec = range [...]bool{false, true} {
			if l.codec && m != Bytes {
				continue
			}
			for _, l.edge = range [...]bool{true, false} {
				if newFrame(l).stride > 1 {
					all = append(all, l)
				}
			}
			for l.stacks = 1; l.stacks <= maxLiftedStacks && l.limbs > 0 && m != Counters; l.stacks++ {
				for _, l.stackForm = range [...]stackForm{plainRows, markedRows} {
					if walks[int64(l.row())] && (l.limbs == 1 || l.stackForm == markedRows) {
						all = append(all, l)
					}
				}
			}
			l.stacks = 0
		}
	}
	if m == Bytes {
		all = append(all, layout{limbs: 1, omit: 1}, layout{limbs: 1, stacks: 1, stackForm: sliding},
			layout{limbs: 2, anyCell: true}, layout{limbs: 4, anyCell: true})
	}
	for _, s := range [...]shape{line, circle} {
		if l := (layout{machine: m, limbs: 1, ring: s}); walks[int64(newFrame(l).stride)] {
			all = append(all, l)
		}
	}
	return all
}

// The operations of tokens that are not just a node's kind.
const (
	subtractOp byte = 0x80 + iota
	endOp
	holeOp = byte(hub.Dump)
)

// tokenize appends body's tokens, and returns the gap that follows them.
func tokenize(tokens []lift.Token, body []hub.Node, gap int64) ([]lift.Token, int64) {
	put := func(n *hub.Node, op byte, count int64) {
		tokens, gap = lift.Append(tokens, lift.Token{Op: op, Pos: n.Pos, Gap: gap, N: count}), 0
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

func (b *phrasebook) spell(template func()) (tokens []lift.Token, tail int64) {
	b.nodes, b.at = nil, 0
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
		b.addBlocks() // first, because a DoWhile starts as a loop of one round would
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
	for _, measured := range [...]bool{false, true} {
		template := func(kind hub.Kind, keep bool) func() {
			return func() { b.onStack(kind, n, hub.Only(0), measured, keep) }
		}
		for _, kind := range [...]hub.Kind{hub.Push, hub.Pop, hub.Equals, hub.NonEmpty, hub.Drop} {
			b.addOp(template(kind, true), kind, n)
		}
		b.add(template(hub.Push, false), lift.Means(hub.Op(hub.Push, n), hub.Op(hub.Set, 0)))
		if b.stackForm == markedRows {
			b.addOp(template(hub.Len, true), hub.Len, n)
		}
	}
	if b.stackForm == sliding {
		b.Stride = 0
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
	r := &b.tracks
	b.add(r.lay, lift.Means())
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
	b.addOp(func() { r.dump(period{}) }, hub.Dump, 1)
	b.addOp(r.stash, hub.Stash, 0)
	periodic := func(kind hub.Kind) lift.Meaning {
		return func(x, y int64, _ []hub.Node) []hub.Node { return []hub.Node{hub.Op(kind, period{x, y}.bytes())} }
	}
	b.add(func() { r.unstash(period{lift.X, lift.Y}, 0) }, periodic(hub.Unstash))
	b.add(func() { r.dump(period{lift.X, lift.Y}) }, periodic(hub.Dump))
	b.Stride = 0
}
