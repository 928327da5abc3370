package interp

import (
	"cmp"
	"slices"
)

// A Profile says where a run has spent its steps, and how much memory it used.
type Profile struct {
	// Steps counts the commands that have run, as a plain interpreter does. Unlike
	// in [Machine.Steps], no command counts as several.
	Steps int64
	// Cells is how much of a tape was used, and First and Last are the numbers of
	// the outermost cells. In Pipe, Cells is the most values that the stacks held.
	Cells, First, Last int
	// Loops holds the loops that have run, the one with the most steps first.
	Loops []Loop
}

// setCells records that the cells from first to last were used.
func (p *Profile) setCells(first, last int) {
	p.First, p.Last = first, last
	p.Cells = last - first + 1
}

// A Loop is a loop's share of a [Profile].
type Loop struct {
	Place
	// Rounds is how often its body ran. Steps leaves out the loops inside it.
	Rounds, Steps int64
}

// Profile describes the run so far. It is empty without an [Options.Watcher].
func (m *Machine) Profile() Profile {
	if m.Watcher == nil {
		return Profile{}
	}
	p := m.core.(interpreter).profile()
	// A loop that was only skipped has not run.
	p.Loops = slices.DeleteFunc(p.Loops, func(l Loop) bool { return l.Rounds == 0 && l.Steps <= 1 })
	slices.SortFunc(p.Loops, func(a, b Loop) int {
		return cmp.Or(cmp.Compare(b.Steps, a.Steps), cmp.Compare(a.Source.Name, b.Source.Name), a.Start-b.Start, a.End-b.End)
	})
	return p
}

// A loopRange is a loop with the indexes of its first and its last command or part.
type loopRange struct {
	Loop
	first, last int
}

// newProfile adds up the steps of each command or part. They count for the innermost
// loop that holds it. AsPL's loops may overlap, and then the one that starts last gets them.
func newProfile(counts []int64, loops []loopRange) Profile {
	slices.SortFunc(loops, func(a, b loopRange) int { return cmp.Or(a.first-b.first, b.last-a.last) })
	var (
		p    Profile
		open []int // the indexes of the loops that have started, the innermost last
	)
	for i, steps := range counts {
		for n := len(p.Loops); n < len(loops) && loops[n].first == i; n++ {
			p.Loops = append(p.Loops, loops[n].Loop)
			open = append(open, n)
		}
		for len(open) > 0 && loops[open[len(open)-1]].last < i {
			open = open[:len(open)-1]
		}
		p.Steps += steps
		if len(open) > 0 {
			p.Loops[open[len(open)-1]].Steps += steps
		}
	}
	return p
}

// bracketLoops lists the loops in what [flatten] returns. rounds is given the
// indexes of a loop's brackets, and says how often its body ran.
func bracketLoops(code string, partner []int32, locate func(int) Place, rounds func(open, end int) int64) (loops []loopRange) {
	for open, command := range []byte(code) {
		if command == '[' {
			end := int(partner[open])
			whole := locate(open)
			whole.End = locate(end).End
			loops = append(loops, loopRange{Loop{Place: whole, Rounds: rounds(open, end)}, open, end})
		}
	}
	return loops
}
