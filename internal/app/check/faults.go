package check

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
)

// endless returns the finding for a loop that never ends, if there is one. It points
// at the start of the loop, or in AsPL at its jump.
func (c checker) endless() []Finding {
	loop := c.faults.Endless
	if loop == nil {
		return nil
	}
	x := Finding{Code: diag.Endless, Message: "this loop is entered and can never end", Hint: c.endlessHint}
	grammar.Inspect(c.File, func(node grammar.Node) bool {
		if shown, closeAt, ok := loopBrackets(node); ok && closeAt == loop.Close {
			x.Start, x.End = int(shown.Start), int(shown.End)
		}
		return x.End == 0 // go on until the loop is found
	})
	return []Finding{x}
}

// loopBrackets returns, for a node that may be a loop, the command to point at and
// the offset of the one that repeats the loop. In AsPL both are the jump.
func loopBrackets(node grammar.Node) (shown grammar.Bracket, closeAt int, ok bool) {
	switch n := node.(type) {
	case *grammar.BFLoop:
		return n.Open, int(n.Close.Start), true
	case *grammar.PipeLoop:
		return n.Open, int(n.Close.Start), true
	case *grammar.DhstixLoop:
		return grammar.Bracket{Start: n.Open.Start, End: n.Open.End}, int(n.Close.Start), true
	case *grammar.AsPLBlock:
		return grammar.Bracket{Start: int32(n.Offset), End: int32(n.Offset + len(n.Text))}, n.Offset, true
	}
	return grammar.Bracket{}, 0, false
}

// left returns the finding for a move off the left end of the tape, if there is one.
// In a run of moves such as "<<<", it points at the one that leaves cell 0.
func (c checker) left() []Finding {
	move := c.faults.Left
	if move == nil {
		return nil
	}
	x := Finding{
		Code: diag.Left, Message: "this moves left of the first cell",
		Hint: "most interpreters refuse that; start further right, or check the moves before it",
	}
	cell := move.From
	for t := range c.Tokens() {
		if t.Start >= move.End || cell < 0 {
			break
		}
		if t.Command != nil && t.Start >= move.Start {
			x.Start, x.End = t.Start, t.End
			cell--
		}
	}
	return []Finding{x}
}

// minifiedLength is the least length at which a text of one line counts as minified.
const minifiedLength = 200

func isOneLine(code string) bool { return !strings.Contains(strings.TrimSpace(code), "\n") }

// unreachable reports dead code, unless it seems to be there on purpose.
func (c checker) unreachable() []Finding {
	var findings []Finding
	minified := len(c.Text) >= minifiedLength && isOneLine(c.Text)
	jumps := jumpsByTarget(c.File)
	for _, r := range c.regions(c.faults.Dead) {
		if c.faults.Endless != nil && r.Start > c.faults.Endless.Close {
			break // the loop is the mistake
		}
		switch {
		case c.skipsBlocks && r.isComment(minified):
		case c.isIdiom != nil && c.isIdiom(r):
		case r.isJumpedTo(jumps):
		default:
			findings = append(findings, c.deadCode(r))
		}
	}
	return findings
}

// deadCode words the finding for a region that no run reaches.
func (c checker) deadCode(r region) Finding {
	if _, isBF := c.Tree.(*grammar.BFTree); !isBF || !r.follows(1, "[") {
		return Finding{
			Code: diag.Unreachable, Start: r.Start, End: r.End,
			Message: "this code can never run",
			Hint:    "every path ends, jumps or skips before it",
		}
	}
	x := Finding{
		Code: diag.Unreachable, Start: r.previous.Start, End: r.End,
		Message: "this loop can never run, because its cell is always 0 here",
		Hint:    "check the moves before it, or remove it",
	}
	if !r.hasComment {
		x.Fix = &Fix{Title: "Remove the loop", Start: x.Start, End: x.End}
	}
	return x
}
