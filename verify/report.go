package verify

import (
	"fmt"
	"strings"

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
	lines := append([]string{r.Verdict.String() + r.headline}, r.details...)
	return printable.Lines(strings.Join(lines, "\n"))
}

func unfinished() *Report {
	return &Report{Verdict: Inconclusive, headline: ": the comparison did not finish"}
}

// addf adds a line of detail.
func (r *Report) addf(format string, args ...any) {
	r.details = append(r.details, fmt.Sprintf(format, args...))
}

// conclude sets the verdict, and the words that follow it on the first line.
func (r *Report) conclude(verdict Verdict, headline string) {
	r.Verdict = verdict
	r.headline = headline
}
