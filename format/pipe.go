package format

import (
	"strings"
	"sync"

	"esokit/grammar"
)

var pipeAlphabet = sync.OnceValue(func() *alphabet {
	return newAlphabet("#^-+:<>=;", "?!~", "[(", "])").phrased("-", "#>")
})

type pipe struct{ flat }

func loadPipe(t *grammar.PipeTree, source string) pipe {
	return pipe{flat{pipeAlphabet(), join(source, func(visit func(string)) { walkPipe(t.Items, visit) })}}
}

func walkPipe(items []grammar.PipeItem, visit func(string)) {
	for _, item := range items {
		switch {
		case item.Loop != nil:
			visit("[")
			walkPipe(item.Loop.Body, visit)
			visit("]")
		case item.Scope != nil:
			visit("(")
			walkPipe(item.Scope.Body, visit)
			visit(")")
		default:
			for _, piece := range item.Pieces.List {
				visit(piece.Text)
			}
		}
	}
}

func (p pipe) layout(opts Options) []byte { return p.lines(opts, p.commentLoops()) }

// commentLoops finds the blocks that hold a comment and follow a "!".
func (p pipe) commentLoops() (loops []span) {
	for at := 0; ; {
		i := strings.IndexByte(p.text[at:], '!')
		if i < 0 {
			return loops
		}
		start := at + i + 1
		at = start
		if start < len(p.text) && p.classes[p.text[start]] == openClass {
			var commented bool
			if at, commented = p.blockEnd(p.text, start); commented {
				loops = append(loops, span{start, at})
			}
		}
	}
}

// simplify drops changes to the register that the next command overwrites:
//
//	++-+#:^  becomes  -+#^
//
// It leaves a command that follows a prefix, and does not look past a comment,
// where "-" and ":" are mostly punctuation.
func (p pipe) simplify(minify bool) program {
	fixed := cursor(nil)
	if minify {
		p.text = string(p.commands())
	} else {
		// "#!" is code, unless a comment shares its line.
		regions := offRegions(p.text)
		if p.hasComment(p.text[:lineEnd(p.text, 0)]) {
			regions = untouchable(p.text)
		}
		fixed = merge(append(regions, p.commentLoops()...))
	}
	text := []byte(p.text)
	unread := 0 // where the changes start that nothing has read
	for i, c := range text {
		switch {
		case i > 0 && p.classes[p.text[i-1]] == prefixClass, fixed.touches(span{i, i + 1}):
			unread = i + 1
		case c == '-' || c == ':':
			p.erase(text[unread:i])
			unread = i
		case c == '^' || c == '<':
			p.erase(text[unread:i])
			unread = i + 1
		case c != '+' && c != '=' && p.classes[c] != blankClass:
			unread = i + 1
		}
	}
	p.text = sweep(text, p.isComment, ' ')
	return p
}
