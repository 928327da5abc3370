// Package columns chooses the column for comments that stand beside code.
//
// A printer says which lines belong together, and in which columns the comment
// of each may start. It then pads the lines in its own way: with spaces, with
// tabs where a space is code, or with a block that does nothing.
//
// It uses no other package of esokit.
package columns

import (
	"iter"
	"math"
	"slices"
)

// A Window holds the columns in which the comment of one line may start. These
// are the columns from First to Last, so there are none if First is greater.
type Window struct {
	First, Last int
	// CodeEnd is the column after the code. If MayTouch is set, the comment may start
	// there too. In AsPL it may touch its code, but no padding is one column wide.
	CodeEnd  int
	MayTouch bool
}

// From returns the window of all columns from first on.
func From(first int) Window { return Window{First: first, Last: math.MaxInt} }

func (w Window) empty() bool { return w.First > w.Last }

// next returns the first column, from the given one on, that is not too far left
// for the window.
func (w Window) next(column int) int {
	if w.MayTouch && column <= w.CodeEnd {
		return w.CodeEnd
	}
	return max(column, w.First)
}

// Align returns one column for the comments of several lines, whose windows must
// have a column in common. It takes the first such column from the preferred one
// on. If the preferred one is too far right, it takes the first of all.
func Align(windows []Window, preferred int) int {
	column := firstCommon(windows, preferred)
	if slices.ContainsFunc(windows, func(w Window) bool { return column > w.Last }) {
		return firstCommon(windows, 0)
	}
	return column
}

// firstCommon returns the first column, from the given one on, that is not too far
// left for any window. One sweep is not enough: a later window may push the column
// off the CodeEnd of an earlier one.
func firstCommon(windows []Window, column int) int {
	for {
		before := column
		for _, w := range windows {
			column = w.next(column)
		}
		if column == before {
			return column
		}
	}
}

// A Group is the lines from one index up to another.
type Group struct {
	From, To int
	// Above says that the group is one line, whose comment goes above its code.
	// Otherwise [Align] finds a column for the group's comments.
	Above bool
}

// Fit parts neighbouring lines into groups whose comments can share a column, each
// as long as possible. A comment with an empty window goes above its code. If that
// is so for half of the lines, all go above, because a mixture is hard to read.
func Fit(windows []Window) iter.Seq[Group] {
	return func(yield func(Group) bool) {
		empty := 0
		for _, w := range windows {
			if w.empty() {
				empty++
			}
		}
		allAbove := 2*empty >= len(windows)
		for from := 0; from < len(windows); {
			group := Group{From: from, To: from + 1, Above: allAbove || windows[from].empty()}
			if !group.Above {
				group.To = from + overlapping(windows[from:])
			}
			if !yield(group) {
				return
			}
			from = group.To
		}
	}
}

// overlapping returns how many windows, from the first on, have a column in common.
func overlapping(windows []Window) int {
	common := From(0)
	for n, w := range windows {
		common = Window{First: max(common.First, w.First), Last: min(common.Last, w.Last)}
		if common.empty() {
			return n
		}
	}
	return len(windows)
}
