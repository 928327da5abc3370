// Package prove shows that two programs print the same on every input.
//
// It runs both side by side, and branches at each read over the bytes of an
// alphabet and the end of input. It goes breadth first, and remembers each joint
// state. If no new state turns up, every input over the alphabet is covered.
//
// Dead cells would keep states from repeating. So the prover forgets the value of
// every cell, and when a program needs one, it starts again and keeps that cell.
// An attempt that runs out of new states has therefore never needed a value that
// it forgot.
//
// It may use joint and internal/probe. It must never use translate, or a wrong
// translation could prove itself right.
package prove

import (
	"context"
	"slices"

	"esokit/internal/probe"
	"esokit/verify/internal/joint"
)

const (
	// proofSteps is the budget of a proof, over all its attempts.
	proofSteps = 600_000_000
	// unlikelyProofSteps replaces it once success has become unlikely: see
	// [attempt.isPromising], which uses fewStates and settleBytes.
	unlikelyProofSteps = 50_000_000
	fewStates          = 2048
	settleBytes        = 32
	// proofCells bounds the memory of the states that are kept.
	proofCells = 4 << 20
	// maxSuspects bounds the calls of [Setup.Confirm].
	maxSuspects = 16
)

// A Setup says what to prove, and at what cost.
type Setup struct {
	// Start is both programs before their first step. The prover runs copies of it.
	Start    *joint.Pair
	Alphabet Alphabet
	// Budget returns the steps to allow, given those that the prover usually takes.
	Budget func(usual int64) int64
	// Confirm is called with an input on which the programs seem to differ, and
	// reports whether they do. If it is nil, such an input just ends the proof.
	Confirm func(ctx context.Context, input []byte) (differ bool, err error)
}

// A Proof says how far the prover came.
type Proof struct {
	// Complete says that the programs agree on every input over the alphabet.
	Complete bool
	// CoveredBytes is the length up to which no such input shows a difference.
	CoveredBytes int
}

// Equivalent tries to prove that two programs print the same. The error is the
// context's, or one from [Setup.Confirm].
func Equivalent(ctx context.Context, setup Setup) (Proof, error) {
	p := &prover{Setup: setup, bytes: setup.Alphabet.Bytes(), keep: [2]map[probe.Address]bool{{}, {}}}
	for {
		a := &attempt{prover: p, seen: map[string]bool{}, settled: proofCells, next: new(joint.Pair)}
		a.run(ctx)
		if a.status != neededForgottenCell {
			return p.proof, p.err
		}
	}
}

// A prover holds what lasts from one attempt to the next.
type prover struct {
	Setup
	bytes    []byte                    // of the alphabet
	keep     [2]map[probe.Address]bool // the cells of each program that are known to be needed
	steps    int64
	suspects int  // calls of Confirm
	refuted  bool // one of them found a difference
	proof    Proof
	err      error
}

// An attempt is one walk over the joint states, with a fixed set of cells to keep.
type attempt struct {
	*prover
	status attemptStatus
	// failed says that the first program failed on some input, and skipped that an
	// input seemed to show a difference that was not confirmed. Either rules out a proof.
	failed, skipped bool

	seen    map[string]bool // the keys of the states
	cells   int             // of all the states
	largest int             // the most cells of one state
	settled int             // what largest was after settleBytes of input; until then, proofCells

	// These only save allocations.
	next   *joint.Pair
	ending joint.Pair
	key    []byte
}

type attemptStatus uint8

const (
	underWay attemptStatus = iota
	neededForgottenCell
	abandoned
)

// A node is a joint state, and the shortest input that leads to it.
type node struct {
	pair   *joint.Pair // nil once the node's successors are known
	parent *node
	last   []byte // what was read after the parent's input
}

func (n *node) input() []byte {
	var parts [][]byte
	for ; n != nil; n = n.parent {
		parts = append(parts, n.last)
	}
	slices.Reverse(parts)
	return slices.Concat(parts...)
}

