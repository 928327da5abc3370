package dhstix

import (
	"esokit/grammar"
	"esokit/translate/internal/hub"
	"esokit/translate/internal/lang"
)

// A dhstixReader keeps a spare cell beside each of the program's if it must
// print a newline after every character.
type dhstixReader struct {
	hub.Builder
	lineIO bool
	stride int64
}

func readDhstix(src *lang.Source) (*hub.Program, error) {
	tree := src.File.Tree.(*grammar.DhstixTree)
	r := dhstixReader{stride: 1}
	for g := range tree.Groups() {
		if src.Dialect.LineIO && g.Code == grammar.DhstixPrintChar {
			r.lineIO, r.stride = true, 2
		}
	}
	for _, item := range tree.Items {
		if item.Loop == nil {
			r.run(item.Run.Groups)
			continue
		}
		r.Pos = item.Loop.Open.Start
		r.Block(hub.DoWhile, func() { r.run(item.Loop.Body.Groups) })
	}
	return r.Finish(&hub.Program{Model: hub.Integer, Floored: true})
}

func (r *dhstixReader) run(groups []grammar.DhstixGroup) {
	for i := 0; i < len(groups); i++ {
		r.Pos = groups[i].Start
		// count takes in the groups like this one that follow.
		count := func() (n int64) {
			for n = 1; i+1 < len(groups) && groups[i+1].Code == groups[i].Code; i++ {
				n++
			}
			return n
		}
		switch groups[i].Code {
		case grammar.DhstixRight:
			r.Op(hub.Move, count()*r.stride)
		case grammar.DhstixLeft:
			r.Op(hub.Left, count()*r.stride)
		case grammar.DhstixAdd:
			r.Op(hub.Add, count())
		case grammar.DhstixSubtract:
			r.Op(hub.Add, -count())
		case grammar.DhstixRead:
			r.Op(hub.ReadNumber, 0)
		case grammar.DhstixPrintNumber:
			r.Op(hub.WriteNumber, 0)
		case grammar.DhstixPrintChar:
			r.Op(hub.WriteChar, 0)
			if r.lineIO {
				r.Op(hub.Move, 1)
				r.Op(hub.Add, '\n')
				r.Op(hub.WriteChar, 0)
				r.Op(hub.Add, -'\n')
				r.Op(hub.Left, 1)
			}
		}
	}
}
