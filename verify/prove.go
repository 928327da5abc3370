package verify

import (
	"context"
	"slices"

	"esokit/internal/probe"
)

// Budgets of a proof. A search will hardly close if it has met many states, or if
// the programs' memory still grows after settleBytes of input. So it then gets the
// smaller number of steps.
const (
	proofSteps     = 600_000_000
	openProofSteps = 50_000_000
	fewStates      = 2048
	settleBytes    = 32
	// proofCells bounds the memory of the states that are kept.
	proofCells = 4 << 20
	// maxLeads bounds the inputs that a proof hands to the interpreters.
	maxLeads = 16
)

// A prover runs both programs side by side, and branches at each read over the
// bytes of a class and the end of input. It goes breadth first, and remembers each
// joint state. If no new state turns up, every input of the class is covered.
//
// Dead cells would keep states from repeating. So the prover forgets the value of
// every cell, and when a program needs one, it starts again and keeps that cell.
// A search that closes has therefore never needed a value that it forgot.
type prover struct {
	*search
	alphabet []byte
	// lead is called with an input on which the programs seem to differ. If it is
	// nil, such an input just ends the search.
	lead  func(context.Context, []byte) error
	leads int
	keep  [2]map[probe.Place]bool
	steps int64
	// covered is the length up to which no input shows a difference, or -1.
	covered int

	// These belong to one attempt.
	seen  map[string]bool
	cells int // of all the states
	// largest is the most cells of one state, and settled what that was after settleBytes.
	largest, settled int
	next, ending     *pair
	key              []byte
	// failed says that the first program failed on some input, and incomplete that
	// an input was set aside for another reason. Either rules out a proof.
	failed, incomplete bool
	end                attemptEnd
	err                error
}

type attemptEnd uint8

const (
	notEnded attemptEnd = iota
	neededMore
	abandoned
)

// A node is a joint state, and the shortest input that leads to it.
type node struct {
	*pair
	parent *node
	last   []byte
}

func (n *node) input() []byte {
	var parts [][]byte
	for ; n != nil; n = n.parent {
		parts = append(parts, n.last)
	}
	slices.Reverse(parts)
	return slices.Concat(parts...)
}

// prove sets the search's proved class, or else how far it is complete. It starts
// with the inputs that suit both programs, and then tries for more.
func (s *search) prove(ctx context.Context) error {
	s.enter(proving)
	lead := s.consider
	for _, class := range s.profile.classes() {
		p := &prover{search: s, alphabet: class.bytes(), lead: lead, keep: [2]map[probe.Place]bool{{}, {}}, covered: -1}
		closed := p.attempt(ctx)
		for p.end == neededMore {
			closed = p.attempt(ctx)
		}
		if !closed {
			if s.proved == NoInputs && p.covered > 0 {
				s.covered, s.coveredBytes = class, p.covered
			}
			return p.err
		}
		s.proved, lead = class, nil
	}
	return nil
}

// attempt searches with the cells that are known to be needed, and reports
// whether that covered every input.
func (p *prover) attempt(ctx context.Context) (closed bool) {
	p.seen, p.cells, p.next, p.ending = map[string]bool{}, 0, new(pair), new(pair)
	p.failed, p.incomplete, p.end = false, false, notEnded
	p.largest, p.settled = 0, proofCells
	level := p.visit(ctx, nil, &node{pair: p.newPair()}, nil)
	for length := 0; p.end == notEnded; length++ {
		if !p.incomplete {
			p.covered = max(p.covered, length)
		}
		if len(level) == 0 {
			return !p.incomplete && !p.failed
		}
		if length == settleBytes {
			p.settled = p.largest
		}
		var next []*node
		for _, n := range level {
			for i := 0; i < len(p.alphabet) && p.end == notEnded; i++ {
				next = p.visit(ctx, next, n, p.alphabet[i:i+1])
			}
			n.pair = nil
		}
		level = next
	}
	return false
}

// visit goes on from a state with more input. If that leads to a new state, it
// tries the end of input there, and appends the state to level.
func (p *prover) visit(ctx context.Context, level []*node, from *node, input []byte) []*node {
	n := node{p.next, from, input}
	p.steps += n.set(from.pair)
	r, steps := n.feed(input)
	if !p.accept(ctx, &n, n.pair, r, steps) || !n.waits() {
		return level
	}
	n.a.Forget(p.keep[0])
	n.b.Forget(p.keep[1])
	p.key = n.b.AppendState(n.a.AppendState(p.key[:0]))
	if len(n.a.Output) > 0 {
		p.key = append(append(p.key, 'a'), n.a.Output...)
	} else {
		p.key = append(append(p.key, 'b'), n.b.Output...)
	}
	p.steps += int64(len(p.key))
	if p.seen[string(p.key)] {
		return level
	}
	p.seen[string(p.key)], p.next = true, new(pair)
	p.cells += copySteps/4 + n.cells()
	p.largest = max(p.largest, n.cells())
	p.steps += 2*copySteps + p.ending.set(n.pair)
	r, steps = p.ending.finish()
	p.accept(ctx, &n, p.ending, r, steps)
	return append(level, new(n))
}

// accept takes note of how a pair stands after a node's input, and reports
// whether the search can go on from it.
func (p *prover) accept(ctx context.Context, n *node, after *pair, r relation, steps int64) bool {
	p.steps += steps
	for i, needed := range [...][]probe.Place{after.a.Needed(), after.b.Needed()} {
		for _, place := range needed {
			p.keep[i][place], p.end = true, neededMore
		}
	}
	switch {
	case p.end == neededMore:
	case r == firstFault:
		p.failed = true
	case r == atOdds && p.lead != nil, r == oneGaveUp && p.lead != nil:
		p.incomplete, p.err = true, p.lead(ctx, n.input())
		p.leads++
	}
	budget := int64(proofSteps)
	if len(p.seen) > fewStates || p.largest > 2*p.settled || p.failed || p.incomplete {
		budget = openProofSteps
	}
	if p.err == nil {
		p.err = ctx.Err()
	}
	if r >= oneGaveUp || r != inStep && p.lead == nil || p.difference != nil || p.leads >= maxLeads ||
		p.steps > p.share(budget) || p.cells > proofCells || p.err != nil {
		p.end = abandoned
	}
	return r == inStep && p.end == notEnded
}
