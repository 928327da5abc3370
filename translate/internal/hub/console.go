package hub

import (
	"slices"
	"unicode/utf8"
)

// A Console is what a target language reads and writes at a time.
type Console uint8

// The consoles.
const (
	OfBytes Console = iota
	OfCharacters
)

// foreign reports whether an operation reads or writes in the other unit.
func (c Console) foreign(k Kind) bool {
	if c == OfBytes {
		return k == ReadChar || k == WriteChar
	}
	return k == ReadByte || k == WriteByte || k == Paste || k == WriteRing
}

// PrepareFor is [Prepare] for a target's console. Bytes and characters agree only on
// ASCII. So if p reads or writes in the foreign unit, and perhaps beyond ASCII, it
// needs either the condition TextIsASCII, which PrepareFor adds, or a codec for UTF-8.
// It gets the codec if unicode is set, or if it is known to write other text.
func PrepareFor(p *Program, console Console, unicode bool) (q *Program, codec bool) {
	text := ASCII
	if unicode || p.Find(func(n *Node) bool { return console.foreign(n.Kind) }) == nil {
		text = Characters
	}
	q = Prepare(p, text)
	first := q.Find(func(n *Node) bool {
		writesASCII := n.Kind.IsWrite() && n.In.Within(ASCII)
		return console.foreign(n.Kind) && !writesASCII
	})
	outputIsASCII := !slices.ContainsFunc(q.Output, func(b byte) bool { return b >= utf8.RuneSelf })
	switch {
	case first == nil, q.Ends && outputIsASCII:
		return q, false
	case !q.writesUTF8(): // no codec could help
		q.Assume(Condition{Kind: TextIsASCII, Pos: first.Pos, Broken: true})
		return q, false
	case unicode:
		return q, true
	case outputIsASCII && !q.holdsTextBeyondASCII():
		q.Assume(Condition{Kind: TextIsASCII, Pos: first.Pos})
		return q, false
	}
	if !q.Ends {
		q = Prepare(p, Characters) // the first analysis took the input for ASCII
		if console == OfCharacters {
			q.Assume(Condition{Kind: TextIsUTF8, Pos: first.Pos})
		}
	}
	return q, true
}

// writesUTF8 reports whether the output is valid as far as it is known.
func (f *Facts) writesUTF8() bool {
	rest := f.Output[ValidPrefix(f.Output):]
	return len(rest) == 0 || !f.Ends && !utf8.FullRune(rest)
}

// ValidPrefix returns how many of the first bytes of text are valid UTF-8.
func ValidPrefix(text []byte) (length int) {
	for {
		r, size := utf8.DecodeRune(text[length:])
		if r == utf8.RuneError && size <= 1 {
			return length
		}
		length += size
	}
}

// holdsTextBeyondASCII reports whether the program has a constant that it writes
// as text, and that is not ASCII. What WriteByte writes does not count, as it may
// be no text.
func (p *Program) holdsTextBeyondASCII() bool {
	dumps := p.First(WriteRing) != nil
	return p.Find(func(n *Node) bool {
		return n.Kind == Set && dumps && n.N > ASCII.Hi || n.Kind == WriteChar && n.In.Lo > ASCII.Hi
	}) != nil
}
