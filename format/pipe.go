package format

import "esokit/grammar"

type pipe struct{ flat }

func loadPipe(f *grammar.File) program {
	return pipe{flatten(newAlphabet("#^-+:<>=;", "?!~", "[(", "])").phrased("-", "#>"), f)}
}

func (p pipe) layout(opts Options) []byte { return p.flat.layout(opts, p.commentLoops()) }

// commentLoops finds the blocks that hold a comment and follow a "!".
func (p pipe) commentLoops() []span {
	return p.skipped(func(at int) bool { return at > 0 && p.text[at-1] == '!' })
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
	p.flat = p.withText(grammar.Pipe, removeErased(text, p.isComment, ' '))
	return p
}
