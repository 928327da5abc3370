package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/internal/text/printable"
)

// A Verdict says how two programs compare.
type Verdict uint8

// The verdicts. The zero value is Identical, so trust only a Verdict that
// [Programs] returned.
const (
	// Identical programs have the same canonical hub, so they do the same on
	// every input, and a search on the interpreters found no difference.
	Identical Verdict = iota
	// Equivalent programs printed the same on every input that was compared,
	// and those were most of the inputs that were tried. [Report.Proved] says
	// whether that is also a proof.
	Equivalent
	// Different programs printed different bytes for one input, or the second
	// failed where the first did not.
	Different
	// Inconclusive says that a budget ran out, or that too many inputs were left out.
	Inconclusive
)

// String returns the verdict as one word in lower case.
func (v Verdict) String() string {
	if v > Inconclusive {
		return fmt.Sprintf("Verdict(%d)", uint8(v))
	}
	return [...]string{"identical", "equivalent", "different", "inconclusive"}[v]
}

// A Report is the result of a comparison.
type Report struct {
	Verdict Verdict
	// Inputs counts the inputs on which both programs ended and agreed.
	Inputs int
	// LeftOut counts the inputs that were tried but not compared.
	LeftOut LeftOut
	// Input is the smallest counterexample found, if the programs are
	// different, and OutputA and OutputB are what they printed for it.
	Input, OutputA, OutputB []byte
	// Proved is the class of inputs on all of which the programs are proved to
	// print the same. It is [NoInputs] if they were only tested.
	Proved Class
	// Where there is no proof, no input of the class Covered shows a difference, if
	// it has at most CoveredBytes bytes.
	Covered      Class
	CoveredBytes int
	// Unreached is the code that no input reached, if the programs are equivalent
	// and were only tested. That of the first program comes first.
	Unreached []Stretch

	headline string // follows the verdict
	details  []string
}

// LeftOut counts the inputs that count neither for nor against two programs, by reason.
type LeftOut struct {
	FirstFails int // the first program fails
	TooLong    int // the runs agree as far as they went, but did not end
	NotASCII   int // the outputs part outside ASCII, where only ASCII is compared
	NoNumber   int // only the second program reads numbers, and finds none
}

// String returns the verdict on one line and then, on more lines, what explains
// it. It has no final newline, and is safe on a terminal.
func (r *Report) String() string {
	if r == nil || r.headline == "" {
		r = unfinished()
	}
	return printable.Lines(strings.Join(append([]string{r.Verdict.String() + r.headline}, r.details...), "\n"))
}

func unfinished() *Report {
	return &Report{Verdict: Inconclusive, headline: ": the comparison did not finish"}
}

func (r *Report) addf(format string, args ...any) {
	r.details = append(r.details, fmt.Sprintf(format, args...))
}

func (s *search) report(ctx context.Context) *Report {
	r := &Report{Inputs: s.agreed, LeftOut: LeftOut{s.leftOut[firstFails], s.leftOut[tooLong], s.leftOut[notASCII], s.leftOut[notNumbers]}}
	switch {
	case s.difference != nil:
		r.Verdict = Different
		s.showDifference(r, s.difference)
	case s.identical && s.agreed > 0:
		r.Verdict, r.headline = Identical, ": the same for every input, and the runs agree on "+count(s.agreed, "input")
	case s.identical && s.unresolved != nil:
		r.Verdict, r.headline = Identical, ": the same for every input, and the runs agree as far as they went"
	case s.proved != NoInputs && (s.unresolved == nil || s.proved == AllInputs):
		r.Verdict, r.Proved, r.headline = Equivalent, s.proved, " on "+s.proved.String()
		s.showUnproved(r)
	case s.unresolved != nil:
		r.Verdict = Inconclusive
		s.showUnresolved(r, s.unresolved)
	case s.agreed > 0 && s.mostLeftOut:
		r.Verdict, r.headline = Inconclusive, ": most inputs were left out, and the runs agree on only "+count(s.agreed, "input")
		s.showLeftOut(r)
	case s.unmatched != nil:
		r.Verdict = Inconclusive
		r.headline = fmt.Sprintf(": %v prints only on inputs that were left out, such as %s", s.unmatched.pos, describe(s.unmatched.input))
		r.addf("the runs agree on %s", count(s.agreed, "other input"))
		s.showLeftOut(r)
	case s.agreed > 0:
		r.Verdict, r.headline = Equivalent, " on "+count(s.agreed, "input")
		s.showCovered(r)
		s.showLeftOut(r)
		s.showUnreached(ctx, r)
	case s.failure != nil:
		r.Verdict, r.headline = Inconclusive, ": "+s.a.File.Name+" fails on every input that was tried"
		r.addf("on %s: %v", describe(s.failure.input), s.failure.a.err)
	default:
		r.Verdict, r.headline = Inconclusive, ": no input could be compared"
		s.showLeftOut(r)
	}
	if r.Verdict == Identical {
		r.Proved = AllInputs
	}
	if r.Verdict == Identical && s.profile.numbers {
		r.addf("this assumes that no integer overflows 64 bits")
	}
	return r
}

