package aspl

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// A writer spells nodes in AsPL.
type writer struct {
	emitter
	// bytes says that the hub's cells are bytes, each in one cell of the tape.
	// Some templates are for such programs alone.
	bytes bool
	// shifted says that the program starts at cell 0, and so has no cell to its left.
	shifted bool
	choices map[*hub.Node]choice
}

// body writes nodes, and marks where each starts and where their block ends.
func (w *writer) body(nodes []hub.Node) {
	block := w.marker.Block()
	for i := 0; i < len(nodes) && len(w.items) <= limit.Items; {
		// Opposed nodes end one template of lowering and start the next. If they cancelled,
		// lifting could not find either.
		if i > 0 && opposed(nodes[i-1], nodes[i]) {
			w.flush()
		}
		w.marker.Start(w.commands, &nodes[i])
		i += w.node(nodes[i:])
	}
	w.marker.End(w.commands, block)
}

// opposed reports whether two nodes are of one kind, and go opposite ways.
func opposed(m, n hub.Node) bool { return m.Kind == n.Kind && (m.N < 0) != (n.N < 0) }

// node writes the first node, or the first two if one template serves for both,
// and returns how many it wrote.
func (w *writer) node(nodes []hub.Node) (written int) {
	switch n := &nodes[0]; n.Kind {
	case hub.Move:
		w.move(n.N)
	case hub.Add:
		switch {
		case !n.Wraps:
			w.add(n.N)
		case len(nodes) > 1 && w.fuses(n, &nodes[1]):
			w.wrapAndTest(n, &nodes[1])
			return 2
		default:
			w.wrap(n)
		}
	case hub.Set:
		if len(nodes) > 1 && w.repeats(&nodes[1], n.N) {
			w.set(0, n.In) // the [k] block holds the count
			w.repeat(&nodes[1], n.N)
			return 2
		}
		w.set(n.N, n.In)
	case hub.ReadByte, hub.ReadChar:
		w.put('s')
	case hub.ReadNumber:
		w.put('i')
	case hub.WriteByte, hub.WriteChar:
		w.put('c')
	case hub.WriteNumber:
		w.put('p')
	default:
		w.control(n)
	}
	return 1
}

// set stores n in a cell that is within in: by adding the difference, by an [o] block,
// or by clearing the cell and adding n.
func (w *writer) set(n int64, in hub.Range) {
	delta := hub.Only(n).Plus(hub.Only(-in.Lo))
	known := in.Exact() && delta.Exact()
	fitsBlock := ' ' <= n && n <= '~' && !strings.ContainsRune(",[]", rune(n))
	switch {
	case known && hub.Abs(delta.Lo) <= int64(len("[o,x]")) && hub.Abs(delta.Lo) <= hub.Abs(n)+1:
		w.add(delta.Lo)
	case fitsBlock:
		w.block(&grammar.AsPLBlock{Kind: 'o', Value: n})
	case known && hub.Abs(delta.Lo) <= hub.Abs(n):
		w.add(delta.Lo)
	default:
		w.put('r')
		w.add(n)
	}
}

// control picks the template for a block.
func (w *writer) control(n *hub.Node) {
	body := func() { w.body(n.Body) }
	switch {
	case n.Kind == hub.While && w.bytes:
		w.byteLoop(n)
	case n.Kind == hub.IfZero:
		w.ifZero(body)
	case n.Kind == hub.If:
		w.ifNonzero(body)
	case n.Kind == hub.DoWhile:
		w.doWhile(body)
	default:
		w.while(n.In, body)
	}
}
