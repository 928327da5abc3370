package playground

import (
	"slices"

	"esokit/grammar"
)

// breakpoints are the starts of the commands before which a run pauses, in order.
type breakpoints []int

// placeBreakpoints moves each offset to the start of the command that holds it.
// An offset in a comment, or in a command that takes no step, moves to the next
// command that takes one. All offsets are in UTF-16 units.
func placeBreakpoints(f *grammar.File, inPage pageOffsets, offsets []int) (placed breakpoints) {
	if len(offsets) == 0 {
		return nil
	}
	offsets = slices.Sorted(slices.Values(offsets))
	skipped := steplessTokens(f)
	for t := range f.Tokens() {
		if t.Command == nil || skipped[t.Start] {
			continue
		}
		command := inPage.span(t.Start, t.End)
		if n, _ := slices.BinarySearch(offsets, command.End); n > 0 {
			placed = append(placed, command.Start)
			offsets = offsets[n:]
		}
	}
	return placed
}

// steplessTokens returns the starts of the tokens that take no step, so that a run
// cannot pause at them: the mark that opens a dhstix loop, and both ends of a
// pythonf--k loop.
func steplessTokens(f *grammar.File) map[int]bool {
	starts := map[int]bool{}
	grammar.Inspect(f, func(n grammar.Node) bool {
		switch loop := n.(type) {
		case *grammar.DhstixLoop:
			starts[loop.Pos()] = true
		case *grammar.PFLoop:
			starts[loop.Pos()] = true
			starts[loop.Count.Offset] = true
		}
		return true
	})
	return starts
}

// within reports whether a breakpoint lies in a span.
func (b breakpoints) within(s span) bool {
	i, _ := slices.BinarySearch(b, s.Start)
	return i < len(b) && b[i] < s.End
}
