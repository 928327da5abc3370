package hub

import "esokit/internal/limit"

// A Builder is how readers put nodes together.
type Builder struct {
	Body   []Node
	outer  [][]Node // each ends in the open block
	bodies Bodies
	Pos    int32
	Count  int
}

func (t *Builder) Full() bool { return t.Count > limit.Operations }

// GiveUp ends a program that is sure to be too large.
func (t *Builder) GiveUp() { t.Count = limit.Operations + 1 }

func (t *Builder) Op(kind Kind, n int64) {
	t.Count++
	if !t.Full() {
		t.Body = append(t.Body, Node{Kind: kind, N: n, Pos: t.Pos, In: Any})
	}
}

func (t *Builder) open(kind Kind) {
	t.outer, t.Body = append(t.outer, append(t.Body, Node{Kind: kind, Pos: t.Pos, In: Any})), t.bodies.Start()
	t.Count++
}

func (t *Builder) close() {
	outer := t.outer[len(t.outer)-1]
	outer[len(outer)-1].Body = t.bodies.Finish(t.Body)
	t.outer, t.Body = t.outer[:len(t.outer)-1], outer
}

func (t *Builder) Block(kind Kind, body func()) {
	t.open(kind)
	body()
	t.close()
}

// Beside does something to another cell, and comes back.
func (t *Builder) Beside(offset int64, do func()) {
	t.Op(Move, offset)
	do()
	t.Op(Move, -offset)
}

// On runs body, with the pointer where it is, as a block on another cell.
func (t *Builder) On(offset int64, kind Kind, body func()) {
	t.Beside(offset, func() { t.Block(kind, func() { t.Beside(-offset, body) }) })
}

// Set stores a value in another cell.
func (t *Builder) Set(offset, value int64) { t.Beside(offset, func() { t.Op(Set, value) }) }

func (t *Builder) Finish(p *Program) (*Program, error) {
	if t.Full() {
		return nil, ErrTooLarge
	}
	p.Body = t.Body
	return p, nil
}
