package aspl

import (
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

const (
	asplStart = 500  // the cell at which the pointer starts
	asplCells = 1000 // in the author's interpreter
	// maxPlainRun is the longest run that is no longer than its [k] block.
	maxPlainRun = 7
	// maxInlinings bounds how often a program is analysed again after inlineBlocks.
	maxInlinings = 3
)

// An asplWriter builds items. A jump's target is the index of an item.
type asplWriter struct {
	items []grammar.AsPLItem
	plain []byte
	// pending is a Move or an Add that the next one of its kind may still join.
	pending hub.Node
	// bytes says that the hub's cells are bytes, each in one cell of the tape.
	// Some templates are for such programs alone.
	bytes bool
	// shifted says that the program starts at cell 0.
	shifted bool
	choices map[*hub.Node]asplChoice

	marker *lang.Marker
	// commands counts those written. The marks from placed on wait for the next.
	commands, placed int
}

func writeAsPL(p *hub.Program, w lang.WriteOptions) (*lang.Draft, error) {
	low, from, err := lower.To(p, lower.Integers, w.Unicode)
	if err != nil {
		return nil, err
	}
	a := asplWriter{marker: w.Marker}
	// A needless loop leaves no trace in AsPL. To be read back, the
	// program must be what analysis makes of it without that loop.
	for round := 0; ; round++ {
		a.bytes = from.Model == hub.Byte && hub.Equal(low.Body, from.Body)
		if !a.bytes || round == maxInlinings || from.Find(isNeedless) == nil {
			break
		}
		from.Body = inlineBlocks(nil, from.Body)
		low, from, err = lower.To(from, lower.Integers, w.Unicode)
		if err != nil {
			return nil, err
		}
	}
	if a.bytes {
		low.Body = hub.Rewrite(from.Body, func(n hub.Node) hub.Node { return n })
		wrapLate(low.Body)
		// Cells past the program's own may count, if they cannot make it outgrow the tape.
		spare := !low.Floored || low.Span.Hi+maxCounterDistance < asplCells-asplStart || low.Span.Hi >= asplCells
		low.Body = rollAdds(low.Body, &place{spare: spare})
	}
	// A program that needs the room starts at cell 0.
	a.shifted = low.Floored && low.Span.Hi >= asplCells-asplStart
	if a.shifted {
		low.Body = hub.Shifted(low.Body, -asplStart)
	}
	if !low.Floored || low.Span.Hi >= asplCells {
		pos := int32(-1)
		if n := from.Find(hub.MayGrowTape); n != nil {
			pos = n.Pos
		}
		from.Assume(hub.Condition{Kind: hub.TapeFits, Pos: pos})
	}
	if a.bytes {
		a.choices = planBiases(low.Body, a.shifted)
	}
	a.body(low.Body)
	if a.label() > limit.Items {
		return nil, hub.ErrTooLarge
	}
	a.placeMarks()
	return &lang.Draft{Tree: &grammar.AsPLTree{Items: a.items}, From: from}, nil
}

// label ends the plain text, and returns the index of the next item.
func (a *asplWriter) label() int {
	a.flush()
	a.endPlain()
	return len(a.items)
}

func (a *asplWriter) endPlain() {
	if len(a.plain) > 0 {
		a.items = append(lang.WithRoom(a.items), grammar.AsPLItem{Plain: &grammar.AsPLPlain{Text: string(a.plain)}})
		a.plain = a.plain[:0]
	}
}

func (a *asplWriter) block(b *grammar.AsPLBlock) *grammar.AsPLBlock {
	a.flush()
	a.placeMarks()
	a.appendBlock(b)
	return b
}

func (a *asplWriter) appendBlock(b *grammar.AsPLBlock) {
	a.endPlain()
	a.items, a.commands = append(lang.WithRoom(a.items), grammar.AsPLItem{Block: b}), a.commands+1
}

// placeMarks puts the waiting marks at the next command, or at the pending run.
func (a *asplWriter) placeMarks() {
	for ; a.marker != nil && a.placed < len(a.marker.Marks); a.placed++ {
		a.marker.Marks[a.placed].At = int32(a.commands)
	}
}

// jump goes to an item if the cell is not 0. A jump forward is aimed later.
func (a *asplWriter) jump(target int) *grammar.AsPLBlock {
	return a.block(&grammar.AsPLBlock{Kind: 'j', Target: target})
}

func (a *asplWriter) put(command byte) {
	a.flush()
	a.placeMarks()
	a.plain, a.commands = append(a.plain, command), a.commands+1
}

func (a *asplWriter) add(n int64)  { a.join(hub.Add, n) }
func (a *asplWriter) move(n int64) { a.join(hub.Move, n) }

// join adds to the pending run, so that no "+" is written next to a "-".
func (a *asplWriter) join(kind hub.Kind, n int64) {
	if n == 0 {
		return
	}
	if a.pending.Kind != kind || !hub.Only(a.pending.N).Plus(hub.Only(n)).Exact() {
		a.flush()
	}
	// The end of a block does not claim the body's last run.
	if a.pending.N == 0 || !a.marker.AtEnd() {
		a.placeMarks()
	}
	a.pending.Kind = kind
	a.pending.N += n
}

// flush writes the pending run.
func (a *asplWriter) flush() {
	command, n := asplRun(a.pending.Kind, a.pending.N)
	a.pending.N = 0
	if n > maxPlainRun {
		a.appendBlock(&grammar.AsPLBlock{Kind: 'k', Argument: command, Value: n})
		return
	}
	a.commands += int(n)
	for range n {
		a.plain = append(a.plain, command...)
	}
}

// asplRun returns the command for a Move or an Add, and how often it is repeated.
func asplRun(kind hub.Kind, n int64) (command string, count int64) {
	commands := "+-"
	if kind == hub.Move {
		commands = "><"
	}
	if n < 0 {
		return commands[1:], hub.Abs(n)
	}
	return commands[:1], n
}

func (a *asplWriter) body(nodes []hub.Node) {
	block := a.marker.Block()
	for i := 0; i < len(nodes) && len(a.items) <= limit.Items; i += a.node(nodes[i:]) {
		// Where two phrases of a lowering meet, each must stay whole to be read back.
		if i > 0 && opposed(nodes[i-1], nodes[i]) {
			a.flush()
		}
		a.marker.Start(a.commands, &nodes[i])
	}
	a.marker.End(a.commands, block)
}

// opposed reports whether two nodes are of one kind, and go opposite ways.
func opposed(m, n hub.Node) bool { return m.Kind == n.Kind && (m.N < 0) != (n.N < 0) }

// node writes the first node, or the first two if one template serves for both,
// and returns how many it wrote.
func (a *asplWriter) node(nodes []hub.Node) (written int) {
	switch n := &nodes[0]; n.Kind {
	case hub.Move:
		a.move(n.N)
	case hub.Add:
		switch {
		case !n.Wraps:
			a.add(n.N)
		case len(nodes) > 1 && a.fuses(n, &nodes[1]):
			a.wrapAndTest(n, &nodes[1])
			return 2
		default:
			a.wrap(n)
		}
	case hub.Set:
		if len(nodes) > 1 && a.repeats(&nodes[1], n.N) {
			a.set(0, n.In) // the [k] block holds the count
			a.repeat(&nodes[1], n.N)
			return 2
		}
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
		a.control(n)
	}
	return 1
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

// control picks the template for a block.
func (a *asplWriter) control(n *hub.Node) {
	body := func() { a.body(n.Body) }
	switch {
	case n.Kind == hub.While && a.bytes:
		a.byteLoop(n)
	case n.Kind == hub.IfZero:
		a.ifZero(body)
	case n.Kind == hub.If:
		a.ifNonzero(body)
	case n.Kind == hub.DoWhile:
		a.doWhile(body)
	default:
		a.while(n.In, body)
	}
}

// runsOnce reports whether a node is a While whose body leaves its cell 0.
func runsOnce(n *hub.Node) bool {
	if n.Kind != hub.While || len(n.Body) == 0 {
		return false
	}
	return n.Once || leavesZero(&n.Body[len(n.Body)-1], 0)
}

// isNeedless reports whether a loop does just what its body does.
func isNeedless(n *hub.Node) bool {
	return runsOnce(n) && (!n.In.Has(0) || len(n.Body) == 1 && n.Body[0].Kind == hub.While)
}

// inlineBlocks appends nodes, with its body in place of each needless loop.
//
// What analysis found in that body was found behind the loop's test. So where a
// loop holds only another, and the outer test goes, the inner one must do its work:
//
//	While{While{b}, in [1,9]}, in [0,9]   =>   While{b}, in [0,9]
func inlineBlocks(out, nodes []hub.Node) []hub.Node {
	for _, n := range nodes {
		if isNeedless(&n) {
			n.Body[0].In = n.In
			out = inlineBlocks(out, n.Body)
		} else {
			n.Body = inlineBlocks(slices.Grow([]hub.Node(nil), len(n.Body)), n.Body)
			out = append(out, n)
		}
	}
	return out
}

// The blocks below are built from the one jump. To jump for certain they add 1
// to a cell that is not -1, and take it off where the paths meet. So the path
// that does not jump adds 1 as well.

// ifZero writes
//
//	[j,E] body E:
func (a *asplWriter) ifZero(body func()) {
	skip := a.jump(0)
	body()
	skip.Target = a.label()
}

// ifOne tests a cell that is 0 or 1 with one jump.
//
//	-[j,E]+ body - E: +
func (a *asplWriter) ifOne(body func()) {
	a.add(-1)
	a.ifZero(func() {
		a.add(1)
		body()
		a.add(-1)
	})
	a.add(1)
}

// ifNonzero writes
//
//	[j,B]+[j,E] B: body + E: -
func (a *asplWriter) ifNonzero(body func()) {
	enter := a.jump(0)
	a.add(1)
	skip := a.jump(0)
	enter.Target = a.label()
	body()
	a.add(1)
	skip.Target = a.label()
	a.add(-1)
}

// doWhile writes
//
//	B: body [j,B]
func (a *asplWriter) doWhile(body func()) {
	start := a.label()
	body()
	a.jump(start)
}

// while writes a loop for a cell that starts within in. If that may be 0 but
// not -1, the loop is entered at its test:
//
//	+[j,T] B: body + T: -[j,B]
func (a *asplWriter) while(in hub.Range, body func()) {
	switch {
	case !in.Has(0):
		a.doWhile(body)
	case in.Has(-1):
		a.ifNonzero(func() { a.doWhile(body) })
	default:
		a.add(1)
		enter := a.jump(0)
		a.doWhile(func() {
			body()
			a.add(1)
			enter.Target = a.label()
			a.add(-1)
		})
	}
}
