package format

import (
	"strings"
	"sync"

	"esokit/grammar"
)

// pipeslash is laid out as Brainfuck, and respelled as it is printed. Meanwhile
// Brainfuck's characters in its comments hide in the last eight byte values,
// which UTF-8 never uses.
const (
	pipeslashOrder = "><+-.,[]"
	hidden         = 0xf8
)

var pipeslashAlphabet = sync.OnceValue(func() *alphabet {
	a := *bfAlphabet()
	a.spellings = new([256]spelling)
	for c := range a.spellings {
		a.spellings[c][0] = byte(c)
	}
	for i, c := range []byte(pipeslashOrder) {
		a.widths[c] = uint8(copy(a.spellings[c][:], "/"+strings.Repeat("|", i+1)+"/"))
		a.spellings[hidden+i][0] = c
	}
	return &a
})

func hide(comment string) string {
	if !strings.ContainsAny(comment, pipeslashOrder) {
		return comment
	}
	text := []byte(comment)
	for k, c := range text {
		if i := strings.IndexByte(pipeslashOrder, c); i >= 0 {
			text[k] = byte(hidden + i)
		}
	}
	return string(text)
}

type pipeslash struct {
	bf
	source string
}

func loadPipeslash(t *grammar.BFTree, source string) pipeslash {
	text := join("", func(visit func(string)) { walkBF(t.Items, hide, visit) })
	return pipeslash{bf{flat{pipeslashAlphabet(), text}}, source}
}

func (p pipeslash) simplify(minify bool) program {
	p.bf = p.bf.simplify(minify).(bf)
	return p
}

// layout takes the regions that are off from the source, because a tree does
// not know of the white space within a command, of which art is made.
// A region that starts or ends within a command keeps its commands whole.
func (p pipeslash) layout(opts Options) []byte {
	out := p.bf.layout(opts)
	written := offRegions(p.source)
	if len(written) == 0 {
		return out
	}
	text := string(out)
	printed := offRegions(text)
	if len(printed) != len(written) {
		return out
	}
	out = out[:0]
	at, counted, slashes := 0, 0, 0
	for i, w := range written {
		slashes += strings.Count(p.source[counted:w.from], "/")
		counted = w.from
		art, plain := p.source[w.from:w.to], text[printed[i].from:printed[i].to]
		if slashes%2 == 0 && strings.Count(art, "/") == strings.Count(plain, "/") {
			out = append(append(out, text[at:printed[i].from]...), strings.TrimSuffix(art, "\n")...)
			at = printed[i].to - 1
		}
	}
	return append(out, text[at:]...)
}
