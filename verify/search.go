package verify

import (
	"context"
	"errors"
	"strings"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/interp"
)

// Budgets. A translation may take ten thousand times the steps of its source,
// so a program gets the full budget as soon as its partner has finished.
const (
	fullSteps  = 4_000_000_000
	quickSteps = 1_000_000
	// engineSteps is the full budget when both run on the Brainfuck engine,
	// whose steps are cheaper.
	engineSteps = 20_000_000_000
	// crossCheckSteps bounds a run that can only add a difference: when the two
	// hubs are the same, or the first program did not finish.
	crossCheckSteps = 500_000_000
	// poolSteps is shared by the generated inputs that are not essential.
	poolSteps = 200_000_000
	// stepsPerByte is what starting a program is reckoned to cost.
	stepsPerByte = 20

	// fewInputs is the least to go by, if more steps would give more.
	fewInputs = 3

	fullOutput  = 16 << 20
	quickOutput = 64 << 10
)

// Why an input was left out.
type excuse uint8

const (
	firstFails excuse = iota
	tooLong
	notASCII
	notNumbers
	excuses
)

// A search looks for an input on which two programs differ.
type search struct {
	a, b      Program
	opts      Options
	diet      diet
	identical bool

	spent   int64 // steps, over all trials
	tried   map[string]bool
	agreed  int
	leftOut [excuses]int
	// The trials that agreed, and those that were left out after a had printed.
	compared, dropped []*trial
	unmatched         *outputSite

	// The trials that a report may have to show.
	difference *trial
	open       *trial // the first that stands in the way of a verdict
	longest    *trial // of those that were too long, the one that agreed furthest
	failure    *trial // the first in which a failed
	foreign    *trial // the first that differed outside ASCII
}

func (s *search) budget() int64 {
	switch {
	case s.opts.MaxSteps > 0:
		return s.opts.MaxSteps
	case s.identical:
		return crossCheckSteps
	case onEngine(s.a) && onEngine(s.b):
		return engineSteps
	}
	return fullSteps
}

func onEngine(p Program) bool {
	_, ok := p.File.Tree.(*grammar.BFTree)
	return ok
}

func (s *search) run(ctx context.Context) error {
	given := s.opts.Inputs
	if len(given) == 0 && !s.diet.text && !s.diet.numbers {
		given = [][]byte{nil}
	}
	for _, input := range given {
		if err := s.tryFully(ctx, input); err != nil || s.difference != nil {
			return errors.Join(err, s.shrink(ctx))
		}
	}
	if s.opts.Only || !s.diet.text && !s.diet.numbers {
		return nil
	}

	// A heavy program gets nowhere on the quick budget, and needs a larger one.
	samples := s.diet.samples()
	if err := s.trySamples(ctx, samples, min(quickSteps, s.budget())); err != nil {
		return err
	}
	if s.starved(max(fewInputs, s.leftOut[tooLong])) && quickSteps < s.budget() {
		slow, agreed := s.leftOut[tooLong], s.agreed
		s.leftOut[tooLong] = 0
		if err := s.trySamples(ctx, samples, min(100*quickSteps, s.budget())); err != nil {
			return err
		}
		// There is time to try only some of the slow inputs again. If most of
		// those are still too long, the others count as too long as well.
		if gained := s.agreed - agreed; s.leftOut[tooLong] > gained {
			s.leftOut[tooLong] = max(s.leftOut[tooLong], slow-gained)
		}
	}
	if s.starved(1) {
		if err := s.tryFully(ctx, s.longest.input); err != nil {
			return err
		}
		s.leftOut[tooLong]--
	}
	if s.difference == nil && s.agreed > 0 && !s.identical {
		s.unmatched = s.printsOnlyWhenLeftOut(ctx)
	}
	// With too little else to go by, a difference beyond ASCII is the answer.
	if s.difference == nil && s.leftOut[notASCII] > s.agreed {
		s.difference = s.foreign
		return ctx.Err()
	}
	return errors.Join(ctx.Err(), s.shrink(ctx))
}

func (s *search) mostlyLeftOut() bool {
	sum := 0
	for _, n := range s.leftOut {
		sum += n
	}
	return sum > s.agreed
}

