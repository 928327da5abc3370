package check

import (
	"strings"

	"esokit/grammar"
)

// endless points at the start of a loop, or in AsPL at its jump.
func (c checker) endless() []Finding {
	if c.faults.Endless == nil {
		return nil
	}
	x, end := Finding{Name: endless, Message: "this loop is entered and can never end", Hint: c.endlessHint}, c.faults.Endless.Close
	grammar.Inspect(c.File, func(node grammar.Node) bool {
		var first, last grammar.Bracket
		switch n := node.(type) {
		case *grammar.BFLoop:
			first, last = n.Open, n.Close
		case *grammar.PipeLoop:
			first, last = n.Open, n.Close
		case *grammar.DhstixLoop:
			first, last.Start = grammar.Bracket{Start: n.Open.Start, End: n.Open.End}, n.Close.Start
		case *grammar.AsPLBlock:
			first = grammar.Bracket{Start: int32(n.Offset), End: int32(n.Offset + len(n.Text))}
			last = first
		}
		if first.End > 0 && int(last.Start) == end {
			x.Start, x.End = int(first.Start), int(first.End)
		}
		return x.End == 0
	})
	return []Finding{x}
}

// left points at the one move of a run that leaves the tape.
func (c checker) left() []Finding {
	move := c.faults.Left
	if move == nil {
		return nil
	}
	x := Finding{
		Name: left, Message: "this moves left of the first cell",
		Hint: "most interpreters refuse that; start further right, or check the moves before it",
	}
	cell := move.From
	for t := range c.Tokens() {
		if t.Start >= move.End || cell < 0 {
			break
		}
		if t.Command != nil && t.Start >= move.Start {
			x.Start, x.End, cell = t.Start, t.End, cell-1
		}
	}
	return []Finding{x}
}

// minifiedLength is the least length at which a text of one line counts as minified.
const minifiedLength = 200

func (c checker) unreachable() []Finding {
	var findings []Finding
	minified := len(c.Text) >= minifiedLength && !strings.Contains(strings.TrimSpace(c.Text), "\n")
	landings := landings(c.File)
	for _, s := range c.measure(c.faults.Dead) {
		if c.faults.Endless != nil && s.Start > c.faults.Endless.Close {
			break // the loop is the mistake
		}
		x := Finding{Name: unreachable, Message: "this code can never run", Hint: "every path ends, jumps or skips before it", Start: s.Start, End: s.End}
		switch _, isBF := c.Tree.(*grammar.BFTree); {
		case c.skipsBlocks && s.isComment(minified), c.isIdiom != nil && c.isIdiom(s), s.isJumpedTo(landings):
			continue
		case isBF && s.follows(1, "["):
			x.Start, x.Message, x.Hint = s.previous.Start, "this loop can never run, because its cell is always 0 here", "check the moves before it, or remove it"
			if !s.hasComment {
				x.Fix = &Fix{Title: "Remove the loop", Start: x.Start, End: x.End}
			}
		}
		findings = append(findings, x)
	}
	return findings
}
