package hub

import "slices"

// A ConditionKind is something that must hold of a run for a translation to be exact.
type ConditionKind uint8

// The conditions.
const (
	Fits32       ConditionKind = iota // integers fit in 32 bits
	TextIsASCII                       // all that is read and written is ASCII
	TextIsUTF8                        // all that is read and written is valid UTF-8
	NoNULWritten                      // the program writes no NUL
	NoNULSkipped                      // the source, in Pipe, is never asked to write a NUL
	NoNULRead                         // the input holds no NUL
	NumbersRead                       // the input has a number wherever one is read
	TapeFits                          // the program fits the tape of the AsPL author's interpreter
	InputFits                         // the input is at most N bytes long
	CodesInRange                      // each number that is printed as a character is from 0 to N
)

// A Condition is something that a program assumes of its runs.
type Condition struct {
	Kind ConditionKind
	Pos  int32 // of the node that needs it
	N    int64 // the bound, for the kinds that have one
	// Broken says that the condition is known not to hold.
	Broken bool
}

// Assume adds a condition, unless the program has one of that kind. That one is then
// marked as broken if the new one is. Copies of the program are not affected.
func (p *Program) Assume(condition Condition) {
	i := slices.IndexFunc(p.Conditions, func(q Condition) bool { return q.Kind == condition.Kind })
	if i < 0 {
		p.Conditions = append(slices.Clip(p.Conditions), condition)
	} else if condition.Broken {
		p.Conditions = slices.Clone(p.Conditions)
		p.Conditions[i].Broken = true
	}
}

// Broken reports whether any of the program's conditions is known not to hold.
func (p *Program) Broken() bool {
	return slices.ContainsFunc(p.Conditions, func(q Condition) bool { return q.Broken })
}

// Assumes reports whether the program has a condition of a kind.
func (p *Program) Assumes(kind ConditionKind) bool {
	return slices.ContainsFunc(p.Conditions, func(q Condition) bool { return q.Kind == kind })
}
