package check

import (
	"strings"
	"unicode"

	"esokit/grammar"
	"esokit/internal/probe"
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

// A stretch is a span of code, and what it holds.
type stretch struct {
	probe.Span
	// before holds the two commands in front of it, the nearer one last.
	before [2]grammar.Token
	// Of its commands, attached directly follow a word, and stops are "." or ",".
	commands, attached, stops int
	letters                   int // in its comments
	shift                     int // of Brainfuck's pointer
	hasComment                bool
}

// measure describes spans, which are in order. Comments directly before a span
// count as part of it.
func (c checker) measure(spans []probe.Span) []stretch {
	if len(spans) == 0 {
		return nil
	}
	var (
		stretches []stretch
		s         stretch
	)
	for t := range c.Tokens() {
		switch {
		case t.Command == nil:
			s.hasComment = true
			for _, r := range t.Text {
				if unicode.IsLetter(r) {
					s.letters++
				}
			}
		case t.Start < spans[0].Start:
			s = stretch{before: [2]grammar.Token{s.before[1], t}}
		default:
			if s.commands++; wordBefore(c.Text, t.Start) != "" {
				s.attached++
			}
			switch t.Command.Op {
			case '.', ',':
				s.stops++
			case '>':
				s.shift++
			case '<':
				s.shift--
			}
			if t.End >= spans[0].End {
				s.Span = spans[0]
				stretches = append(stretches, s)
				if s, spans = (stretch{before: [2]grammar.Token{1: t}}), spans[1:]; len(spans) == 0 {
					return stretches
				}
			}
		}
	}
	return stretches
}

// follows reports whether the command so far before the stretch is one of ops.
func (s stretch) follows(distance int, ops string) bool {
	command := s.before[len(s.before)-distance].Command
	return command != nil && strings.IndexByte(ops, command.Op) >= 0
}

// isProse reports whether the stretch is a block that is mostly words.
func (s stretch) isProse() bool { return s.follows(1, "[(") && s.letters >= 3*s.commands }

// isComment reports whether a dead stretch is meant as a comment.
// Minifying leaves only a comment's punctuation.
func (s stretch) isComment(minified bool) bool {
	plainlySkipped := s.follows(1, "[(") && (s.before[0].Command == nil || s.follows(2, "]!"))
	return plainlySkipped && (s.hasComment || minified || s.stops > 1 && 2*s.stops >= s.commands) || s.isProse() || s.attached == s.commands
}

// isStride reports whether a loop's body quietly moves on by several cells, as in
// the idioms for "else" and for walking an array. These keep their shape even where
// they have nothing to do.
func (s stretch) isStride() bool { return s.stops == 0 && max(s.shift, -s.shift) > 1 }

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
		case c.skipsBlocks && s.isComment(minified), isBF && (s.commands == 1 || s.isStride()), s.isJumpedTo(landings):
			continue
		case isBF && s.follows(1, "["):
			x.Start, x.Message, x.Hint = s.before[1].Start, "this loop can never run, because its cell is always 0 here", "check the moves before it, or remove it"
			if !s.hasComment {
				x.Fix = &Fix{Title: "Remove the loop", Start: x.Start, End: x.End}
			}
		}
		findings = append(findings, x)
	}
	return findings
}
