package printer

import "strings"

// maxRounds bounds the rounds of simplifying, so that its time is linear. A pass
// follows a chain of consequences to its end, so real programs need only a few.
const maxRounds = 64

// SimplifyFully repeats a round of simplifying until one reports that it changed
// nothing. A round must not modify the program that it is given.
//
// If maxRounds are too few, it returns the program as it was. A second run of the
// formatter would change a partial result, but gives up on the original again.
func SimplifyFully[P Program](p P, round func(P) (P, bool)) P {
	simpler := p
	for range maxRounds {
		next, changed := round(simpler)
		if !changed {
			return next
		}
		simpler = next
	}
	return p
}

// Undoes reports whether two commands of Brainfuck or AsPL cancel.
func Undoes(a, b byte) bool {
	return a == '+' && b == '-' || a == '-' && b == '+' || a == '<' && b == '>' || a == '>' && b == '<'
}

// Erased overwrites a byte that [RemoveErased] is to remove, so that the offsets
// of the others hold until then. No source has this byte.
const Erased = 0

// RemoveErased removes the erased bytes, and the lines that held nothing else. Where
// they stood between two words, it leaves a separator.
func RemoveErased(marked []byte, inWord func(c byte) bool, separator byte) string {
	const erased = string(rune(Erased))
	var b strings.Builder
	b.Grow(len(marked))
	for line := range strings.Lines(string(marked)) {
		if !strings.Contains(line, erased) {
			b.WriteString(line)
			continue
		}
		if strings.Trim(line, erased+"\n"+string(separator)) == "" {
			continue
		}
		last := byte('\n')
		for part := range strings.SplitSeq(line, erased) {
			if part == "" {
				continue
			}
			if inWord(last) && inWord(part[0]) {
				b.WriteByte(separator)
			}
			b.WriteString(part)
			last = part[len(part)-1]
		}
	}
	return b.String()
}
