package check

import (
	"bytes"
	"strings"
	"unicode"

	"esokit/grammar"
	"esokit/internal/probe"
)

// A stretch is a span of code, and what it holds.
type stretch struct {
	probe.Span
	// previous is the command in front of it.
	previous grammar.Token
	// before and commands hold the Op of each command, up to it and in it.
	before, commands []byte
	// attached counts the commands that directly follow a word.
	attached int
	// letters counts those of its comments.
	letters                 int
	hasComment, usesConsole bool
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
		ops       []byte
	)
	for t := range c.Tokens() {
		if t.Command == nil {
			s.hasComment = true
			for _, r := range t.Text {
				if unicode.IsLetter(r) {
					s.letters++
				}
			}
			continue
		}
		ops = append(ops, t.Command.Op)
		if t.Start >= spans[0].Start {
			s.commands, s.usesConsole = ops[len(s.before):], s.usesConsole || t.Command.Role == grammar.Console
			if wordBefore(c.Text, t.Start) != "" {
				s.attached++
			}
			if t.End < spans[0].End {
				continue
			}
			s.Span = spans[0]
			stretches, spans = append(stretches, s), spans[1:]
			if len(spans) == 0 {
				break
			}
		}
		s = stretch{previous: t, before: ops}
	}
	return stretches
}

// follows reports whether the command so far before the stretch is one of ops.
func (s stretch) follows(distance int, ops string) bool {
	return distance <= len(s.before) && strings.IndexByte(ops, s.before[len(s.before)-distance]) >= 0
}

func (s stretch) count(op byte) int { return bytes.Count(s.commands, []byte{op}) }

// isProse reports whether the stretch is a block that is mostly words.
func (s stretch) isProse() bool { return s.follows(1, "[(") && s.letters >= 3*len(s.commands) }

// isComment reports whether a dead stretch is meant as a comment. Minifying leaves
// only a comment's punctuation.
func (s stretch) isComment(minified bool) bool {
	plainlySkipped := s.follows(1, "[(") && (len(s.before) == 1 || s.follows(2, "]!"))
	stops := s.count('.') + s.count(',')
	return plainlySkipped && (s.hasComment || minified || stops > 1 && 2*stops >= len(s.commands)) ||
		s.isProse() || s.attached == len(s.commands)
}

// isBFIdiom reports whether a dead loop is empty, or a quiet part of an idiom that
// keeps its shape even where it has nothing to do:
//
//	[<+<]  [>>>>]   moves on by several cells, for "else" or along an array
//	>+<[->-<]       follows the setting of a flag for "else"
func (s stretch) isBFIdiom() bool {
	shift := s.count('>') - s.count('<')
	beforeMoves := bytes.TrimRight(bytes.TrimSuffix(s.before, []byte("[")), "<>")
	flagged := s.follows(2, "<>") && (bytes.HasSuffix(beforeMoves, []byte(">+")) || bytes.HasSuffix(beforeMoves, []byte("<+")))
	return len(s.commands) == 1 || !s.usesConsole && (max(shift, -shift) > 1 || flagged)
}

// isPipeIdiom reports whether the stretch is a quiet "if" or "while" whose register
// happens to be known, as in "?[...?]?[...?]".
func (s stretch) isPipeIdiom() bool {
	before := bytes.TrimRight(s.before, "~")
	return !s.usesConsole && (bytes.HasSuffix(before, []byte("?[")) || bytes.HasSuffix(before, []byte("?![")))
}
