package testkit

import "testing"

// SkipUnlessFull skips a test that only "go test -tags full" runs. That is for
// tests that rebuild esokit, start a browser, an editor or a compiler, or take
// a huge input. The reason says which, as in "it needs a C compiler".
func SkipUnlessFull(t testing.TB, reason string) {
	t.Helper()
	if !Full {
		t.Skipf("only with -tags full: %s", reason)
	}
}

// Count returns how many programs or inputs a test is to try: the first number
// in a plain "go test", and the second with "-tags full".
func Count(quick, full int) int {
	if Full {
		return full
	}
	return quick
}

// InSample reports whether a test is to try item i of a list: every nth item in
// a plain "go test", and all of them with "-tags full".
func InSample(i, n int) bool { return Full || i%n == 0 }
