package translate

import (
	"bytes"
	"strings"

	"esokit/grammar"
	"esokit/internal/hub"
	"esokit/internal/hub/lower"
)

// In Pipe the register is the current cell, and the program runs in scopes
// whose stacks hold the rest. Only those in use are opened.
//
//	... stack 0 ( counts ( 256 ( left ( right  ...program...  ))))
//
// The third stack out has 256 entries and 256 on top, to be loaded with ":"
// and compared with "=".
const (
	leftScope = 1 + iota
	byteScope
	countScope
	firstStackScope
)

// fillByteScope pushes 16 times 16 entries, and replaces the last by 256.
var fillByteScope = "(+" + strings.Repeat("#", 15) + "[" + strings.Repeat("~#", 16) + "^?])^:+#-"

type pipeWriter struct {
	speller
	extra  int // scopes that a template has opened
	scopes int // the outermost in use
	wraps  bool
}

func writePipe(p *hub.Program, w writeOptions) (*draft, error) {
	low, from, err := lower.To(p, lower.Counters, w.unicode)
	if err != nil {
		return nil, err
	}
	if n := firstNUL(from.Body); n != nil {
		from.Assume(hub.Condition{Kind: hub.NoNULWritten, Pos: n.Pos, Broken: bytes.IndexByte(from.Output, 0) >= 0})
	}
	// Which scopes to open is known only after the body.
	all := pipeWriter{speller: speller{measuring: true}}
	all.body(low.Body)
	all.size = 0
	all.twice(func() {
		for scope := all.scopes; scope > 0; scope-- {
			if scope == byteScope && all.wraps {
				all.put(fillByteScope)
			}
			all.put("(")
		}
		all.body(low.Body)
		all.repeat(")", int64(all.scopes))
	})
	pieces, err := all.pieces(w.heading)
	if err != nil {
		return nil, err
	}
	return &draft{tree: &grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: pieces}}}, from: from}, nil
}

// isGuardedWrite recognises what Pipe's ">" does.
func isGuardedWrite(n *hub.Node) bool {
	if n.Kind != hub.If || len(n.Body) != 1 {
		return false
	}
	write := n.Body[0]
	return write.Kind == hub.WriteChar || write.Kind == hub.WriteByte && write.In.Hi <= 0xff
}

// guardWrites makes a program pass over NUL, as Pipe does.
func guardWrites(body []hub.Node) []hub.Node {
	return hub.Rewrite(body, func(n hub.Node) hub.Node {
		if n.Kind == hub.WriteChar || n.Kind == hub.WriteByte {
			return hub.Node{Kind: hub.If, Pos: n.Pos, Body: []hub.Node{n}}
		}
		return n
	})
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
	w.repeat("~", int64(scope+w.extra))
	w.put(command)
}

// scoped runs body in a fresh scope.
func (w *pipeWriter) scoped(body func()) {
	w.put("(")
	w.extra++
	body()
	w.extra--
	w.put(")")
}

func (w *pipeWriter) body(nodes []hub.Node) {
	for i := 0; i < len(nodes) && !w.full; i++ {
		w.node(&nodes[i])
	}
}

func (w *pipeWriter) node(n *hub.Node) {
	switch stack := firstStackScope + int(n.N); n.Kind {
	case hub.Move:
		w.scopes = max(w.scopes, leftScope)
		w.signed(n.N, "~#^", "#~^")
	case hub.Add:
		w.add(n.N, n.Wraps)
	case hub.Set:
		w.set(n.N, n.In)
	case hub.ReadByte, hub.ReadChar:
		w.put("<")
	case hub.WriteByte, hub.WriteChar:
		w.put(">")
	case hub.Push, hub.Pop, hub.Len, hub.Equals:
		w.at(stack, "#^:="[n.Kind-hub.Push:][:1])
	case hub.Drop:
		w.put("#[")
		w.at(stack, "^")
		w.at(stack, ":?]^")
	default:
		w.block(n)
	}
}

