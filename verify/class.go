package verify

import (
	"fmt"

	"esokit/verify/internal/prove"
)

// A Class is a set of inputs, of any length.
type Class uint8

// The classes.
const (
	NoInputs        Class = iota
	ASCIIWithoutNUL       // the bytes 1 to 127
	ASCII                 // the bytes 0 to 127
	WithoutNUL            // the bytes 1 to 255
	AllInputs
)

// String names the class as a verdict does, such as "every ASCII input".
func (c Class) String() string {
	if c > AllInputs {
		return fmt.Sprintf("Class(%d)", uint8(c))
	}
	return [...]string{"no input", "every ASCII input without NUL", "every ASCII input", "every input without NUL", "every input"}[c]
}

// classOf gives the class of the inputs over each alphabet that the search uses.
var classOf = map[prove.Alphabet]Class{
	0:                                NoInputs,
	prove.LowBytes:                   ASCIIWithoutNUL,
	prove.LowBytes | prove.NUL:       ASCII,
	prove.LowBytes | prove.HighBytes: WithoutNUL,
	prove.EveryByte:                  AllInputs,
}
