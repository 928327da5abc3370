package prove

// An Alphabet is a set of bytes. A proof holds for the inputs that are made of them.
type Alphabet uint8

// An alphabet is a union of the first three of these. The zero value has no bytes.
const (
	LowBytes  Alphabet = 1 << iota // 1 to 127
	HighBytes                      // 128 to 255
	NUL

	EveryByte = LowBytes | HighBytes | NUL
)

// Has reports whether a byte is in the alphabet.
func (a Alphabet) Has(c byte) bool {
	switch {
	case c == 0:
		return a&NUL != 0
	case c < 0x80:
		return a&LowBytes != 0
	}
	return a&HighBytes != 0
}

// readableFirst holds every byte once, as ranges. Those that are easiest to read
// come first, so that a counterexample is made of them if it can be.
var readableFirst = [...]struct{ first, last int }{
	{'a', 'z'}, {'!', '`'}, {'{', '~'}, {' ', ' '}, {'\n', '\n'},
	{0x7f, 0x7f}, {1, '\n' - 1}, {'\n' + 1, ' ' - 1}, {0x80, 0xff}, {0, 0},
}

// Bytes lists the alphabet, with the bytes that are easiest to read first.
func (a Alphabet) Bytes() []byte {
	var list []byte
	for _, r := range readableFirst {
		for c := r.first; c <= r.last; c++ {
			if a.Has(byte(c)) {
				list = append(list, byte(c))
			}
		}
	}
	return list
}
