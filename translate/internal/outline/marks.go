package outline

import (
	"slices"
	"sort"

	"esokit/translate/internal/lang"
)

// Resolve turns positions into the source's commands. A node has no position for
// its end, which is the first command after its body that can end it.
func (o *Outline) Resolve(marks []lang.Mark) {
	for i := range marks {
		if marks[i].Source >= 0 {
			marks[i].Source = o.index(marks[i].Source)
		} else if i > 0 {
			marks[i].Source = marks[i-1].Source
		} else {
			marks[i].Source = 0
		}
	}
	next := int32(len(o.Commands)) // the source of the next mark that closes nothing
	limits := make([]int32, len(marks))
	for i, m := range slices.Backward(marks) {
		limits[i] = next
		if !m.Closes {
			next = m.Source
		}
	}
	for i := 1; i < len(marks); i++ {
		if m, before := &marks[i], marks[i-1].Source; m.Closes {
			end, ok := o.closer(m.Source, before+1, limits[i])
			if !ok {
				end = before
			}
			m.Source = end
		}
	}
}

// inOrder returns as many marks as possible whose sources are in order too. A
// pass may have moved the code of the others.
func inOrder(marks []lang.Mark) []lang.Mark {
	var ends []int32 // of the best run of each length
	before := make([]int32, len(marks))
	for i, m := range marks {
		n := len(ends)
		if n > 0 && marks[ends[n-1]].Source > m.Source {
			n = sort.Search(n, func(k int) bool { return marks[ends[k]].Source > m.Source })
		}
		if n > 0 {
			before[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, 0)
		}
		ends[n] = int32(i)
	}
	run := make([]lang.Mark, len(ends))
	for k, i := len(ends)-1, int32(0); k >= 0; k, i = k-1, before[i] {
		if k == len(ends)-1 {
			i = ends[k]
		}
		run[k] = marks[i]
	}
	return run
}
