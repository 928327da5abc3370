package pipe

import (
	"iter"
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/lower"
)

// guess yields the programs from which [write] may have made the source.
func guess(src *lang.Source, _ *hub.Program) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		code := src.File.Tree.(*grammar.PipeTree).Commands()
		if !strings.HasSuffix(code, ")") || len(code) > lang.MaxLiftedText {
			return
		}
		low, ok := phrases().Read(tokenize(code), 0)
		if !ok {
			return
		}
		low = foldLoops(low)
		for p := range lower.Guess(low, lower.Counters, false) {
			if !yield(p) {
				return
			}
		}
		// The program may also have passed through lowering unchanged. Both WriteChar and
		// If{WriteChar} are spelled ">", so there are two forms. Integers come first if
		// nothing wraps, because they need no condition.
		forms := [...]*hub.Program{{Body: low}, {Body: hub.GuardWrites(low)}}
		wraps := strings.Contains(code, openByteScope)
		for _, p := range forms {
			if !wraps && !yield(hub.Recast(p, hub.Integer, hub.OfCharacters)) {
				return
			}
		}
		for _, console := range [...]hub.Console{hub.OfBytes, hub.OfCharacters} {
			for _, p := range forms {
				if !yield(hub.Recast(p, hub.Byte, console)) {
					return
				}
			}
		}
	}
}

// foldTransfers turns the parts of each transfer in body back into loops, and
// joins moves.
//
//	Push; Set 0; Move 2; Pop; Move 1   =>   While{Add -1; Move 2; Add 1; Move -2}; Move 3
func foldTransfers(body []hub.Node) (out []hub.Node) {
	for len(body) > 0 {
		nodes, taken := body[:1], 1
		if body[0].Kind == hub.Push || body[0].Kind == hub.Pop {
			nodes, taken = readTransfer(body)
			for n := range hub.All(nodes) {
				n.Pos = body[0].Pos
			}
		}
		for _, n := range nodes {
			out = appendJoiningMoves(out, n)
		}
		body = body[taken:]
	}
	return out
}

func appendJoiningMoves(body []hub.Node, n hub.Node) []hub.Node {
	last := len(body) - 1
	if n.Kind != hub.Move || last < 0 || body[last].Kind != hub.Move {
		return append(body, n)
	}
	body[last].N += n.N
	if body[last].N == 0 {
		return body[:last]
	}
	return body
}

// readTransfer reads the transfer or copy at the start of body, and says how many nodes
// that took. It checks nothing: other nodes give a wrong guess, which is not confirmed.
func readTransfer(body []hub.Node) (nodes []hub.Node, taken int) {
	var offsets []int64
	var at, temporary int64
	waiting := 0 // values that have been pushed and not popped
	isCopy := true
	for _, n := range body {
		taken++
		switch {
		case n.Kind == hub.Push:
			waiting++
		case n.Kind == hub.Move:
			at += n.N
		case n.Kind == hub.Pop:
			offsets = append(offsets, at)
			waiting--
		case at == 0: // a transfer clears its own cell
			isCopy = false
		default: // a copy marks its temporary cell
			offsets = append(offsets, at)
			temporary = at
		}
		if waiting <= 0 {
			break
		}
	}
	if !isCopy {
		return []hub.Node{transferLoop(offsets...), hub.Op(hub.Move, at)}, taken
	}
	if temporary == 0 {
		temporary = justPast(at)
		offsets = append(offsets, temporary)
	}
	return []hub.Node{transferLoop(offsets...), hub.Op(hub.Move, temporary), transferLoop(-temporary), hub.Op(hub.Move, at-temporary)}, taken
}

// transferLoop returns the loop that adds its cell to those at the offsets.
func transferLoop(offsets ...int64) hub.Node {
	body := []hub.Node{hub.Op(hub.Add, -1)}
	var at int64
	for _, offset := range offsets {
		body = append(body, hub.Op(hub.Move, offset-at), hub.Op(hub.Add, 1))
		at = offset
	}
	return hub.Block(hub.While, append(body, hub.Op(hub.Move, -at))...)
}

// foldLoops finishes the nodes that the phrase book has read. It folds each
// transfer, and takes the guard off a loop that has one.
//
//	If{While{b}}   =>   While{b}
func foldLoops(body []hub.Node) []hub.Node {
	return foldTransfers(hub.Rewrite(body, func(n hub.Node) hub.Node {
		n.Body = foldTransfers(n.Body)
		if n.Kind == hub.If && len(n.Body) == 1 && n.Body[0].Kind == hub.While {
			return n.Body[0]
		}
		return n
	}))
}
