package search

import (
	"maps"
	"slices"

	"esokit/internal/probe"
)

const (
	// maxNumber is the largest number that is tried. It leaves some of the 32-bit
	// range for what a program adds.
	maxNumber = 1_000_000_000
	// largeNumber is just above the special numbers that a sweep is meant to find.
	largeNumber = 1_000_003
	// maxOutliers is how many values may stand out at one test. If more do, the
	// test has a period, as in a division.
	maxOutliers = 3
	// outlierScore is divided among the values that stand out at one test.
	outlierScore = 6
	// maxTimeouts is how many runs of one series may fail to end.
	maxTimeouts = 4
)

// A sweep tries values in one field of an input.
type sweep struct {
	*guide
	input  []field
	at     int            // the index of the field
	before *probe.Machine // has read the fields before it

	reads     int            // how often the program reads, with the field unchanged
	scores    map[int64]int  // of the values that stand out
	novel     map[int64]bool // the values that reached new code
	lastSteps int64          // of the latest run
}

// best tries values in the field, and returns the one to keep.
func (s *sweep) best() field {
	current := s.input[s.at]
	s.scores = map[int64]int{}
	s.novel = map[int64]bool{}
	profile := s.try(current, s.runSteps)
	if profile == nil {
		return current
	}
	s.reads = s.machine.Reads
	budget := min(s.runSteps, 16*s.lastSteps+100_000)
	var target int64
	if current.number {
		target = s.numbers(current.value, profile, budget)
	} else {
		s.series(s.alphabet, budget)
	}
	candidates := s.candidates(current, target)
	if len(candidates) == 0 {
		return current
	}
	highest := slices.MaxFunc(candidates, func(a, b int64) int { return s.scores[a] - s.scores[b] })
	return field{highest, current.number}
}

// candidates returns the values that may replace the field. As a rule, those are
// all the values that stand out. The target is that of [sweep.guesses], or 0.
func (s *sweep) candidates(current field, target int64) []int64 {
	all := slices.Sorted(maps.Keys(s.scores))
	novel := slices.DeleteFunc(slices.Clone(all), func(value int64) bool { return !s.novel[value] })
	switch {
	case target != 0:
		// The target may fall a little short, if a constant is subtracted in parts.
		near := slices.DeleteFunc(novel, func(n int64) bool { return n < target || n > target+trendDistance })
		return append([]int64{target}, near...)
	case current.number && len(novel) > 0:
		// Many numbers stand out only for their digits.
		return novel
	case s.scores[current.value] > 0:
		// If the present value stands out, only one that has also reached new code may replace it.
		return append([]int64{current.value}, novel...)
	}
	return all
}

// try runs the rest of the input with a value in the field, and returns the
// profile from there on, or nil if the program did not end.
func (s *sweep) try(f field, budget int64) probe.Profile {
	input := slices.Clone(s.input)
	input[s.at] = f
	steps, novel := s.run(s.before, input, s.at, budget)
	s.lastSteps = steps
	if novel {
		s.novel[f.value] = true
	}
	if s.machine.Status() == probe.GaveUp {
		return nil
	}
	return s.machine.Profile
}

// series tries values that are evenly spaced, and scores those that stand out. A
// value that makes the program read less, as a newline may, gets no score.
func (s *sweep) series(values []field, budget int64) {
	var (
		low, middle, high probe.Profile // of the last three values
		middleReads       int
		outliers          = map[int][]int64{} // the values that stand out at each test
		timeouts          int
	)
	stop := s.steps + s.maxSteps/8
	for i, value := range values {
		overBudget := i >= 3 && s.steps >= stop // it takes three values to judge one
		if overBudget || timeouts >= maxTimeouts || s.exhausted() {
			break
		}
		if low != nil {
			s.spare = append(s.spare, low)
		}
		low, middle = middle, high
		high = s.try(value, budget)
		if high == nil {
			timeouts++
		} else if low != nil && middle != nil && middleReads >= s.reads {
			for test := range middle {
				if standsOut(low[test], middle[test], high[test]) {
					outliers[test] = append(outliers[test], values[i-1].value)
				}
			}
		}
		middleReads = s.machine.Reads
	}
	for _, found := range outliers {
		if len(found) <= maxOutliers {
			for _, value := range found {
				s.scores[value] += outlierScore / len(found)
			}
		}
	}
}

// standsOut reports whether a count of a test is the same in the two outer runs, and
// another in the middle one.
func standsOut(low, middle, high probe.Test) bool {
	return low.Zero == high.Zero && low.Zero != middle.Zero ||
		low.Nonzero == high.Nonzero && low.Nonzero != middle.Nonzero
}

// numbers tries guesses, and then every value of each of the number's low digits
// and bytes, for a program that keeps a number in several cells. It returns the
// target of [sweep.guesses].
func (s *sweep) numbers(n int64, profile probe.Profile, budget int64) (target int64) {
	cost := s.lastSteps
	guesses, target := s.guesses(n, profile)
	stop := s.steps + s.maxSteps/16
	for i, guess := range guesses {
		if i > 0 && s.steps+3*cost >= stop {
			break
		}
		s.series(progression(guess-1, 1, 3), s.runSteps)
	}
	for _, base := range [...]int64{10, 256} {
		if n < 0 || base*cost >= s.maxSteps/64 {
			continue
		}
		for unit := int64(1); unit <= largeNumber; unit *= base {
			digit := n / unit % base
			digits := min(base, largeNumber/unit+1)
			s.series(progression(n-digit*unit, unit, digits+1), budget)
		}
	}
	return target
}

// progression returns evenly spaced numbers, without those that are too large to try.
func progression(first, step, length int64) []field {
	var values []field
	for i := range length {
		if value := first + i*step; max(value, -value) <= maxNumber {
			values = append(values, numberField(value))
		}
	}
	return values
}
