package translate

import (
	"errors"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/hub"
)

// A treeBuilder is how readers put hub nodes together.
type treeBuilder struct {
	body   []hub.Node
	outer  [][]hub.Node // each ends in the open block
	bodies hub.Bodies
	pos    int32
	count  int
}

func (t *treeBuilder) full() bool { return t.count > limit.Operations }

// giveUp ends a program that is sure to be too large.
func (t *treeBuilder) giveUp() { t.count = limit.Operations + 1 }

func (t *treeBuilder) op(kind hub.Kind, n int64) {
	t.count++
	if !t.full() {
		t.body = append(t.body, hub.Node{Kind: kind, N: n, Pos: t.pos, In: hub.Any})
	}
}

func (t *treeBuilder) open(kind hub.Kind) {
	t.outer, t.body = append(t.outer, append(t.body, hub.Node{Kind: kind, Pos: t.pos, In: hub.Any})), t.bodies.Start()
	t.count++
}

func (t *treeBuilder) close() {
	outer := t.outer[len(t.outer)-1]
	outer[len(outer)-1].Body = t.bodies.Finish(t.body)
	t.outer, t.body = t.outer[:len(t.outer)-1], outer
}

func (t *treeBuilder) block(kind hub.Kind, body func()) {
	t.open(kind)
	body()
	t.close()
}

// beside does something to another cell, and comes back.
func (t *treeBuilder) beside(offset int64, do func()) {
	t.op(hub.Move, offset)
	do()
	t.op(hub.Move, -offset)
}

// on runs body, with the pointer where it is, as a block on another cell.
func (t *treeBuilder) on(offset int64, kind hub.Kind, body func()) {
	t.beside(offset, func() { t.block(kind, func() { t.beside(-offset, body) }) })
}

// set stores a value in another cell.
func (t *treeBuilder) set(offset, value int64) { t.beside(offset, func() { t.op(hub.Set, value) }) }

func (t *treeBuilder) finish(p *hub.Program) (*hub.Program, error) {
	if t.full() {
		return nil, hub.ErrTooLarge
	}
	p.Body = t.body
	return p, nil
}

// roomy doubles a list that is full. append alone grows a long one by quarters,
// and leaves four times its size behind.
func roomy[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list))
}

var errOutputLimit = errors.New("the translation is larger than the output limit of " + limit.Bytes(limit.Output))

// A speller is how writers put text together. Past the limit it takes no more.
type speller struct {
	text      strings.Builder
	size      int
	measuring bool // it keeps only the size
	full      bool
	marker    *marker // nil while it measures
}

// twice spells a text first only to measure it. One that is too large is then
// never built, and any other never has to grow.
func (s *speller) twice(m *marker, spell func()) {
	s.measuring = true
	spell()
	if !s.full {
		s.text.Grow(s.size)
		s.size, s.measuring, s.marker = 0, false, m
		spell()
	}
}

func (s *speller) put(text string) { s.repeat(text, 1) }

func (s *speller) repeat(text string, n int64) {
	s.full = s.full || n > int64((limit.Output-s.size)/max(len(text), 1))
	if s.full {
		return
	}
	s.size += int(n) * len(text)
	if s.measuring {
		return
	}
	for range n {
		s.text.WriteString(text)
	}
}

// signed repeats one text for a positive n, and another for a negative one.
func (s *speller) signed(n int64, up, down string) {
	if n < 0 {
		up = down
	}
	s.repeat(up, hub.Abs(n))
}

func (s *speller) result() (string, error) {
	if s.full {
		return "", errOutputLimit
	}
	return s.text.String(), nil
}

// pieces returns the text as code.
func (s *speller) pieces() (*grammar.Pieces, error) {
	code, err := s.result()
	return &grammar.Pieces{List: []grammar.Piece{{Text: code}}}, err
}
