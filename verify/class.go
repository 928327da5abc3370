package verify

import (
	"fmt"
	"slices"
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

// bytes returns the bytes of the class's inputs. Those that are easiest to read
// come first, so that a counterexample is made of them if it can be.
func (c Class) bytes() []byte {
	all := slices.Concat(span('a', 'z'), span('!', '`'), span('{', '~'), []byte(" \n\x7f"), span(1, '\n'-1), span('\n'+1, ' '-1))
	if c == WithoutNUL || c == AllInputs {
		all = append(all, span(0x80, 0xff)...)
	}
	if c == ASCII || c == AllInputs {
		all = append(all, 0)
	}
	return all
}

// classes returns the class on which two programs are compared, and then the
// wider ones on which they may turn out to agree as well.
func (p profile) classes() []Class {
	switch p.alphabet {
	case allBytes:
		return []Class{AllInputs}
	case mostBytes:
		return []Class{WithoutNUL, AllInputs}
	}
	return []Class{ASCIIWithoutNUL, ASCII, AllInputs}
}
