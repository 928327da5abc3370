package check

import (
	"bytes"
	"strings"
	"unicode"

	"esokit/grammar"
	"esokit/internal/probe"
)

// A region is a span of code that was not reached, with the facts that tell whether
// its author meant that. For a skipped loop, it runs from after the "[" through the "]".
type region struct {
	probe.Span
	// previous is the command in front of it.
	previous grammar.Token
	// before holds the Op of every command from the start of the file up to the region.
	before []byte
	// commands holds the Op of every command in the region.
	commands []byte
	// attached counts the commands that directly follow a word, as punctuation does.
	attached int
	// letters counts the letters in its comments.
	letters     int
	hasComment  bool
	usesConsole bool
}

// regions returns a region for each of the spans, which must be in order. Comments
// directly before a span count as part of it.
func (c checker) regions(spans []probe.Span) []region {
	if len(spans) == 0 {
		return nil
	}
	var (
		regions []region
		r       region // what is known so far of spans[0]
		ops     []byte // of all the commands so far
	)
	for t := range c.Tokens() {
		if t.Command == nil {
			r.hasComment = true
			r.letters += countLetters(t.Text)
			continue
		}
		ops = append(ops, t.Command.Op)
		if t.Start >= spans[0].Start {
			r.commands = ops[len(r.before):]
			r.usesConsole = r.usesConsole || t.Command.Role == grammar.Console
			if wordBefore(c.Text, t.Start) != "" {
				r.attached++
			}
			if t.End < spans[0].End {
				continue
			}
			r.Span = spans[0]
			regions = append(regions, r)
			spans = spans[1:]
			if len(spans) == 0 {
				break
			}
		}
		r = region{previous: t, before: ops}
	}
	return regions
}

func countLetters(comment string) (n int) {
	for _, c := range comment {
		if unicode.IsLetter(c) {
			n++
		}
	}
	return n
}

// follows reports whether the command at a distance before the region is one of
// ops. The distance of the previous command is 1.
func (r region) follows(distance int, ops string) bool {
	return distance <= len(r.before) && strings.IndexByte(ops, r.before[len(r.before)-distance]) >= 0
}

func (r region) count(op byte) int { return bytes.Count(r.commands, []byte{op}) }

// isProse reports whether the region is a block that is mostly words.
func (r region) isProse() bool { return r.follows(1, "[(") && r.letters >= 3*len(r.commands) }

// isComment reports whether a dead region is meant as a comment.
func (r region) isComment(minified bool) bool {
	if r.isProse() || r.attached == len(r.commands) {
		return true
	}
	// A block that comes first, after a loop or after Pipe's "!" is the usual way to
	// write a comment. Its words may have been removed, which leaves the punctuation.
	plainlySkipped := r.follows(1, "[(") && (len(r.before) == 1 || r.follows(2, "]!"))
	marks := r.count('.') + r.count(',')
	mostlyMarks := marks > 1 && 2*marks >= len(r.commands)
	return plainlySkipped && (r.hasComment || minified || mostlyMarks)
}

// isBFIdiom reports whether a dead loop is empty, or neither reads nor prints and is
// part of an idiom that keeps its shape even where it has nothing to do:
//
//	[<+<]  [>>>>]   moves on by several cells, for "else" or along an array
//	>+<[->-<]       follows the setting of a flag for "else"
func (r region) isBFIdiom() bool {
	if len(r.commands) == 1 {
		return true // that is the "]"
	}
	shift := r.count('>') - r.count('<')
	beforeMoves := bytes.TrimRight(bytes.TrimSuffix(r.before, []byte("[")), "<>")
	followsFlag := r.follows(2, "<>") && (bytes.HasSuffix(beforeMoves, []byte(">+")) || bytes.HasSuffix(beforeMoves, []byte("<+")))
	return !r.usesConsole && (max(shift, -shift) > 1 || followsFlag)
}

// isPipeIdiom reports whether the region neither reads nor prints, and is an "if" or a
// "while" whose register happens to be known, as in "?[...?]?[...?]".
func (r region) isPipeIdiom() bool {
	before := bytes.TrimRight(r.before, "~")
	return !r.usesConsole && (bytes.HasSuffix(before, []byte("?[")) || bytes.HasSuffix(before, []byte("?![")))
}
