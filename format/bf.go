package format

import "esokit/grammar"

func bfAlphabet() *alphabet { return newAlphabet("><+-.,", "", "[", "]").phrased("><", ".") }

type bf struct{ flat }

func loadBF(f *grammar.File) program {
	if f.Language() != grammar.BF {
		return loadRespelling(f)
	}
	return bf{flatten(bfAlphabet(), f)}
}

func (p bf) layout(opts Options) []byte { return p.flat.layout(opts, p.commentLoops()) }

// commentLoops finds the loops that hold a comment and never run, because they
// come first or straight after another loop.
func (p bf) commentLoops() []span {
	return p.skipped(func(at int) bool {
		for at--; at >= 0 && p.classes[p.text[at]] < commandClass; {
			at--
		}
		return at < 0 || p.text[at] == ']'
	})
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
		p.flat = p.withText(grammar.BF, string(p.commands()))
	}
	text, fixed := []byte(p.text), cursor(untouchable(p.text))
	var pending []int32 // the commands that may yet cancel
	zero := true        // the cell is known to be 0 before those
	blocks := p.blocks
	for i := 0; i < len(text); i++ {
		c := text[i]
		switch last := len(pending) - 1; {
		case p.classes[c] < commandClass:
		case fixed.touches(span{i, i + 1}):
			pending, zero = pending[:0], c == ']'
		case c == '[' && zero && last < 0:
			for blocks[0].from < i {
				blocks = blocks[1:]
			}
			if !blocks[0].commented && !fixed.touches(blocks[0].span) {
				p.erase(text[i:blocks[0].to])
			}
			i = blocks[0].to - 1
		case last >= 0 && undoes(text[pending[last]], c):
			text[pending[last]], text[i], pending = erased, erased, pending[:last]
		case c == '+' || c == '-' || c == '<' || c == '>':
			pending = append(pending, int32(i))
		default:
			pending, zero = pending[:0], c == ']'
		}
	}
	p.flat = p.withText(grammar.BF, removeErased(text, p.isComment, ' '))
	return p
}

// erase marks the commands of text for [removeErased].
func (a *alphabet) erase(text []byte) {
	for i, c := range text {
		if a.classes[c] >= commandClass {
			text[i] = erased
		}
	}
}
