package dhstix

import (
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A reader gives each group a node, but only one to a run of moves or additions. A
// node's position is the offset of its first group.
type reader struct {
	hub.Builder
	// endsLines says that a newline follows each printed character. It is printed
	// from a spare cell, so each of the source's cells has one to its right.
	endsLines bool
	stride    int64 // the hub's cells for each of the source's
}

func read(src *lang.Source) (*hub.Program, error) {
	r := reader{endsLines: src.Dialect.LineIO && printsCharacters(src.File.Tree), stride: 1}
	if r.endsLines {
		r.stride = 2
	}
	for _, item := range src.File.Tree.(*grammar.DhstixTree).Items {
		if item.Loop == nil {
			r.groups(item.Run.Groups)
			continue
		}
		r.Pos = item.Loop.Open.Start
		r.Block(hub.DoWhile, func() { r.groups(item.Loop.Body.Groups) })
	}
	return r.Finish(&hub.Program{Model: hub.Integer, Floored: true})
}

func (r *reader) groups(groups []grammar.DhstixGroup) {
	for len(groups) > 0 {
		n := runLength(groups)
		r.Pos = groups[0].Start
		r.command(groups[0].Code, int64(n))
		groups = groups[n:]
	}
}

// runLength returns how many of the first groups make one node.
func runLength(groups []grammar.DhstixGroup) int {
	n := 1
	switch code := groups[0].Code; code {
	case grammar.DhstixRight, grammar.DhstixLeft, grammar.DhstixAdd, grammar.DhstixSubtract:
		for n < len(groups) && groups[n].Code == code {
			n++
		}
	}
	return n
}

// command reads one command, or n of those that move or add.
func (r *reader) command(code grammar.DhstixCode, n int64) {
	switch code {
	case grammar.DhstixRight:
		r.Op(hub.Move, n*r.stride)
	case grammar.DhstixLeft:
		r.Op(hub.Left, n*r.stride)
	case grammar.DhstixAdd:
		r.Op(hub.Add, n)
	case grammar.DhstixSubtract:
		r.Op(hub.Add, -n)
	case grammar.DhstixRead:
		r.Op(hub.ReadNumber, 0)
	case grammar.DhstixPrintNumber:
		r.Op(hub.WriteNumber, 0)
	case grammar.DhstixPrintChar:
		r.Op(hub.WriteChar, 0)
		if r.endsLines {
			r.printNewline()
		}
	}
}

func (r *reader) printNewline() {
	r.Op(hub.Move, 1)
	r.Op(hub.Add, '\n')
	r.Op(hub.WriteChar, 0)
	r.Op(hub.Add, -'\n')
	r.Op(hub.Left, 1)
}
