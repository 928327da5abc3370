package pipe

import (
	"bytes"
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

// In Pipe the register is the current cell, and the program runs in scopes
// whose stacks hold the rest. Only those in use are opened.
//
//	... stack 0 ( counts ( byte ( left ( right  ...program...  ))))
//
// The byte stack has 255 entries and 256 on top, so ":" loads 255 and "="
// compares with 256.
const (
	rightScope = iota
	leftScope
	byteScope
	countScope
	firstStackScope
)

// openByteScope pushes 15 times 17 entries, and replaces the last by 256.
var openByteScope = "+" + strings.Repeat("#", 14) + "([" + strings.Repeat("#", 17) + "~^?]^:++#-"

type pipeWriter struct {
	lang.Speller
	zeros  zeroCells
	extra  int // scopes that a template has opened
	scopes int // the outermost in use
	wraps  bool

	trial *pipeWriter // reused for measuring
}

func writePipe(p *hub.Program, w lang.WriteOptions) (*lang.Draft, error) {
	low, from, err := lower.To(p, lower.Counters, w.Unicode)
	if err != nil {
		return nil, err
	}
	if n := firstNUL(from.Body); n != nil {
		from.Assume(hub.Condition{Kind: hub.NoNULWritten, Pos: n.Pos, Broken: bytes.IndexByte(from.Output, 0) >= 0})
	}
	// Which scopes to open is known only after the body.
	all := pipeWriter{Speller: lang.Speller{Measuring: true}, zeros: findZeroCells(low.Body)}
	all.body(low.Body)
	if all.wraps {
		all.scopes = max(all.scopes, countScope)
	}
	all.Size = 0
	all.Twice(w.Marker, func() {
		for scope := all.scopes; scope > 0; scope-- {
			if scope-1 == byteScope && all.wraps {
				all.Put(openByteScope)
			} else {
				all.Put("(")
			}
		}
		all.body(low.Body)
		all.Repeat(")", int64(all.scopes))
	})
	pieces, err := all.Pieces()
	if err != nil {
		return nil, err
	}
	return &lang.Draft{Tree: &grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: pieces}}}, From: from}, nil
}

// isGuardedWrite recognises what Pipe's ">" does.
func isGuardedWrite(n *hub.Node) bool {
	if n.Kind != hub.If || len(n.Body) != 1 {
		return false
	}
	write := n.Body[0]
	return write.Kind == hub.WriteChar || write.Kind == hub.WriteByte && write.In.Hi <= 0xff
}

// firstNUL returns the first node that may write a NUL.
func firstNUL(body []hub.Node) *hub.Node {
	for i := range body {
		switch n := &body[i]; {
		case n.Kind == hub.Dump, n.Kind == hub.WriteChar && n.In.Has(0), n.Kind == hub.WriteByte && !n.In.Within(hub.Range{Lo: 1, Hi: 0xff}):
			return n
		case !isGuardedWrite(n):
			if inner := firstNUL(n.Body); inner != nil {
				return inner
			}
		}
	}
	return nil
}

// at sends a command to one of the program's scopes.
func (w *pipeWriter) at(scope int, command string) {
	w.scopes = max(w.scopes, scope)
	w.Repeat("~", int64(scope+w.extra))
	w.Put(command)
}

// scoped runs body in a fresh scope.
func (w *pipeWriter) scoped(body func()) {
	w.Put("(")
	w.extra++
	body()
	w.extra--
	w.Put(")")
}

func (w *pipeWriter) body(nodes []hub.Node) {
	var ahead int64
	block := w.Marker.Block()
	for len(nodes) > 0 && !w.Full {
		var taken int
		w.Marker.Start(w.Size, &nodes[0])
		taken, ahead = w.node(nodes, ahead)
		nodes = nodes[taken:]
	}
	w.Marker.End(w.Size, block)
}

// node writes the first node, or the first few if one template covers them, and
// returns how many it took. Every node is written from here, unless it is part
// of a loop's template.
//
// If a Move follows the nodes, node may leave the pointer ahead of where they
// would, and that Move makes up for it.
func (w *pipeWriter) node(nodes []hub.Node, ahead int64) (taken int, leftAhead int64) {
	if t := w.findTransfer(nodes); t != nil {
		return t.nodes, w.transfer(t, nodes[t.nodes:])
	}
	n := &nodes[0]
	if startsFixedLoop(nodes) {
		w.fixedLoop(n.N, sideOf(&nodes[1]), func() { w.sideBody(&nodes[1]) })
		return 2, 0
	}
	switch stack := firstStackScope + int(n.N); n.Kind {
	case hub.Move:
		w.move(n.N - ahead)
	case hub.Add:
		w.add(n.N, n.Wraps && (n.N < 0 || !w.zeros.before(n, 0)))
	case hub.Set:
		w.set(n.N, n.In)
	case hub.ReadByte, hub.ReadChar:
		w.Put("<")
	case hub.WriteByte, hub.WriteChar:
		w.Put(">")
	case hub.Push, hub.Pop, hub.Len, hub.Equals:
		w.at(stack, "#^:="[n.Kind-hub.Push:][:1])
	case hub.Drop:
		w.Put("#[")
		w.at(stack, "^")
		w.at(stack, ":?]^")
	default:
		w.block(n)
	}
	return 1, 0
}

func (w *pipeWriter) move(by int64) {
	w.scopes = max(w.scopes, leftScope)
	w.Signed(by, "~#^", "#~^")
}

func (w *pipeWriter) block(n *hub.Node) {
	if isGuardedWrite(n) {
		w.Put(">")
		return
	}
	if s := sideOf(n); s != nil {
		w.sideLoop(s, func() { w.sideBody(n) })
		return
	}
	if c := findCountdown(n); c != nil {
		w.unlessZero(n.In.Has(0), func() { w.countUp(c) })
		return
	}
	before, after := "?[", "?]"
	switch {
	case n.Kind == hub.If:
		after = "!]"
	case n.Kind == hub.IfZero:
		before, after = "?![", "!]"
	case n.Kind == hub.DoWhile || !n.In.Has(0):
		before = "["
	}
	w.Put(before)
	w.body(n.Body)
	w.Put(after)
}

// unlessZero writes body, which is skipped for a register of 0 if guarded is set.
func (w *pipeWriter) unlessZero(guarded bool, body func()) {
	if !guarded {
		body()
		return
	}
	w.Put("?[")
	body()
	w.Put("!]")
}
