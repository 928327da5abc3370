package verify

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
	// outlierScore is shared by the values that stand out at one test.
	outlierScore = 6
)

// A sweep tries values in one field of an input.
type sweep struct {
	*guide
	before *probe.Machine // has read the fields before that one
	input  []field
	at     int

	reads     int            // of the input as it is
	scores    map[int64]int  // of the values that stand out
	novel     map[int64]bool // the values that reached new code
	lastSteps int64
}

// best returns the value that stands out most. If the field's present value stands
// out, only one that reached new code can take its place. Many numbers stand out
// for their digits, so there the end of a trend comes first, and then new code.
func (s *sweep) best() field {
	best := s.input[s.at]
	s.scores, s.novel = map[int64]int{}, map[int64]bool{}
	profile := s.try(best, s.runSteps)
	if profile == nil {
		return best
	}
	s.reads = s.scratch.Reads
	budget := min(s.runSteps, 16*s.lastSteps+100_000)
	target := int64(0)
	if best.number {
		target = s.numbers(best.value, profile, budget)
	} else {
		s.series(s.alphabet, budget)
	}
	candidates := slices.Sorted(maps.Keys(s.scores))
	novel := slices.DeleteFunc(slices.Clone(candidates), func(value int64) bool { return !s.novel[value] })
	switch {
	case target != 0:
		// The trend may end a little short, if a constant is subtracted in parts.
		candidates = append([]int64{target}, slices.DeleteFunc(novel, func(n int64) bool { return n < target || n > target+stride })...)
	case best.number && len(novel) > 0:
		candidates = novel
	case s.scores[best.value] > 0:
		candidates = append([]int64{best.value}, novel...)
	}
	if len(candidates) > 0 {
		best.value = slices.MaxFunc(candidates, func(a, b int64) int { return s.scores[a] - s.scores[b] })
	}
	return best
}

// try runs the rest of the input with a value in the field, and returns the
// profile from there on, or nil if the program did not end.
func (s *sweep) try(f field, budget int64) probe.Profile {
	input := slices.Clone(s.input)
	input[s.at] = f
	var novel bool
	s.lastSteps, novel = s.run(s.before, input, s.at, budget)
	if novel {
		s.novel[f.value] = true
	}
	if s.scratch.Status() == probe.GaveUp {
		return nil
	}
	return s.scratch.Profile
}

// series tries values that are evenly spaced, and scores those that stand out. A
// value that makes the program read less, as a newline may, gets no score.
func (s *sweep) series(values []field, budget int64) {
	var (
		last     [3]probe.Profile
		reads    int // with the value before the last
		outliers = map[int][]int64{}
		timeouts int
	)
	for i, stop := 0, s.steps+s.maxSteps/8; i < len(values) && timeouts < 4 && (i < 3 || s.steps < stop) && !s.exhausted(); i++ {
		if last[0] != nil {
			s.spare = append(s.spare, last[0])
		}
		last = [3]probe.Profile{last[1], last[2], s.try(values[i], budget)}
		if last[2] == nil {
			timeouts++
		} else if last[0] != nil && last[1] != nil && reads >= s.reads {
			for test, mid := range last[1] {
				if low, high := last[0][test], last[2][test]; low.Zero == high.Zero && low.Zero != mid.Zero ||
					low.Nonzero == high.Nonzero && low.Nonzero != mid.Nonzero {
					outliers[test] = append(outliers[test], values[i-1].value)
				}
			}
		}
		reads = s.scratch.Reads
	}
	for _, found := range outliers {
		if len(found) <= maxOutliers {
			for _, value := range found {
				s.scores[value] += outlierScore / len(found)
			}
		}
	}
}

// numbers tries guesses, and then every value of each of the number's low digits
// and bytes, for a program that keeps a number in several cells. It returns the
// target of [sweep.guesses].
func (s *sweep) numbers(n int64, profile probe.Profile, budget int64) (target int64) {
	cost := s.lastSteps
	guesses, target := s.guesses(n, profile)
	for i, stop := 0, s.steps+s.maxSteps/16; i < len(guesses) && (i == 0 || s.steps+3*cost < stop); i++ {
		s.series(progression(guesses[i]-1, 1, 3), s.runSteps)
	}
	for _, base := range [...]int64{10, 256} {
		for unit := int64(1); unit <= largeNumber && n >= 0 && base*cost < s.maxSteps/64; unit *= base {
			digit := n / unit % base
			s.series(progression(n-digit*unit, unit, min(base, largeNumber/unit+1)+1), budget)
		}
	}
	return target
}

func progression(first, step, length int64) []field {
	var values []field
	for i := range length {
		if value := first + i*step; max(value, -value) <= maxNumber {
			values = append(values, field{value, true})
		}
	}
	return values
}
