package hub

// Factor splits n into a*b + rest, such that a + |b| + |rest| is small: 65 is 8*8 + 1.
// The factor a is from 1 to 255. Both b and rest have the sign of n, so a loop that
// adds b, a times over, never goes beyond n.
func Factor(n int64) (a, b, rest int64) {
	a, b = 1, n
	for try := int64(2); try <= 255 && try*try <= Abs(n); try++ {
		if try+Abs(n/try)+Abs(n%try) < a+Abs(b)+Abs(rest) {
			a, b, rest = try, n/try, n%try
		}
	}
	return a, b, rest
}
