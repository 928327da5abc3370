package translate

import (
	"iter"
	"strings"

	"esokit/grammar"
	"esokit/internal/frames"
	"esokit/internal/hub"
	"esokit/internal/limit"
	"esokit/internal/phrase"
)

const (
	asplStart = 500  // the cell at which the pointer starts
	asplCells = 1000 // in the author's interpreter
	// maxPlainRun is the longest run that is no longer than its [k] block.
	maxPlainRun = 7
)

// An asplWriter builds items. A jump's target is the index of an item.
type asplWriter struct {
	items []grammar.AsPLItem
	plain []byte
}

func writeAsPL(p *hub.Program, w wishes) (*draft, error) {
	low, from, err := frames.Lower(p, frames.Integers, w.unicode)
	if err != nil {
		return nil, err
	}
	// A program that needs the room starts at cell 0.
	if low.Floored && low.Span.Hi >= asplCells-asplStart {
		low.Body = hub.Shifted(low.Body, -asplStart)
	}
	if !low.Floored || low.Span.Hi >= asplCells {
		pos := int32(-1)
		if n := from.Find(walksAway); n != nil {
			pos = n.Pos
		}
		from.Assume(hub.Proviso{Condition: hub.TapeFits, Pos: pos})
	}
	var a asplWriter
	if w.heading != "" {
		a.block(&grammar.AsPLBlock{Text: "[# " + w.heading + "]"})
	}
	a.body(low.Body)
	if a.label() > limit.Items {
		return nil, hub.ErrTooLarge
	}
	return &draft{tree: &grammar.AsPLTree{Items: a.items}, from: from}, nil
}

// walksAway reports whether a node may need ever more tape.
func walksAway(n *hub.Node) bool {
	var shift int64
	for _, step := range n.Body {
		if step.Kind == hub.Move {
			shift += step.N
		}
	}
	return n.Kind.IsLoop() && shift != 0 || n.Kind == hub.Push || n.Kind.OnRing()
}

// label ends the plain text, and returns the index of the next item.
func (a *asplWriter) label() int {
	if len(a.plain) > 0 {
		a.items = append(a.items, grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: string(a.plain)}})
		a.plain = a.plain[:0]
	}
	return len(a.items)
}

func (a *asplWriter) block(b *grammar.AsPLBlock) *grammar.AsPLBlock {
	a.label()
	a.items = append(a.items, grammar.AsPLItem{Block: b})
	return b
}

// jump goes to an item if the cell is not 0. A jump forward is aimed later.
func (a *asplWriter) jump(target int) *grammar.AsPLBlock {
	return a.block(&grammar.AsPLBlock{Kind: 'j', Target: target})
}

func (a *asplWriter) put(command byte) { a.plain = append(a.plain, command) }

// run repeats one command for a positive n, and another for a negative one.
func (a *asplWriter) run(n int64, up, down byte) {
	if n < 0 {
		n, up = hub.Abs(n), down
	}
	if n > maxPlainRun {
		a.block(&grammar.AsPLBlock{Kind: 'k', Argument: string(up), Value: n})
		return
	}
	for range n {
		a.put(up)
	}
}

func (a *asplWriter) add(n int64) { a.run(n, '+', '-') }

func (a *asplWriter) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && len(a.items) <= limit.Items; i++ {
		a.node(&nodes[i])
	}
}

func (a *asplWriter) node(n *hub.Node) {
	switch n.Kind {
	case hub.Move:
		a.run(n.N, '>', '<')
	case hub.Add:
		if n.Wraps {
			a.wrap(n.N)
		} else {
			a.add(n.N)
		}
	case hub.Set:
		a.set(n.N, n.In)
	case hub.ReadByte, hub.ReadChar:
		a.put('s')
	case hub.ReadNumber:
		a.put('i')
	case hub.WriteByte, hub.WriteChar:
		a.put('c')
	case hub.WriteNumber:
		a.put('p')
	default:
		a.control(n.Kind, n.In, func() { a.body(n.Body) })
	}
}

func (a *asplWriter) set(n int64, in hub.Range) {
	delta := hub.Only(n).Plus(hub.Only(-in.Lo))
	known := in.Exact() && delta.Exact()
	switch visible := ' ' <= n && n <= '~' && !strings.ContainsRune(",[]", rune(n)); {
	case known && hub.Abs(delta.Lo) <= int64(len("[o,x]")) && hub.Abs(delta.Lo) <= hub.Abs(n)+1:
		a.add(delta.Lo)
	case visible:
		a.block(&grammar.AsPLBlock{Kind: 'o', Value: n})
	case known && hub.Abs(delta.Lo) <= hub.Abs(n):
		a.add(delta.Lo)
	default:
		a.put('r')
		a.add(n)
	}
}

// wrap adds modulo 256. Going down, it adds 256 to a 0 before each step. Going
// up, it first takes 256 off, so that a cell that is full shows as 0.
func (a *asplWriter) wrap(n int64) {
	if n < 0 {
		for range -n {
			a.control(hub.IfZero, hub.Any, func() { a.add(256) })
			a.add(-1)
		}
		return
	}
	a.add(-256)
	for range n {
		a.stepUp()
	}
	a.add(256)
}

func (a *asplWriter) stepUp() {
	a.add(1)
	a.control(hub.IfZero, hub.Any, func() { a.add(-256) })
}