func (w *pipeWriter) block(n *hub.Node) {
	before, after := "?[", "?]"
	switch {
	case isGuardedWrite(n):
		w.put(">")
		return
	case n.Kind == hub.If:
		after = "!]"
	case n.Kind == hub.IfZero:
		before, after = "?![", "!]"
	case n.In.Hi > maxCountedDown && countsDown(n):
		w.countUp(func() { w.body(n.Body[1:]) })
		return
	case n.Kind == hub.DoWhile || !n.In.Has(0):
		before = "["
	}
	w.put(before)
	w.body(n.Body)
	w.put(after)
}

// maxCountedDown is the most rounds for which a loop just subtracts. That takes
// time in proportion to the value, so longer loops count up instead.
const maxCountedDown = 31

// countsDown reports whether n is a short loop that takes 1 from its cell, and
// then comes back to it without having used it.
func countsDown(n *hub.Node) bool {
	if n.Kind != hub.While || len(n.Body) == 0 || n.Body[0].Kind != hub.Add || n.Body[0].N != -1 {
		return false
	}
	budget := 200
	var avoids func(body []hub.Node, at int64) bool
	avoids = func(body []hub.Node, start int64) bool {
		at := start
		for _, step := range body {
			if budget--; step.Kind == hub.Move {
				at += step.N
			} else if at == 0 || budget < 0 || !avoids(step.Body, at) {
				return false
			}
		}
		return at == start
	}
	return avoids(n.Body[1:], 0)
}

// countUp runs body as often as the register says, and leaves it 0.
func (w *pipeWriter) countUp(body func()) {
	w.put("?[")
	w.at(countScope, "#-[+")
	body()
	w.zeroIfEqual(countScope)
	w.put("?]")
	w.at(countScope, "^-!]")
}

// zeroIfEqual keeps the register unless it equals the top of a stack.
func (w *pipeWriter) zeroIfEqual(scope int) {
	w.scoped(func() {
		w.put("#")
		w.at(scope, "=?^^")
	})
}

func (w *pipeWriter) set(n int64, in hub.Range) {
	anew := func(w *pipeWriter) {
		w.put("-")
		w.add(n, false)
	}
	adjust := func(w *pipeWriter) { w.add(n-in.Lo, false) }
	// Subtracting takes time in proportion to the value.
	if in.Exact() && (in.Lo <= n || in.Lo <= 0xff) {
		w.shorter(adjust, anew)
	} else {
		anew(w)
	}
}

// shorter spells one of two short templates, the first in a tie.
func (w *pipeWriter) shorter(a, b func(*pipeWriter)) {
	var first, second pipeWriter
	a(&first)
	if b(&second); second.size < first.size {
		a = b
	}
	a(w)
}

func (w *pipeWriter) add(n int64, wraps bool) {
	switch size := hub.Abs(n); {
	case wraps && (size == 1 || n == 2):
		for range size {
			w.wrap(n)
		}
	case wraps:
		w.times(size, func() { w.wrap(n) })
	case n < 0:
		w.subtract(size)
	case n > 0:
		times, each, rest := hub.Factor(n)
		if times+each+rest+int64(len("(~#+[~^~#^?]~^)")) > n {
			w.repeat("+", n)
			return
		}
		w.times(times, func() { w.repeat("+", each) })
		w.repeat("+", rest)
	}
}

// subtract fills a fresh stack until it is as long as the value, and pops n.
func (w *pipeWriter) subtract(n int64) {
	w.put("#([#:~=?!]~^")
	w.repeat("^", n)
	w.put(":)")
}

// wrap adds or subtracts 1 modulo 256, by the sign of n.
func (w *pipeWriter) wrap(n int64) {
	if w.wraps = true; n > 0 {
		w.put("+")
		w.zeroIfEqual(byteScope)
		return
	}
	w.put("?!")
	w.scoped(func() { w.at(byteScope, ":") })
	w.subtract(1)
}

// times runs body n times, for an n above 1, counting with a fresh stack.
func (w *pipeWriter) times(n int64, body func()) {
	w.scoped(func() {
		w.put("~#+")
		w.repeat("#", n-1)
		w.put("[~^")
		body()
		w.put("~#^?]~^")
	})
}
