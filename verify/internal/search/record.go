package search

import (
	"errors"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/interp"
	"esokit/verify/internal/prove"
)

// record adds a trial to the result.
func (c *comparison) record(t *Trial) {
	c.tried[string(t.Input)] = true
	asked := t.A.asked || t.B.asked
	c.asked = c.asked || asked
	switch t.outcome() {
	case agreed:
		c.Agreed = append(c.Agreed, t)
		if !asked {
			c.Proved = prove.EveryByte // neither program can tell this input from another
		}
	case differed:
		c.Difference = t
	case undecided, endless:
		if c.Unresolved == nil {
			c.Unresolved = t
		}
	case rejected:
		c.reject(t)
	}
}

// recordGenerated is [comparison.record] for an input that the caller did not
// choose. Such an input is left out if it turns out not to suit the programs.
func (c *comparison) recordGenerated(t *Trial, costly bool) {
	outcome := t.outcome()
	if outcome != agreed && len(t.A.Output) > t.Common {
		c.unmatched = append(c.unmatched, t)
	}
	switch {
	case outcome == endless, outcome == undecided && costly:
		c.Skipped.TooLong++
		if c.longest == nil || t.Common > c.longest.Common {
			c.longest = t
		}
		return // the input may be tried again, with more steps
	case outcome == undecided && errors.Is(t.A.Err, interp.ErrCellLimit):
		c.reject(t)
	case c.leavesASCII(t):
		c.Skipped.NotASCII++
		if c.nonASCII == nil {
			c.nonASCII = t
		}
	case c.lacksNumber(t):
		c.Skipped.NoNumber++
	default:
		c.record(t)
	}
	c.tried[string(t.Input)] = true
}

// reject leaves out an input on which the first program fails.
func (c *comparison) reject(t *Trial) {
	c.Skipped.FirstFails++
	if c.Failure == nil {
		c.Failure = t
	}
}

// leavesASCII reports whether the inputs are limited to ASCII, and the outputs
// differ only because one program prints a value as a byte and the other prints
// it as a character. With [Config.OnlyASCII], it is enough that the first differing
// byte of the first program is not ASCII.
func (c *comparison) leavesASCII(t *Trial) bool {
	if c.Domain.Charset != ASCIIText || t.outcome() != differed {
		return false
	}
	a, b := t.A.Output, t.B.Output
	switch {
	case t.Common == len(a) || a[t.Common] < utf8.RuneSelf:
		return false
	case c.config.OnlyASCII:
		return true
	case t.Common == len(b):
		return false
	}
	// The first byte of a character may agree by chance.
	for at := max(t.Common-1, 0); at <= t.Common; at++ {
		if a[at] >= utf8.RuneSelf && lowByte(c.config.A, a[at:]) == lowByte(c.config.B, b[at:]) {
			return true
		}
	}
	return false
}

// lowByte returns the low byte of the first value that a program printed in output.
func lowByte(p Subject, output []byte) byte {
	if p.File.Language().Info().Bytes {
		return output[0]
	}
	r, _ := utf8.DecodeRune(output)
	return byte(r)
}

// lacksNumber reports whether the second program failed because its input was
// not a number. The first has no command that reads numbers, so it cannot fail
// that way.
func (c *comparison) lacksNumber(t *Trial) bool {
	if !c.Domain.OnlyBReadsNumbers || t.Common < len(t.B.Output) {
		return false
	}
	d, ok := errors.AsType[*grammar.Diagnostic](t.B.Err)
	return ok && d.Code == diag.NotAnInteger
}
