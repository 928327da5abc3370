package lift

import (
	"strings"
	"testing"

	"esokit/translate/internal/hub"
)

// tokens reads a toy language in which ">" and "<" are gaps.
func tokens(text string) (all []Token, tail int64) {
	for _, c := range []byte(text) {
		if i := strings.IndexByte("<>", c); i >= 0 {
			tail += int64(2*i - 1)
		} else {
			all = Append(all, Token{Op: c, Gap: tail, N: 1})
			tail = 0
		}
	}
	return all, tail
}

func TestRead(t *testing.T) {
	book := &Book{Stride: 2, Hole: '_'}
	add := func(text string, meaning Meaning) {
		spelled, tail := tokens(text)
		if strings.Contains(text, "_") {
			book.AddBlock(spelled, tail, meaning)
		} else {
			book.Add(spelled, tail, meaning)
		}
	}
	add("a", Means(hub.Op(hub.Add, 1)))
	add("ab", Means(hub.Op(hub.Set, 0)))
	add(">("+strings.Repeat("x", X+1)+")<", Scales(hub.Add, 10))
	add("[_]", Encloses(hub.While))
	add("[_!", Encloses(hub.If))

	one := hub.Op(hub.Add, 1)
	for text, want := range map[string][]hub.Node{
		"aab":          {one, hub.Op(hub.Set, 0)},
		"a>>>(xxxx)<a": {one, hub.Op(hub.Move, 1), hub.Op(hub.Add, 30), one},
		"[a[<<a!]":     {hub.Block(hub.While, one, hub.Block(hub.If, hub.Op(hub.Move, -1), one))},
		"a>a":          nil,
		"[a":           nil,
		"a]":           nil,
		"(xx)":         nil,
	} {
		spelled, _ := tokens(text)
		if got, ok := book.Read(spelled, 0); ok != (want != nil) || ok && !hub.Equal(got, want) {
			t.Errorf("%s: got %v, %v", text, got, ok)
		}
	}
	if _, ok := book.Read([]Token{{Op: 'a', N: 1 << 40}}, 0); ok {
		t.Error("read a huge run phrase by phrase")
	}
}
