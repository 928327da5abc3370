// Package joint runs two programs side by side on probe machines, and compares
// their output as it comes. The prover and the search share it. It may use
// internal/probe.
package joint

import (
	"bytes"

	"esokit/internal/probe"
)

// A Pair is both programs, stopped after the same input. The output that they
// agree on is dropped, so only the one that has printed more still holds any.
type Pair struct {
	A, B probe.Machine
	// ReadSteps bounds what each program does between two reads.
	ReadSteps int64
}

// A Relation says how the programs of a pair compare after more input.
type Relation uint8

// The relations.
const (
	InStep      Relation = iota // no difference so far
	AtOdds                      // the outputs conflict, or only the second program failed
	FirstFailed                 // the first program failed, so this input counts for nothing
	OneGaveUp                   // one program may never end
	BothGaveUp
)

// SuggestsDifference reports whether the input is worth a trial on the interpreters.
func (r Relation) SuggestsDifference() bool { return r == AtOdds || r == OneGaveUp }

// CopySteps is what copying a pair is reckoned to cost, beyond its cells.
const CopySteps = 100

// Set makes p a copy of another pair, and returns the cost in steps.
func (p *Pair) Set(other *Pair) int64 {
	p.A.Set(&other.A)
	p.B.Set(&other.B)
	p.ReadSteps = other.ReadSteps
	return CopySteps + int64(p.Cells())
}

// Cells returns the size of both machines' memory.
func (p *Pair) Cells() int { return p.A.Cells() + p.B.Cells() }

// Waits reports whether either program waits for input.
func (p *Pair) Waits() bool { return p.A.Status() == probe.Waiting || p.B.Status() == probe.Waiting }

// Feed gives both programs more input, and runs them until they stop.
func (p *Pair) Feed(input []byte) (r Relation, steps int64) {
	steps = p.A.Feed(input, p.ReadSteps) + p.B.Feed(input, p.ReadSteps)
	return p.compare(), steps
}

// Finish ends the input, and runs both programs until they stop.
func (p *Pair) Finish() (r Relation, steps int64) {
	steps = p.A.Finish(nil, p.ReadSteps) + p.B.Finish(nil, p.ReadSteps)
	return p.compare(), steps
}

// compare returns the pair's relation. If that is InStep, it drops the common output.
func (p *Pair) compare() Relation {
	a, b := &p.A, &p.B
	n := min(len(a.Output), len(b.Output))
	endedShort := len(a.Output) > n && b.Status() == probe.Ended || len(b.Output) > n && a.Status() == probe.Ended
	switch {
	case a.Status() == probe.Failed:
		return FirstFailed
	case b.Status() == probe.Failed, endedShort, !bytes.Equal(a.Output[:n], b.Output[:n]):
		return AtOdds
	case a.Status() == probe.GaveUp && b.Status() == probe.GaveUp:
		return BothGaveUp
	case a.Status() == probe.GaveUp || b.Status() == probe.GaveUp:
		return OneGaveUp
	}
	a.Output = append(a.Output[:0], a.Output[n:]...)
	b.Output = append(b.Output[:0], b.Output[n:]...)
	return InStep
}
