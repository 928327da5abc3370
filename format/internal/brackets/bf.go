package brackets

import (
	"esokit/format/internal/printer"
	"esokit/grammar"
)

type bf struct{ flat }

// LoadBF takes a normalized file in Brainfuck or one of its respellings.
func LoadBF(f *grammar.File) printer.Program {
	if f.Language() != grammar.BF {
		return loadRespelling(f)
	}
	return bf{flatten(bfAlphabet(), f)}
}

func bfAlphabet() *alphabet {
	a := newAlphabet("><+-.,", "", "[", "]")
	a.setPhrasing("><", ".")
	return a
}

func (p bf) Layout(opts printer.Options) []byte { return p.layout(opts, p.commentLoops()) }

// commentLoops finds the loops that hold a comment and never run, because they
// come first or straight after another loop.
func (p bf) commentLoops() []printer.Span {
	return p.findCommentLoops(func(at int) bool {
		end := p.codeEnd(p.text[:at])
		return end == 0 || p.text[end-1] == ']'
	})
}
