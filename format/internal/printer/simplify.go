package printer

// maxRounds bounds the rounds of simplifying, so that its time is linear. A pass
// follows a chain of consequences to its end, so real programs need only a few.
const maxRounds = 64

// simplifyFully repeats a round of simplifying until one reports that it changed
// nothing. A round must not modify the program that it is given.
//
// If maxRounds are too few, it returns the program as it was. A second run would
// take a partial result further, but it gives up on this one in the same way.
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

// undoes reports whether two commands of Brainfuck or AsPL cancel.
func Undoes(a, b byte) bool {
	return a == '+' && b == '-' || a == '-' && b == '+' || a == '<' && b == '>' || a == '>' && b == '<'
}
