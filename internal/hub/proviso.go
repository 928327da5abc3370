package hub

import "slices"

// A Condition is something that must hold of a run for a translation to be exact.
type Condition uint8

// The conditions.
const (
	Fits32       Condition = iota // integers fit in 32 bits
	TextIsASCII                   // all that is read and written is ASCII
	TextIsUTF8                    // all that is read and written is valid UTF-8
	NoNULWritten                  // the program writes no NUL
	NoNULSkipped                  // the source, in Pipe, is never asked to write a NUL
	NoNULRead                     // the input holds no NUL
	NumbersRead                   // the input has a number wherever one is read
	TapeFits                      // the tape stays within the AsPL author's
	InputFits                     // the input is at most N bytes long
	CodesInRange                  // each number that is printed as a character is from 0 to N
)

// A Proviso is a condition and the node that calls for it.
type Proviso struct {
	Condition Condition
	Pos       int32
	N         int64
	// Broken says that the condition is known not to hold.
	Broken bool
}

// Assume adds a proviso, unless the program has one for that condition.
func (p *Program) Assume(proviso Proviso) {
	i := slices.IndexFunc(p.Provisos, func(q Proviso) bool { return q.Condition == proviso.Condition })
	if i < 0 {
		p.Provisos = append(slices.Clip(p.Provisos), proviso)
	} else if proviso.Broken {
		p.Provisos = slices.Clone(p.Provisos)
		p.Provisos[i].Broken = true
	}
}

// Broken reports whether any of the program's provisos is known not to hold.
func (p *Program) Broken() bool {
	return slices.ContainsFunc(p.Provisos, func(q Proviso) bool { return q.Broken })
}

// Assumes reports whether the program has a proviso for a condition.
func (p *Program) Assumes(c Condition) bool {
	return slices.ContainsFunc(p.Provisos, func(q Proviso) bool { return q.Condition == c })
}
