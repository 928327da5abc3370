package hub

// Factor writes n as a*b + rest with a small sum of sizes. The factor a is
// from 1 to 255; b and rest have the sign of n, so no partial sum overshoots.
func Factor(n int64) (a, b, rest int64) {
	a, b = 1, n
	for try := int64(2); try <= 255 && try*try <= Abs(n); try++ {
		if try+Abs(n/try)+Abs(n%try) < a+Abs(b)+Abs(rest) {
			a, b, rest = try, n/try, n%try
		}
	}
	return a, b, rest
}
