package translate

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/hub"
	"esokit/internal/hub/lower"
	"esokit/internal/limit"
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

func writeAsPL(p *hub.Program, w writeOptions) (*draft, error) {
	low, from, err := lower.To(p, lower.Integers, w.unicode)
	if err != nil {
		return nil, err
	}
	// A program that needs the room starts at cell 0.
	if low.Floored && low.Span.Hi >= asplCells-asplStart {
		low.Body = hub.Shifted(low.Body, -asplStart)
	}
	if !low.Floored || low.Span.Hi >= asplCells {
		pos := int32(-1)
		if n := from.Find(mayGrowTape); n != nil {
			pos = n.Pos
		}
		from.Assume(hub.Condition{Kind: hub.TapeFits, Pos: pos})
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

// mayGrowTape reports whether a node may need ever more tape.
func mayGrowTape(n *hub.Node) bool {
	return n.Kind.IsLoop() && n.Shift() != 0 || n.Kind == hub.Push || n.Kind.OnRing()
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
// cell that is not -1, and takes it off where the paths meet. So the path that
// does not jump adds 1 as well.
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
