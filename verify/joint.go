package verify

import (
	"bytes"
	"context"
	"unicode/utf8"

	"esokit/internal/probe"
)

// A pair is both programs, stopped after the same input. The output that they
// agree on is dropped, so at most one of them holds any: what it is ahead by.
type pair struct {
	a, b      probe.Machine
	readSteps int64
}

// A relation says how a pair stands after more input.
type relation uint8

const (
	inStep     relation = iota // no difference so far
	atOdds                     // the outputs conflict, or only the second program failed
	firstFault                 // the first program failed, so this input counts for nothing
	oneGaveUp                  // one program may never end
	bothGaveUp
)

const (
	// readSteps bounds what a program of a pair does between two reads.
	readSteps = 20_000_000
	// copySteps is what copying a pair is reckoned to cost, beyond its cells.
	copySteps = 100
)

func (s *search) newPair() *pair {
	p := &pair{*s.probes[0].New(), *s.probes[1].New(), s.perRun(readSteps)}
	p.a.Profile, p.b.Profile = s.reached[0], s.reached[1]
	return p
}

// set makes p a copy of another pair, and returns the cost in steps.
func (p *pair) set(other *pair) int64 {
	p.a.Set(&other.a)
	p.b.Set(&other.b)
	p.readSteps = other.readSteps
	return copySteps + int64(p.cells())
}

func (p *pair) cells() int { return p.a.Cells() + p.b.Cells() }

func (p *pair) waits() bool { return p.a.Status() == probe.Waiting || p.b.Status() == probe.Waiting }

func (p *pair) feed(input []byte) (relation, int64) {
	steps := p.a.Feed(input, p.readSteps) + p.b.Feed(input, p.readSteps)
	return p.compare(), steps
}

func (p *pair) finish() (relation, int64) {
	steps := p.a.Finish(nil, p.readSteps) + p.b.Finish(nil, p.readSteps)
	return p.compare(), steps
}

func (p *pair) compare() relation {
	a, b := &p.a, &p.b
	n := min(len(a.Output), len(b.Output))
	switch {
	case a.Status() == probe.Failed:
		return firstFault
	case b.Status() == probe.Failed, !bytes.Equal(a.Output[:n], b.Output[:n]),
		len(a.Output) > n && b.Status() == probe.Ended, len(b.Output) > n && a.Status() == probe.Ended:
		return atOdds
	case a.Status() == probe.GaveUp && b.Status() == probe.GaveUp:
		return bothGaveUp
	case a.Status() == probe.GaveUp || b.Status() == probe.GaveUp:
		return oneGaveUp
	}
	a.Output, b.Output = append(a.Output[:0], a.Output[n:]...), append(b.Output[:0], b.Output[n:]...)
	return inStep
}

// Budgets of a walk, in steps.
const (
	walkSteps   = 100_000_000
	endingSteps = 10_000_000
)

// walk feeds both programs a long input, and ends a copy of the run after every
// character. So it tries each beginning of the input, at about the cost of one run.
func (s *search) walk(ctx context.Context, input []byte) error {
	p, ending := s.newPair(), new(pair)
	var walked, ended int64
	endings := s.share(endingSteps)
	for n := 0; n < len(input) && p.waits() && walked < s.share(walkSteps) && ctx.Err() == nil; {
		_, size := utf8.DecodeRune(input[n:])
		r, steps := p.feed(input[n : n+size])
		n += size
		walked += steps
		// When the endings grow too costly, only lengths that are powers of 2 get one.
		if r == inStep && (ended < endings || n&(n-1) == 0 && ended < 2*endings) {
			ended += ending.set(p)
			r, steps = ending.finish()
			ended += steps
			if r == firstFault {
				continue // the input may end within a number
			}
		}
		if r == atOdds || r == oneGaveUp {
			return s.consider(ctx, input[:n])
		} else if r != inStep {
			break
		}
	}
	return ctx.Err()
}
