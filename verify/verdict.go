package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/verify/internal/search"
)

// evidence is all that a verdict rests on.
type evidence struct {
	*search.Result
	a, b *grammar.File
	// sameHub says that the translator reads both programs into the same hub.
	sameHub bool
	// translated is [Options.Translated].
	translated bool
	// hints replace the advice that names flags, for a caller that has none.
	hints diag.Hints
}

// report chooses the verdict, and explains it. The first case that applies decides,
// so a difference outweighs everything else.
func (e evidence) report(ctx context.Context) *Report {
	agreed := len(e.Agreed)
	proved := classOf[e.Proved]
	r := &Report{Inputs: agreed, LeftOut: LeftOut(e.Skipped)}
	switch {
	case e.Difference != nil:
		e.showDifference(r)
	case e.sameHub && agreed > 0:
		e.showIdentical(r, "on "+count(agreed, "input"))
	case e.sameHub && e.Unresolved != nil:
		e.showIdentical(r, "as far as they went")
	case proved == AllInputs, proved != NoInputs && e.Unresolved == nil:
		r.conclude(Equivalent, " on "+proved.String())
		r.Proved = proved
		e.showUnproved(r)
	case e.Unresolved != nil:
		e.showUnresolved(r)
	case agreed > 0 && e.MostSkipped:
		r.conclude(Inconclusive, ": most inputs were left out, and the runs agree on only "+count(agreed, "input"))
		e.showLeftOut(r)
	case e.Untested != nil:
		r.conclude(Inconclusive, fmt.Sprintf(": %v prints only on inputs that were left out, such as %s", e.Untested.Pos, describe(e.Untested.Input)))
		r.addf("the runs agree on %s", count(agreed, "other input"))
		e.showLeftOut(r)
	case agreed > 0:
		r.conclude(Equivalent, " on "+count(agreed, "input"))
		e.showCovered(r)
		e.showLeftOut(r)
		e.showUnreached(ctx, r)
	case e.Failure != nil:
		r.conclude(Inconclusive, ": "+e.a.Name+" fails on every input that was tried")
		r.addf("on %s: %v", describe(e.Failure.Input), e.Failure.A.Err)
	default:
		r.conclude(Inconclusive, ": no input could be compared")
		e.showLeftOut(r)
	}
	return r
}

// showIdentical gives the verdict Identical. extent says how far the runs agree, as in "on 3 inputs".
func (e evidence) showIdentical(r *Report, extent string) {
	r.conclude(Identical, ": the same for every input, and the runs agree "+extent)
	r.Proved = AllInputs
	if e.Domain.Numbers {
		r.addf("this assumes that no integer overflows 64 bits")
	}
}

// showUnproved says what is known of the inputs outside the class that was proved.
func (e evidence) showUnproved(r *Report) {
	if r.Proved == AllInputs {
		return
	}
	outside := [...]string{ASCIIWithoutNUL: "with NUL or beyond ASCII", ASCII: "beyond ASCII", WithoutNUL: "with NUL"}[r.Proved]
	tested := 0
	for _, t := range e.Agreed {
		if slices.ContainsFunc(t.Input, func(c byte) bool { return !e.Proved.Has(c) }) {
			tested++
		}
	}
	switch {
	case tested > 0:
		r.addf("input %s was only tested: the runs agree on %s", outside, count(tested, "such input"))
	case e.Domain.Charset == search.ASCIIText && !e.translated:
		r.addf("input %s was not compared (--unicode tries UTF-8 text too)", outside)
	default:
		r.addf("input %s was not compared", outside)
	}
}

// showCovered says how far a proof came that did not succeed.
func (e evidence) showCovered(r *Report) {
	r.Covered = classOf[e.Covered]
	r.CoveredBytes = e.CoveredBytes
	if r.CoveredBytes > 0 {
		class := [...]string{ASCIIWithoutNUL: " (ASCII without NUL)", ASCII: " (ASCII)", WithoutNUL: " (without NUL)", AllInputs: ""}[r.Covered]
		r.addf("not a proof, but no input of up to %s%s shows a difference", count(r.CoveredBytes, "byte"), class)
	}
}

func (e evidence) showLeftOut(r *Report) {
	show := func(inputs int, reason string) {
		if inputs > 0 {
			r.addf("left out: %s on which %s", count(inputs, "input"), reason)
		}
	}
	show(r.LeftOut.FirstFails, e.a.Name+" fails")
	show(r.LeftOut.TooLong, "the runs are too long or endless, and agree as far as they went")
	show(r.LeftOut.NotASCII, e.a.Name+" prints more than ASCII ("+e.hints.For(diag.VerifyNotASCII, "--unicode compares that too")+")")
	show(r.LeftOut.NoNumber, e.b.Name+" finds no number to read")
}

// showUnresolved shows the trial whose lack of an outcome prevents a verdict.
func (e evidence) showUnresolved(r *Report) {
	t := e.Unresolved
	r.conclude(Inconclusive, fmt.Sprintf(": a budget ran out on %s, after %s of output agreed", describe(t.Input), count(t.Common, "byte")))
	r.addf("%s", e.describeEnd(e.a.Name, t.A))
	r.addf("%s", e.describeEnd(e.b.Name, t.B))
	if len(e.Agreed) > 0 {
		r.addf("the runs agree on %s", count(len(e.Agreed), "other input"))
	}
}

// describeEnd says what became of a run of the named program.
func (e evidence) describeEnd(name string, r *search.Run) string {
	switch {
	case r.State == search.Ended:
		return name + " ends"
	case r.State == search.Failed:
		return fmt.Sprintf("%s fails%s", name, cause(name, r.Err))
	case r.State == search.Running:
		hint := e.hints.For(diag.VerifyStillRunning, "--max-steps raises the budget")
		return fmt.Sprintf("%s is still running after %d steps (%s)", name, r.Steps, hint)
	case errors.Is(r.Err, search.ErrOutputLimit):
		return fmt.Sprintf("%s prints more than the limit of %s", name, limit.Bytes(int64(r.MaxOutput)))
	}
	return fmt.Sprintf("%s is stopped%s", name, cause(name, r.Err))
}

// cause continues a sentence about the named program with its error.
func cause(name string, err error) string {
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok && d.Pos.Name == name && d.Pos.Line > 0 {
		return fmt.Sprintf(" at %d:%d: %s", d.Pos.Line, d.Pos.Column, d.Message)
	}
	return ": " + err.Error()
}

// count returns a phrase such as "1 input" or "2 inputs".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
