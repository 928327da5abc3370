package translate

import (
	"bytes"
	"strings"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/hub"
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
	speller
	zeros  zeroCells
	extra  int // scopes that a template has opened
	scopes int // the outermost in use
	wraps  bool

	trial *pipeWriter // reused for measuring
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
	all := pipeWriter{speller: speller{measuring: true}, zeros: findZeroCells(low.Body)}
	all.body(low.Body)
	if all.wraps {
		all.scopes = max(all.scopes, countScope)
	}
	all.size = 0
	all.twice(w.marker, func() {
		for scope := all.scopes; scope > 0; scope-- {
			if scope-1 == byteScope && all.wraps {
				all.put(openByteScope)
			} else {
				all.put("(")
			}
		}
		all.body(low.Body)
		all.repeat(")", int64(all.scopes))
	})
	pieces, err := all.pieces()
	if err != nil {
		return nil, err
	}
	return &draft{tree: &grammar.PipeTree{Items: []grammar.PipeItem{{Pieces: pieces}}}, from: from}, nil
}

func layOutPipe(tree grammar.Tree, sections []section, _ format.Options) (grammar.Tree, error) {
	item := &tree.(*grammar.PipeTree).Items[0]
	code := item.Pieces.List[0].Text
	// A line break after a prefix would take the place of the prefix's command.
	for i := range sections {
		if s := &sections[i]; int(s.first) < len(code) {
			s.first = int32(len(strings.TrimRight(code[:s.first], pipePrefixes)))
		}
	}
	// The scopes round the whole program close on a line of their own.
	if n := len(sections); n > 0 && int(sections[n-1].first) < len(code) {
		start := code[:sections[n-1].first]
		open := strings.Count(start, "(") - strings.Count(start, ")")
		sections = append(sections, section{first: int32(max(len(code)-open, len(strings.TrimRight(code, ")"))))})
	}
	item.Pieces = commentedPieces(code, sections)
	return tree, nil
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
	var ahead int64
	block := w.marker.block()
	for len(nodes) > 0 && !w.full {
		var taken int
		w.marker.start(w.size, &nodes[0])
		taken, ahead = w.node(nodes, ahead)
		nodes = nodes[taken:]
	}
	w.marker.end(w.size, block)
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
	return 1, 0
}

func (w *pipeWriter) move(by int64) {
	w.scopes = max(w.scopes, leftScope)
	w.signed(by, "~#^", "#~^")
}

func (w *pipeWriter) block(n *hub.Node) {
	if isGuardedWrite(n) {
		w.put(">")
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
	w.put(before)
	w.body(n.Body)
	w.put(after)
}

// unlessZero writes body, which is skipped for a register of 0 if guarded is set.
func (w *pipeWriter) unlessZero(guarded bool, body func()) {
	if !guarded {
		body()
		return
	}
	w.put("?[")
	body()
	w.put("!]")
}
