package verify

import (
	"cmp"
	"maps"
	"slices"

	"esokit/internal/probe"
)

const (
	maxGuesses = 24 // from one extrapolation
	maxRounds  = 5
	// stride is how far above a number a trend is checked. It is more than a digit.
	stride = 13
)

// guesses returns numbers that may be special, the likeliest first. It extrapolates
// from n, and then again from where the trend leads, as a program may subtract a
// constant in parts. It also tries from above, for one that counts up to a constant.
// The target is the number at which the last trend ends, or 0.
func (s *sweep) guesses(n int64, profile probe.Profile) (guesses []int64, target int64) {
	cheap := s.lastSteps < s.runSteps/256
	var targets, others []int64
	for len(targets) < maxRounds && profile != nil {
		found, trend := s.extrapolate(n, profile, s.runSteps)
		others = append(found, others...)
		if !trend {
			break
		}
		n, target = found[0], found[0]
		targets, profile = append([]int64{n}, targets...), s.try(field{n, true}, s.runSteps)
	}
	if cheap {
		if large := s.try(field{largeNumber, true}, s.runSteps/16); large != nil {
			found, _ := s.extrapolate(largeNumber, large, s.runSteps/16)
			others = append(others, found...)
		}
	}
	for _, guess := range append(targets, others...) {
		if !slices.Contains(guesses, guess) {
			guesses = append(guesses, guess)
		}
	}
	return guesses, target
}

// extrapolate compares the profile of n with those of larger numbers. Where the
// value that a test sees, or its count, changes with the number, it guesses the
// number that would make that 0. Where it does not, the guess is that constant.
//
// Guesses above n come first, and among them those that follow a trend: a change
// that keeps its rate over a stride. The result says whether there is one.
func (s *sweep) extrapolate(n int64, profile probe.Profile, budget int64) (guesses []int64, trend bool) {
	near, far := s.try(field{n + 1, true}, budget), s.try(field{n + stride, true}, budget)
	if near == nil || far == nil {
		return nil, false
	}
	measures := func(t probe.Test) [3]int64 { return [...]int64{s.program.Signed(t.First), t.Zero, t.Nonzero} }
	type support struct{ trends, above, votes, constants int }
	found := map[int64]support{}
	for test := range profile {
		for i, value := range measures(profile[test]) {
			slope := measures(near[test])[i] - value
			if slope == 0 && max(value, -value) > 255 {
				sum := found[value]
				sum.constants++
				found[value] = sum
			} else if slope != 0 && value%slope == 0 && max(value/slope, -value/slope) < maxNumber {
				guess := n - value/slope
				sum := found[guess]
				sum.votes++
				if guess > n {
					sum.above = 1
				}
				if guess > n && measures(far[test])[i] == value+stride*slope {
					sum.trends++
				}
				found[guess] = sum
			}
		}
	}
	guesses = slices.SortedFunc(maps.Keys(found), func(a, b int64) int {
		x, y := found[a], found[b]
		return cmp.Or(y.trends-x.trends, y.above-x.above, y.votes-x.votes, y.constants-x.constants, cmp.Compare(a, b))
	})
	return guesses[:min(len(guesses), maxGuesses)], len(guesses) > 0 && found[guesses[0]].trends > 0
}