// control builds blocks from the one jump. To jump for certain it adds 1 to a
// cell that is known not to be -1, and takes it off where the paths meet.
func (a *asplWriter) control(kind hub.Kind, in hub.Range, body func()) {
	switch {
	case kind == hub.IfZero: // [j,E] body E:
		skip := a.jump(0)
		body()
		skip.Target = a.label()
	case kind == hub.DoWhile || kind == hub.While && !in.Has(0): // B: body [j,B]
		start := a.label()
		body()
		a.jump(start)
	case kind == hub.While && !in.Has(-1): // +[j,T] B: body + T: -[j,B]
		a.add(1)
		enter := a.jump(0)
		start := a.label()
		body()
		a.add(1)
		enter.Target = a.label()
		a.add(-1)
		a.jump(start)
	default: // [j,B]+[j,E] B: body [j,B] + E: -
		enter := a.jump(0)
		a.add(1)
		skip := a.jump(0)
		enter.Target = a.label()
		if body(); kind == hub.While {
			a.jump(enter.Target)
		}
		a.add(1)
		skip.Target = a.label()
		a.add(-1)
	}
}

// The tokens of AsPL that are no plain command. A jump is a token where it
// stands and another where it lands.
const (
	asplRepeated    = 0x80 // added to the command
	asplJumpForward = 'J'
	asplJumpBack    = 'j'
	asplLandForward = 'L'
	asplLandBack    = 'B'
)

func asplTokens(items []grammar.AsPLItem) (tokens []phrase.Token) {
	landings := map[int][2]int64{}
	for i, item := range items {
		if b := item.Block; b != nil && b.Kind == 'j' {
			count := landings[b.Target]
			if b.Target > i {
				count[0]++
			} else {
				count[1]++
			}
			landings[b.Target] = count
		}
	}
	put := func(op byte, n int64, offset int) {
		if n > 0 {
			tokens = phrase.Append(tokens, phrase.Token{Op: op, N: n, Pos: int32(offset)})
		}
	}
	for i, item := range items {
		put(asplLandForward, landings[i][0], item.Offset())
		put(asplLandBack, landings[i][1], item.Offset())
		switch b := item.Block; {
		case b == nil:
			for k, c := range []byte(item.Plain.Text) {
				if grammar.IsAsPLCommand(c) {
					put(c, 1, item.Offset()+k)
				}
			}
		case b.Kind == 'j' && b.Target > i:
			put(asplJumpForward, 1, b.Offset)
		case b.Kind == 'j':
			put(asplJumpBack, 1, b.Offset)
		case b.Kind == 'k' && len(b.Argument) == 1:
			put(asplRepeated+b.Argument[0], b.Value, b.Offset)
		case b.Kind != 0:
			put(b.Kind, b.Value, b.Offset)
		}
	}
	put(asplLandForward, landings[len(items)][0], 0)
	return tokens
}

func asplPhrases() *phrase.Book {
	book := &phrase.Book{Hole: 's'}
	spell := func(template func(*asplWriter)) []phrase.Token {
		var a asplWriter
		template(&a)
		a.label()
		return asplTokens(a.items)
	}
	sample := func(n hub.Node, meaning phrase.Meaning) {
		book.Add(spell(func(a *asplWriter) { a.node(&n) }), 0, meaning)
	}
	for _, kind := range [...]hub.Kind{hub.Set, hub.ReadChar, hub.ReadNumber, hub.WriteChar, hub.WriteNumber} {
		sample(hub.Op(kind, 0), phrase.Means(hub.Op(kind, 0)))
	}
	sample(hub.Op(hub.Set, phrase.X), phrase.Scales(hub.Set, 1))
	for _, unit := range [...]int64{1, -1} {
		for _, kind := range [...]hub.Kind{hub.Move, hub.Add} {
			sample(hub.Op(kind, unit), phrase.Means(hub.Op(kind, unit)))
			sample(hub.Op(kind, unit*phrase.X), phrase.Scales(kind, unit))
		}
		wrapped := hub.Node{Kind: hub.Add, N: unit, Wraps: true}
		sample(wrapped, phrase.Means(wrapped))
	}
	book.Add(spell((*asplWriter).stepUp), 0, phrase.Means(hub.Node{Kind: hub.Add, N: 1, Wraps: true}))
	for kind := hub.While; kind.IsBlock(); kind++ {
		for _, in := range [...]hub.Range{hub.Any, hub.Naturals} {
			book.AddBlock(spell(func(a *asplWriter) { a.control(kind, in, func() { a.put('s') }) }), 0, phrase.Encloses(kind))
		}
	}
	return book
}

// guessAsPL takes a program for one of bytes first if it wraps them, and else
// for one of integers, which needs no proviso.
func guessAsPL(j *job, _ *hub.Program) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		if j.Dialect.LineIO || len(j.file.Text) > maxLiftedText {
			return
		}
		tokens := asplTokens(j.file.Tree.(*grammar.AsPLTree).Items)
		low, ok := asplPhrases().Read(tokens, 0)
		if !ok {
			return
		}
		placed := [...]*hub.Program{{Body: low}, {Body: hub.Shifted(low, asplStart), Floored: true}}
		for _, p := range placed {
			for q := range unframe(p.Body, frames.Integers, p.Floored) {
				if !yield(q) {
					return
				}
			}
		}
		wraps := placed[0].Find(func(n *hub.Node) bool { return n.Wraps }) != nil
		if !wraps && !yield(placed[1]) || placed[0].First(hub.ReadNumber, hub.WriteNumber) != nil {
			return
		}
		_ = yield(recast(placed[0], hub.Byte, hub.OfBytes)) && yield(recast(placed[1], hub.Byte, hub.OfBytes))
	}
}
