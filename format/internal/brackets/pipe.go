package brackets

import (
	"strings"

	"esokit/format/internal/printer"
	"esokit/grammar"
)

type pipe struct{ flat }

// LoadPipe takes a normalized file in Pipe.
func LoadPipe(f *grammar.File) printer.Program {
	a := newAlphabet("#^-+:<>=;", "?!~", "[(", "])")
	a.setPhrasing("-", "#>")
	return pipe{flatten(a, f)}
}

func (p pipe) Layout(opts printer.Options) []byte {
	if !opts.Reflow || !opts.FitComments {
		return p.layout(opts, p.commentLoops())
	}
	// This is the layout of a translation. Its moves, "~#^" and "#~^", stay whole.
	p.setPhrasing("-+#", "^>")
	// A block after "?!" does run, for a register of 0.
	return p.layout(opts, p.findCommentLoops(func(at int) bool {
		return p.follows("!", at) && !p.follows("?!", at)
	}))
}

// commentLoops finds the blocks that hold a comment and follow a "!".
func (p pipe) commentLoops() []printer.Span {
	return p.findCommentLoops(func(at int) bool { return p.follows("!", at) })
}

func (p pipe) follows(prefixes string, at int) bool { return strings.HasSuffix(p.text[:at], prefixes) }
