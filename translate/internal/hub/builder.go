package hub

import "esokit/internal/limit"

// A Builder is how readers put nodes together.
type Builder struct {
	Body   []Node // of the innermost block that is open
	Pos    int32  // which each new node gets
	Count  int    // of the nodes so far
	bodies Bodies
}

// Full reports whether the program is too large. The builder then keeps no more
// nodes but blocks, and a reader should stop.
func (b *Builder) Full() bool { return b.Count > limit.Operations }

// GiveUp ends a program that is sure to be too large.
func (b *Builder) GiveUp() { b.Count = limit.Operations + 1 }

// Op appends a node without a body.
func (b *Builder) Op(kind Kind, n int64) {
	b.Count++
	if !b.Full() {
		b.Body = append(b.Body, Node{Kind: kind, N: n, Pos: b.Pos, In: Any})
	}
}

// Block appends a block, whose body is what the function appends.
func (b *Builder) Block(kind Kind, body func()) {
	outer, pos := b.Body, b.Pos
	b.Count++
	b.Body = b.bodies.Start()
	body()
	b.Body = append(outer, Node{Kind: kind, Pos: pos, In: Any, Body: b.bodies.Finish(b.Body)})
}

// Beside does something to another cell, and comes back.
func (b *Builder) Beside(offset int64, do func()) {
	b.Op(Move, offset)
	do()
	b.Op(Move, -offset)
}

// On runs body, with the pointer where it is, as a block on another cell.
func (b *Builder) On(offset int64, kind Kind, body func()) {
	b.Beside(offset, func() { b.Block(kind, func() { b.Beside(-offset, body) }) })
}

// Set stores a value in another cell.
func (b *Builder) Set(offset, value int64) { b.Beside(offset, func() { b.Op(Set, value) }) }

// Finish gives p the nodes as its body, or returns [ErrTooLarge].
func (b *Builder) Finish(p *Program) (*Program, error) {
	if b.Full() {
		return nil, ErrTooLarge
	}
	p.Body = b.Body
	return p, nil
}