// run visits the states level by level, and notes in the proof how far it came. A
// level holds the new states that inputs of one length lead to.
func (a *attempt) run(ctx context.Context) {
	level := a.visit(ctx, nil, &node{pair: a.Start}, nil)
	for length := 0; a.status == underWay; length++ {
		if !a.skipped {
			a.proof.CoveredBytes = max(a.proof.CoveredBytes, length)
		}
		if len(level) == 0 {
			a.proof.Complete = !a.skipped && !a.failed
			return
		}
		if length == settleBytes {
			a.settled = a.largest
		}
		var next []*node
		for _, n := range level {
			for i := 0; i < len(a.bytes) && a.status == underWay; i++ {
				next = a.visit(ctx, next, n, a.bytes[i:i+1])
			}
			n.pair = nil
		}
		level = next
	}
}

// visit goes on from a state with more input. If that leads to a new state, it
// tries the end of input there, and appends the state to level.
func (a *attempt) visit(ctx context.Context, level []*node, from *node, input []byte) []*node {
	pair := a.next
	n := node{pair, from, input}
	a.steps += pair.Set(from.pair)
	relation, steps := pair.Feed(input)
	a.steps += steps
	a.judge(ctx, &n, pair, relation)
	if relation != joint.InStep || a.status != underWay || !pair.Waits() {
		return level
	}

	pair.A.Forget(a.keep[0])
	pair.B.Forget(a.keep[1])
	a.key = appendKey(a.key[:0], pair)
	a.steps += int64(len(a.key))
	if a.seen[string(a.key)] {
		return level
	}
	a.seen[string(a.key)] = true
	a.next = new(joint.Pair)
	a.cells += joint.CopySteps/4 + pair.Cells()
	a.largest = max(a.largest, pair.Cells())

	a.steps += 2*joint.CopySteps + a.ending.Set(pair)
	relation, steps = a.ending.Finish()
	a.steps += steps
	a.judge(ctx, &n, &a.ending, relation)
	return append(level, new(n))
}

// appendKey encodes a joint state: both machines, and the output by which one is ahead.
func appendKey(key []byte, pair *joint.Pair) []byte {
	key = pair.A.AppendState(key)
	key = pair.B.AppendState(key)
	if len(pair.A.Output) > 0 {
		return append(append(key, 'a'), pair.A.Output...)
	}
	return append(append(key, 'b'), pair.B.Output...)
}

// judge updates the attempt's status after a pair has run on a node's input.
func (a *attempt) judge(ctx context.Context, n *node, pair *joint.Pair, relation joint.Relation) {
	for i, needed := range [...][]probe.Address{pair.A.Needed(), pair.B.Needed()} {
		for _, address := range needed {
			a.keep[i][address] = true
			a.status = neededForgottenCell
		}
	}
	switch {
	case a.status == neededForgottenCell: // the next attempt comes to this input again
	case relation == joint.FirstFailed:
		a.failed = true
	case relation.SuggestsDifference() && a.Confirm != nil:
		a.skipped = true
		a.suspects++
		a.refuted, a.err = a.Confirm(ctx, n.input())
	}
	if a.err == nil {
		a.err = ctx.Err()
	}
	gaveUp := relation == joint.OneGaveUp || relation == joint.BothGaveUp
	// With no proof in reach, going on serves only to find inputs for Confirm.
	pointless := relation != joint.InStep && a.Confirm == nil
	if gaveUp || pointless || a.refuted || a.err != nil || a.isOverBudget() {
		a.status = abandoned
	}
}

func (a *attempt) isOverBudget() bool {
	steps := int64(unlikelyProofSteps)
	if a.isPromising() {
		steps = proofSteps
	}
	return a.steps > a.Budget(steps) || a.cells > proofCells || a.suspects >= maxSuspects
}

// isPromising reports whether the attempt may well end in a proof. It hardly will
// if it has met many states, or if the programs' memory keeps growing with the input.
func (a *attempt) isPromising() bool {
	return !a.failed && !a.skipped && len(a.seen) <= fewStates && a.largest <= 2*a.settled
}
