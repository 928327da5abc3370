package pipe

import (
	"strings"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// The written program keeps the current cell in Pipe's register. It runs within
// scopes, whose stacks hold the tape on either side and what the templates need.
// Only those in use are opened. A scope's number is how many "~" reach its stack.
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

// A writer spells nodes in Pipe.
type writer struct {
	lang.Speller
	zeros hub.Zeros
	// nested is the number of scopes that templates have opened within the program's.
	nested int
	// outermost is the last of the program's scopes that the code so far has used.
	outermost int
	// usesByteScope is set once the code has used that scope, which must then be filled.
	usesByteScope bool

	trial *writer // reused for measuring
}

// program writes a body within the scopes that it uses, which must be known.
func (w *writer) program(body []hub.Node) {
	for scope := w.outermost - 1; scope >= 0; scope-- {
		if scope == byteScope && w.usesByteScope {
			w.Put(openByteScope)
		} else {
			w.Put("(")
		}
	}
	w.body(body)
	w.Repeat(")", int64(w.outermost))
}

// isGuardedWrite reports whether a node does what Pipe's ">" does: it writes the cell
// unless that is 0.
func isGuardedWrite(n *hub.Node) bool {
	if n.Kind != hub.If || len(n.Body) != 1 {
		return false
	}
	write := n.Body[0]
	return write.Kind == hub.WriteChar || write.Kind == hub.WriteByte && write.In.Hi <= 0xff
}

// at sends a command to one of the program's scopes.
func (w *writer) at(scope int, command string) {
	w.outermost = max(w.outermost, scope)
	w.Repeat("~", int64(scope+w.nested))
	w.Put(command)
}

// scoped runs body in a fresh scope.
func (w *writer) scoped(body func()) {
	w.Put("(")
	w.nested++
	body()
	w.nested--
	w.Put(")")
}

// body writes nodes, and marks where each starts and where their block ends.
func (w *writer) body(nodes []hub.Node) {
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
// A transfer that a Move follows may save the trip back, and leave the pointer ahead
// of where its nodes would. The next call gets that distance, and shortens the Move.
func (w *writer) node(nodes []hub.Node, ahead int64) (taken int, leftAhead int64) {
	if t := w.findTransfer(nodes); t != nil {
		return t.nodes, w.transfer(t, nodes[t.nodes:])
	}
	n := &nodes[0]
	if startsFixedLoop(nodes) {
		w.fixedLoop(n.N, sideOf(&nodes[1]), func() { w.sideBody(&nodes[1]) })
		return 2, 0
	}
	stack := firstStackScope + int(n.N)
	switch n.Kind {
	case hub.Move:
		w.move(n.N - ahead)
	case hub.Add:
		addsToZero := n.Wraps && n.N > 0 && w.zeros.Before(n, 0)
		if n.Wraps && !addsToZero {
			w.addWrapping(n.N)
		} else {
			w.add(n.N)
		}
	case hub.Set:
		w.set(n.N, n.In)
	case hub.ReadByte, hub.ReadChar:
		w.Put("<")
	case hub.WriteByte, hub.WriteChar:
		w.Put(">")
	case hub.Push:
		w.at(stack, "#")
	case hub.Pop:
		w.at(stack, "^")
	case hub.Len:
		w.at(stack, ":")
	case hub.Equals:
		w.at(stack, "=")
	case hub.Drop: // save the register, and pop until the stack is empty
		w.Put("#[")
		w.at(stack, "^")
		w.at(stack, ":?]^")
	default:
		w.block(n)
	}
	return 1, 0
}

func (w *writer) move(by int64) {
	w.outermost = max(w.outermost, leftScope)
	w.Signed(by, "~#^", "#~^")
}

// block picks the template for a block.
func (w *writer) block(n *hub.Node) {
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
func (w *writer) unlessZero(guarded bool, body func()) {
	if !guarded {
		body()
		return
	}
	w.Put("?[")
	body()
	w.Put("!]")
}