// starved reports whether only a lack of steps keeps the search from
// comparing as many inputs as wanted.
func (s *search) starved(wanted int) bool {
	return s.difference == nil && s.open == nil && s.agreed < wanted && s.longest != nil
}

// tryFully tries an input whose result counts, whatever it is.
func (s *search) tryFully(ctx context.Context, input []byte) error {
	if s.tried[string(input)] {
		return nil
	}
	t, err := s.try(ctx, input, effort{steps: s.budget(), patience: s.budget(), output: fullOutput})
	if err == nil {
		s.record(t)
	}
	return err
}

func (s *search) trySamples(ctx context.Context, samples []sample, steps int64) error {
	begin := s.spent
	for _, sample := range samples {
		pool := int64(poolSteps)
		if sample.essential {
			pool = max(pool, s.budget()/2)
		}
		if s.difference != nil || s.spent-begin > pool {
			break
		}
		if s.tried[sample.text] {
			continue
		}
		e := effort{steps: steps, patience: s.budget(), output: quickOutput}
		if sample.costly || s.open != nil {
			e.patience = min(10*steps, e.patience)
		}
		t, err := s.try(ctx, []byte(sample.text), e)
		if err != nil {
			return err
		}
		wasOpen := s.open != nil
		s.recordSample(t, sample.costly)
		if !wasOpen && s.open != nil {
			begin = s.spent // one program that hangs must not end the search for a difference
		}
	}
	return nil
}

// recordSample is [search.record] for a generated input, which is left out if
// it turns out not to suit the programs.
func (s *search) recordSample(t *trial, costly bool) {
	if t.outcome() != agreed && len(t.a.output) > t.common {
		s.dropped = append(s.dropped, t)
	}
	switch o := t.outcome(); {
	case o == endless, o == undecided && costly:
		s.leftOut[tooLong]++
		if s.longest == nil || t.common > s.longest.common {
			s.longest = t
		}
		return
	case o == undecided && errors.Is(t.a.err, interp.ErrCellLimit):
		s.reject(t)
	case s.leavesASCII(t):
		s.leftOut[notASCII]++
		if s.foreign == nil {
			s.foreign = t
		}
	case s.lacksNumber(t):
		s.leftOut[notNumbers]++
	default:
		s.record(t)
	}
	s.tried[string(t.input)] = true
}

func (s *search) record(t *trial) {
	s.tried[string(t.input)] = true
	switch t.outcome() {
	case agreed:
		s.agreed++
		s.compared = append(s.compared, t)
	case differed:
		s.difference = t
	case undecided, endless:
		if s.open == nil {
			s.open = t
		}
	case rejected:
		s.reject(t)
	}
}

func (s *search) reject(t *trial) {
	s.leftOut[firstFails]++
	if s.failure == nil {
		s.failure = t
	}
}

// leavesASCII reports whether text is meant to be ASCII, and the outputs part
// only because one program prints a value as a byte and the other prints the
// same value as a character. If the caller asked for ASCII, any output of the
// first program beyond it will do.
func (s *search) leavesASCII(t *trial) bool {
	a, b := t.a.output, t.b.output
	if s.diet.alphabet != ascii || t.outcome() != differed || t.common == len(a) || a[t.common] < utf8.RuneSelf {
		return false
	}
	if s.opts.ASCII || t.common == len(b) {
		return s.opts.ASCII
	}
	lowByte := func(text []byte, p Program) byte {
		if worksInBytes(p.File.Language()) {
			return text[0]
		}
		r, _ := utf8.DecodeRune(text)
		return byte(r)
	}
	// The first byte of a character may agree by chance.
	for at := max(t.common-1, 0); at <= t.common; at++ {
		if a[at] >= utf8.RuneSelf && lowByte(a[at:], s.a) == lowByte(b[at:], s.b) {
			return true
		}
	}
	return false
}

// lacksNumber reports whether the second program failed for want of a number,
// which the first, in a language without numbers, has no way to do.
func (s *search) lacksNumber(t *trial) bool {
	var d *grammar.Diagnostic
	return s.diet.onlySecondCounts && t.common == len(t.b.output) &&
		errors.As(t.b.err, &d) && strings.Contains(d.Message, "Not an integer")
}
