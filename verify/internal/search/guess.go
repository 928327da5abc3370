package search

import (
	"cmp"
	"maps"
	"slices"

	"esokit/internal/probe"
)

const (
	maxGuesses = 24 // from one extrapolation
	maxTrends  = 5  // followed one after another
	// trendDistance is how far above a number a slope must still hold, to be a trend.
	// It is more than 10, so that the slope of the last digit alone is none.
	trendDistance = 13
)

// guesses returns numbers that may be special, the likeliest first.
//
// It extrapolates from n. If the best guess follows a trend (see [support]), it
// extrapolates again from that guess, as a program may subtract a constant in parts. The
// target is the last such guess, or 0. If runs are cheap, it also extrapolates down from
// largeNumber, for a program that counts up to a constant.
func (s *sweep) guesses(n int64, profile probe.Profile) (guesses []int64, target int64) {
	cheap := s.lastSteps < s.runSteps/256
	var targets, others []int64
	for len(targets) < maxTrends && profile != nil {
		found, trend := s.extrapolate(n, profile, s.runSteps)
		others = append(found, others...)
		if !trend {
			break
		}
		target = found[0]
		targets = slices.Insert(targets, 0, target)
		n = target
		profile = s.try(numberField(n), s.runSteps)
	}
	if cheap {
		if large := s.try(numberField(largeNumber), s.runSteps/16); large != nil {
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

// support is the evidence for one guess. The weightiest kind comes first. A slope is how
// much one of a test's [sweep.measures] changes when the input's number grows by 1.
type support struct {
	trends    int // slopes that lead up to the guess, and still hold at trendDistance
	above     int // 1 if a slope leads up to it, and not down
	slopes    int // all the slopes that lead to it
	constants int // measures that equal it, whatever the input's number is
}

// compare orders the better support first.
func (s support) compare(other support) int {
	return cmp.Or(other.trends-s.trends, other.above-s.above, other.slopes-s.slopes, other.constants-s.constants)
}

// extrapolate guesses special numbers, the likeliest first, from how the profile of n
// differs from those of larger numbers. If a test sees -493 for the number 7 and -492
// for 8, that is a slope of 1, and the guess is 500: there the test would see 0. A large
// measure that does not change with the number is a guess itself.
//
// It also reports whether the first guess follows a trend: see [support].
func (s *sweep) extrapolate(n int64, profile probe.Profile, budget int64) (guesses []int64, trend bool) {
	near := s.try(numberField(n+1), budget)
	far := s.try(numberField(n+trendDistance), budget)
	if near == nil || far == nil {
		return nil, false
	}
	found := map[int64]support{}
	for test := range profile {
		for i, value := range s.measures(profile[test]) {
			slope := s.measures(near[test])[i] - value
			switch {
			case slope == 0 && max(value, -value) > 255:
				sum := found[value]
				sum.constants++
				found[value] = sum
			case slope != 0 && value%slope == 0 && max(value/slope, -value/slope) < maxNumber:
				guess := n - value/slope
				sum := found[guess]
				sum.slopes++
				if guess > n {
					sum.above = 1
					if s.measures(far[test])[i] == value+trendDistance*slope {
						sum.trends++
					}
				}
				found[guess] = sum
			}
		}
	}
	guesses = slices.SortedFunc(maps.Keys(found), func(a, b int64) int {
		return cmp.Or(found[a].compare(found[b]), cmp.Compare(a, b))
	})
	trend = len(guesses) > 0 && found[guesses[0]].trends > 0
	return guesses[:min(len(guesses), maxGuesses)], trend
}

// measures returns what a run shows of a test: the first value that it saw, and its counts.
func (s *sweep) measures(t probe.Test) [3]int64 {
	return [...]int64{s.program.Signed(t.First), t.Zero, t.Nonzero}
}