// showUnproved says what is known of the inputs outside the class that was proved.
func (s *search) showUnproved(r *Report) {
	if r.Proved == AllInputs {
		return
	}
	outside := [...]string{ASCIIWithoutNUL: "with NUL or beyond ASCII", ASCII: "beyond ASCII", WithoutNUL: "with NUL"}[r.Proved]
	class, tested := r.Proved.bytes(), 0
	for _, t := range s.compared {
		if slices.ContainsFunc(t.input, func(c byte) bool { return !slices.Contains(class, c) }) {
			tested++
		}
	}
	switch {
	case tested > 0:
		r.addf("input %s was only tested: the runs agree on %s", outside, count(tested, "such input"))
	case s.profile.alphabet == ascii && !s.opts.Translated:
		r.addf("input %s was not compared (--unicode tries UTF-8 text too)", outside)
	default:
		r.addf("input %s was not compared", outside)
	}
}

func (s *search) showCovered(r *Report) {
	r.Covered, r.CoveredBytes = s.covered, s.coveredBytes
	if r.CoveredBytes > 0 {
		class := [...]string{ASCIIWithoutNUL: " (ASCII without NUL)", ASCII: " (ASCII)", WithoutNUL: " (without NUL)", AllInputs: ""}[r.Covered]
		r.addf("not a proof, but no input of up to %s%s shows a difference", count(r.CoveredBytes, "byte"), class)
	}
}

// shownStretches is how many stretches of each program a report lists.
const shownStretches = 3

func (s *search) showUnreached(ctx context.Context, r *Report) {
	if !s.explored {
		return
	}
	for i, p := range [...]Program{s.a, s.b} {
		if i == 1 && s.opts.Translated {
			break
		}
		stretches, known := s.unreached(ctx, i)
		if !known {
			r.addf("%s runs too long to tell which of its code was reached", p.File.Name)
		}
		r.Unreached = append(r.Unreached, stretches...)
		for _, code := range stretches[:min(len(stretches), shownStretches)] {
			if code.Start == code.End {
				r.addf("%v: not tested: no input reached this command", code.Start)
			} else {
				r.addf("%v: not tested: no input reached the code from here to %d:%d", code.Start, code.End.Line, code.End.Column)
			}
		}
		if more := len(stretches) - shownStretches; more > 0 {
			r.addf("%s: not tested: %s that no input reached", p.File.Name, count(more, "more place"))
		}
	}
}

func (s *search) showLeftOut(r *Report) {
	reasons := [skipReasons]string{
		firstFails: s.a.File.Name + " fails",
		tooLong:    "the runs are too long or endless, and agree as far as they went",
		notASCII:   s.a.File.Name + " prints more than ASCII (--unicode compares that too)",
		notNumbers: s.b.File.Name + " finds no number to read",
	}
	for why, n := range s.leftOut {
		if n > 0 {
			r.addf("left out: %s on which %s", count(n, "input"), reasons[why])
		}
	}
}

func (s *search) showUnresolved(r *Report, t *trial) {
	r.headline = fmt.Sprintf(": a budget ran out on %s, after %s of output agreed", describe(t.input), count(t.common, "byte"))
	r.addf("%s", describeEnd(s.a.File.Name, t.a))
	r.addf("%s", describeEnd(s.b.File.Name, t.b))
	if s.agreed > 0 {
		r.addf("the runs agree on %s", count(s.agreed, "other input"))
	}
}

func describeEnd(name string, r *run) string {
	switch {
	case r.state == ended:
		return name + " ends"
	case r.state == failed:
		return fmt.Sprintf("%s fails%s", name, cause(name, r.err))
	case r.state == running:
		return fmt.Sprintf("%s is still running after %d steps (--max-steps raises the budget)", name, r.steps)
	case errors.Is(r.err, errOutputLimit):
		return fmt.Sprintf("%s prints more than the limit of %s", name, limit.Bytes(int64(r.maxOutput)))
	}
	return fmt.Sprintf("%s is stopped%s", name, cause(name, r.err))
}

// cause continues a sentence about the named program with its error.
func cause(name string, err error) string {
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok && d.Pos.Name == name && d.Pos.Line > 0 {
		return fmt.Sprintf(" at %d:%d: %s", d.Pos.Line, d.Pos.Column, d.Message)
	}
	return ": " + err.Error()
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
