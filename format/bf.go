package format

import (
	"strings"
	"sync"

	"esokit/grammar"
)

var bfAlphabet = sync.OnceValue(func() *alphabet {
	return newAlphabet("><+-.,", "", "[", "]").phrased("><", ".")
})

type bf struct{ flat }

func loadBF(t *grammar.BFTree, source string) bf {
	unchanged := func(comment string) string { return comment }
	return bf{flat{bfAlphabet(), join(source, func(visit func(string)) { walkBF(t.Items, unchanged, visit) })}}
}

// walkBF visits the texts of items in order, passing comments through escape.
func walkBF(items []grammar.BFItem, escape func(string) string, visit func(string)) {
	for _, item := range items {
		if item.Loop != nil {
			visit("[")
			walkBF(item.Loop.Body, escape, visit)
			visit("]")
			continue
		}
		for _, piece := range item.Pieces.List {
			if piece.Comment {
				piece.Text = escape(piece.Text)
			}
			visit(piece.Text)
		}
	}
}

func (p bf) layout(opts Options) []byte { return p.lines(opts, p.commentLoops()) }

// commentLoops finds the loops that hold a comment and never run, because they
// come first or straight after another loop.
func (p bf) commentLoops() (loops []span) {
	for at := 0; ; {
		i := strings.IndexByte(p.text[at:], '[')
		if i < 0 {
			return loops
		}
		start := at + i
		at = start + 1
		before := start - 1
		for before >= 0 && p.classes[p.text[before]] < commandClass {
			before--
		}
		if before < 0 || p.text[before] == ']' {
			var commented bool
			if at, commented = p.blockEnd(p.text, start); commented {
				loops = append(loops, span{start, at})
			}
		}
	}
}

// undoes reports whether two commands of Brainfuck or AsPL cancel.
func undoes(a, b byte) bool {
	return a == '+' && b == '-' || a == '-' && b == '+' || a == '<' && b == '>' || a == '>' && b == '<'
}

// simplify cancels commands, and drops dead loops that hold no comment:
//
//	[-]++-><[-][>]  becomes  +[-]
func (p bf) simplify(minify bool) program {
	if minify {
		p.text = string(p.commands())
	}
	text, fixed := []byte(p.text), cursor(untouchable(p.text))
	var pending []int32 // the commands that may yet cancel
	zero := true        // the cell is known to be 0 before those
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch last := len(pending) - 1; {
		case p.classes[c] < commandClass:
		case fixed.touches(span{i, i + 1}):
			pending, zero = pending[:0], c == ']'
		case c == '[' && zero && last < 0:
			end, commented := p.blockEnd(p.text, i)
			if !commented && !fixed.touches(span{i, end}) {
				p.erase(text[i:end])
			}
			i = end - 1
		case last >= 0 && undoes(text[pending[last]], c):
			text[pending[last]], text[i], pending = erased, erased, pending[:last]
		case c == '+' || c == '-' || c == '<' || c == '>':
			pending = append(pending, int32(i))
		default:
			pending, zero = pending[:0], c == ']'
		}
	}
	p.text = sweep(text, p.isComment, ' ')
	return p
}

// erase marks the commands of text for [sweep].
func (a *alphabet) erase(text []byte) {
	for i, c := range text {
		if a.classes[c] >= commandClass {
			text[i] = erased
		}
	}
}
