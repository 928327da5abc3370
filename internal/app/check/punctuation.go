package check

import (
	"fmt"
	"slices"
	"strings"

	"esokit/internal/diag"
	"esokit/internal/probe"
)

// punctuation finds the marks in prose that run as commands.
func (c checker) punctuation() []Finding {
	if lang := c.Language(); lang != lang.Info().Base {
		return nil // a respelling's commands are no punctuation
	}
	var findings []Finding
	for at := 0; ; at++ {
		next := strings.IndexAny(c.Text[at:], c.marks)
		if next < 0 {
			break
		}
		at += next
		if inProse(c.Text, at) {
			findings = append(findings, c.mark(at))
		}
	}
	if len(findings) == 0 {
		return nil
	}
	idle := c.idleSpans()
	return slices.DeleteFunc(findings, func(x Finding) bool {
		for len(idle) > 0 && idle[0].End <= x.Start {
			idle = idle[1:]
		}
		return len(idle) > 0 && idle[0].Start <= x.Start
	})
}

// idleSpans returns, in order, the code in which a mark does no harm: what can never
// run, and blocks of prose that no trial run entered.
func (c checker) idleSpans() []probe.Span {
	spans := slices.Clone(c.faults.Dead)
	for _, r := range c.regions(c.faults.Untried) {
		if r.isProse() {
			spans = append(spans, r.Span)
		}
	}
	slices.SortFunc(spans, func(a, b probe.Span) int { return a.Start - b.Start })
	return spans
}

// mark words the finding for the mark at an offset, with its repeats as in "...".
func (c checker) mark(at int) Finding {
	char := c.Text[at : at+1]
	end := len(c.Text) - len(strings.TrimLeft(c.Text[at:], char))
	var meaning string
	for _, command := range c.Language().Info().Commands {
		if command.Text == char {
			meaning = command.Meaning
		}
	}
	fix := &Fix{Title: fmt.Sprintf("Remove the %q", char), Start: at, End: end}
	if wordAfter(c.Text, end) != "" {
		fix.Title = fmt.Sprintf("Replace the %q with a space", char)
		fix.Text = " "
	}
	return Finding{
		Code: diag.Punctuation, Start: at, End: end, Fix: fix,
		Message: fmt.Sprintf("this %q reads as punctuation, but is a command: %s", char, meaning),
		Hint:    "remove it; if it is meant to run, put a space before it",
	}
}
