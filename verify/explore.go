package verify

import (
	"context"
	"slices"
	"sync"

	"esokit/internal/probe"
)

// leadSteps is shared by the runs on all the inputs that exploring turns up.
const leadSteps = 1_500_000_000

// runsPerShare is how many runs with the full budget one part of exploring may cost.
const runsPerShare = 10

// identicalDiscount divides the budgets for programs with the same hub, which differ
// only if the translator has a fault.
const identicalDiscount = 10

// share returns the budget of one part of exploring: its usual steps, or fewer if
// the caller has lowered the budget of a run.
func (s *search) share(steps int64) int64 {
	return min(s.discounted(steps), runsPerShare*s.perRun(steps))
}

// perRun is share for one run of a probe.
func (s *search) perRun(steps int64) int64 { return min(s.discounted(steps), s.budget()) }

func (s *search) discounted(steps int64) int64 {
	if s.identical {
		return steps / identicalDiscount
	}
	return steps
}

// explore goes beyond the samples, which know nothing of the programs. It tries
// for a proof, then long inputs, and then inputs that either program treats as
// special. All that runs on probes, whose word counts only for a proof: an input
// that seems to show a difference is tried on the interpreters like any other.
func (s *search) explore(ctx context.Context) error {
	s.explored, s.leadsUntil = true, s.spent+s.share(leadSteps)
	joint := true
	for i, p := range [...]Program{s.a, s.b} {
		s.probes[i] = probe.Compile(p.File, p.Dialect)
		if s.probes[i] != nil {
			s.reached[i] = s.probes[i].NewProfile()
		} else {
			joint = false
		}
	}
	try := s.consider
	if joint {
		if err := s.prove(ctx); err != nil {
			return err
		}
		try = s.walk
	}
	s.enter(searching)
	var inputs [][]byte
	if s.proved == NoInputs {
		inputs = s.profile.longInputs()
	}
	if s.profile.text && s.profile.alphabet == unicode && s.proved != AllInputs {
		inputs = append(inputs, twoByteCharacters()) // which a proof for ASCII leaves open
	}
	for _, input := range inputs {
		if s.difference == nil {
			if err := try(ctx, input); err != nil {
				return err
			}
		}
	}
	if s.difference != nil || s.proved != NoInputs {
		return nil
	}
	return s.guide(ctx)
}

// guide runs a guide on each program, side by side, and tries their finds.
func (s *search) guide(ctx context.Context) error {
	var seeds [][]field
	for _, p := range s.probes {
		if p != nil && s.profile.text {
			seeds = append(seeds, s.seed(p, seedText()))
		}
		if p != nil { // a program that reads text may still take it for numbers
			seeds = append(seeds, s.seed(p, seedNumbers))
		}
	}
	var guides []*guide
	for _, p := range s.probes {
		if p != nil {
			guides = append(guides, s.newGuide(ctx, p, seeds))
		}
	}
	for s.difference == nil && slices.ContainsFunc(guides, (*guide).hasWork) {
		finds := make([][][]byte, len(guides))
		var group sync.WaitGroup
		for i, g := range guides {
			if g.hasWork() {
				group.Go(func() { finds[i] = g.advance() })
			}
		}
		group.Wait()
		for _, input := range slices.Concat(finds...) {
			if err := s.consider(ctx, input); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// consider tries an input that exploring has turned up.
func (s *search) consider(ctx context.Context, input []byte) error {
	if s.difference != nil || s.tried[string(input)] || s.spent > s.leadsUntil {
		return nil
	}
	costly := holdsLargeNumber(input)
	lim := limits{steps: min(20*quickSteps, s.budget()), extendedSteps: s.budget(), output: fullOutput / 16}
	if costly || s.unresolved != nil {
		lim.extendedSteps = min(200*quickSteps, s.budget())
	}
	t, err := s.try(ctx, input, lim)
	if err == nil {
		// Many such inputs suit neither program, which says nothing about the samples.
		leftOut := s.leftOut
		s.recordSample(t, costly)
		s.leftOut, s.tried[string(input)] = leftOut, true
	}
	return err
}
