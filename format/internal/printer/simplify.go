package printer

import "strings"

// maxRepeats bounds how often a program is simplified again, so that the time is linear.
// A pass follows a chain of consequences to its end, so real programs need only a few.
const maxRepeats = 64

// SimplifyFully calls simplifyOnce on its own result, until that reports no change.
// simplifyOnce must not modify the program that it is given.
//
// If maxRepeats are too few, it returns the program as it was. A second run of the
// formatter would change a partial result, but gives up on the original again.
func SimplifyFully[P Program](p P, simplifyOnce func(P) (P, bool)) P {
	simpler := p
	for range maxRepeats {
		next, changed := simplifyOnce(simpler)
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
