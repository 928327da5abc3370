package verify

import (
	"context"
	"errors"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/probe"
	"esokit/interp"
)

// Budgets. A translation may take ten thousand times the steps of its source, so
// a program gets the full budget as soon as the other one has finished.
const (
	fullSteps  = 4_000_000_000
	quickSteps = 1_000_000
	// engineSteps is the full budget when both run on the Brainfuck engine,
	// whose steps are cheaper.
	engineSteps = 20_000_000_000
	// crossCheckSteps bounds a run that can reveal a difference but is not needed
	// to show agreement: the two hubs are the same, or the first program did not
	// finish.
	crossCheckSteps = 500_000_000
	// sampleSteps is shared by the generated inputs that are not essential.
	sampleSteps = 200_000_000
	// stepsPerByte is what starting a program is reckoned to cost.
	stepsPerByte = 20

	// minInputs is the number of compared inputs below which the budget is raised.
	minInputs = 3

	fullOutput  = 16 << 20
	quickOutput = 64 << 10
)

// A skipReason says why an input was left out.
type skipReason uint8

const (
	firstFails skipReason = iota
	tooLong
	notASCII
	notNumbers
	skipReasons
)

// A search looks for an input on which two programs differ.
type search struct {
	a, b    Program
	opts    Options
	profile profile
	stage   stage
	// identical says that the translator reads both programs into the same hub. A wrong
	// reader would agree with itself, so only sameCommands spares the search.
	identical, sameCommands bool

	spent   int64 // steps, over all trials
	tried   map[string]bool
	asked   bool // some run has asked for input
	agreed  int
	leftOut [skipReasons]int
	// The trials that agreed, and those that were left out after a had printed.
	compared, dropped []*trial
	unmatched         *outputSite
	mostLeftOut       bool // of the samples

	// What exploring uses and finds, for each program where there are two.
	explored     bool
	probes       [2]*probe.Program
	reached      [2]probe.Profile
	leadsUntil   int64 // in steps spent
	proved       Class
	covered      Class // with coveredBytes, the inputs that a failed proof did cover
	coveredBytes int

	// The trials that a report may have to show.
	difference *trial
	unresolved *trial // the first that ran out of budget, which prevents a verdict
	longest    *trial // of those that were too long, the one that agreed furthest
	failure    *trial // the first in which a failed
	nonASCII   *trial // the first that differed outside ASCII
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
	return p.File.Language().Info().Base == grammar.BF
}

func (s *search) run(ctx context.Context) error {
	given := s.opts.Inputs
	if len(given) == 0 && !s.profile.text && !s.profile.numbers {
		given = [][]byte{nil}
	}
	for _, input := range given {
		if err := s.tryFully(ctx, input); err != nil || s.difference != nil {
			return errors.Join(err, s.shrink(ctx))
		}
	}
	if s.opts.Only {
		return nil
	}
	if !s.profile.text && !s.profile.numbers {
		if !s.asked {
			return nil
		}
		// The translator's readers have missed a read.
		s.profile.text = true
		s.profile.numbers = s.a.File.Language().Info().Memory == grammar.IntegerTape
	}
	if err := s.sample(ctx); err != nil {
		return err
	}
	s.mostLeftOut = s.leftOutCount() > s.agreed
	// If more inputs differ beyond ASCII than agree, report that difference.
	if s.difference == nil && s.leftOut[notASCII] > s.agreed {
		s.difference = s.nonASCII
		return ctx.Err()
	}
	if s.difference == nil && !s.sameCommands && s.proved == NoInputs {
		if err := s.explore(ctx); err != nil {
			return err
		}
	}
	if s.difference == nil && s.agreed > 0 && !s.identical && s.proved == NoInputs {
		s.unmatched = s.printsOnlyWhenLeftOut(ctx)
	}
	return errors.Join(ctx.Err(), s.shrink(ctx))
}

// sample tries the generated inputs with the quick budget, and with a larger one
// if too few of them finish.
func (s *search) sample(ctx context.Context) error {
	samples := s.profile.samples()
	if err := s.trySamples(ctx, samples, min(quickSteps, s.budget())); err != nil {
		return err
	}
	if s.needsMoreSteps(max(minInputs, s.leftOut[tooLong])) && quickSteps < s.budget() {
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
	if s.needsMoreSteps(1) {
		if err := s.tryFully(ctx, s.longest.input); err != nil {
			return err
		}
		s.leftOut[tooLong]--
	}
	return nil
}

func (s *search) leftOutCount() (sum int) {
	for _, n := range s.leftOut {
		sum += n
	}
	return sum
}

// needsMoreSteps reports whether only a lack of steps keeps the search from
// comparing as many inputs as wanted.
func (s *search) needsMoreSteps(wanted int) bool {
	return s.difference == nil && s.unresolved == nil && s.agreed < wanted && s.longest != nil
}

// tryFully tries an input with the full budget, and records the result without
// the exceptions that recordSample makes.
func (s *search) tryFully(ctx context.Context, input []byte) error {
	if s.tried[string(input)] {
		return nil
	}
	t, err := s.try(ctx, input, limits{steps: s.budget(), extendedSteps: s.budget(), output: fullOutput})
	if err == nil {
		s.record(t)
	}
	return err
}

func (s *search) trySamples(ctx context.Context, samples []sample, steps int64) error {
	begin := s.spent
	for _, sample := range samples {
		pool := int64(sampleSteps)
		if sample.essential {
			pool = max(pool, s.budget()/2)
		}
		if s.difference != nil || s.proved != NoInputs || s.spent-begin > pool {
			break
		}
		if s.tried[sample.text] {
			continue
		}
		lim := limits{steps: steps, extendedSteps: s.budget(), output: quickOutput}
		if sample.costly || s.unresolved != nil {
			lim.extendedSteps = min(10*steps, lim.extendedSteps)
		}
		t, err := s.try(ctx, []byte(sample.text), lim)
		if err != nil {
			return err
		}
		wasUnresolved := s.unresolved != nil
		s.recordSample(t, sample.costly)
		if !wasUnresolved && s.unresolved != nil {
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
		if s.nonASCII == nil {
			s.nonASCII = t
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
	s.asked = s.asked || t.a.asked || t.b.asked
	switch t.outcome() {
	case agreed:
		s.agreed++
		s.compared = append(s.compared, t)
		if !t.a.asked && !t.b.asked {
			s.proved = AllInputs // neither program can tell this input from another
		}
	case differed:
		s.difference = t
	case undecided, endless:
		if s.unresolved == nil {
			s.unresolved = t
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

// leavesASCII reports whether the inputs are limited to ASCII, and the outputs
// differ only because one program prints a value as a byte and the other prints
// it as a character. With Options.ASCII, it is enough that the first differing
// byte of the first program is not ASCII.
func (s *search) leavesASCII(t *trial) bool {
	a, b := t.a.output, t.b.output
	if s.profile.alphabet != ascii || t.outcome() != differed || t.common == len(a) || a[t.common] < utf8.RuneSelf {
		return false
	}
	if s.opts.ASCII || t.common == len(b) {
		return s.opts.ASCII
	}
	lowByte := func(text []byte, p Program) byte {
		if p.File.Language().Info().Bytes {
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

// lacksNumber reports whether the second program failed because its input was
// not a number. The first has no command that reads numbers, so it cannot fail
// that way.
func (s *search) lacksNumber(t *trial) bool {
	var d *grammar.Diagnostic
	return s.profile.onlyBReadsNumbers && t.common == len(t.b.output) &&
		errors.As(t.b.err, &d) && d.Code == diag.NotAnInteger
}
