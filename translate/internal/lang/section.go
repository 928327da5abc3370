package lang

import (
	"math"
	"slices"
	"strings"

	"esokit/grammar"
)

// A Section is the code from one command up to the next section, with the
// comments about it. It starts on a new line.
//
//	Above[0]
//	Above[1]
//	+++[>++<-]  Beside[0]
type Section struct {
	// First is the index of the section's first command, or [AtEnd].
	First int32
	// Above holds the lines before the code. An empty one parts paragraphs.
	Above []string
	// Beside holds the lines of a comment that follows the code on its line.
	Beside []string
}

// AtEnd is the First of a section that follows all the code.
const AtEnd = math.MaxInt32

// Raise moves the section's comment from beside its code to above it.
func (s *Section) Raise() {
	s.Above = append(s.Above, s.Beside...)
	s.Beside = nil
}

// Commented reports whether the section has any words, and not only blank lines.
func (s *Section) Commented() bool {
	return len(s.Beside) > 0 || slices.ContainsFunc(s.Above, func(line string) bool { return line != "" })
}

// LastParagraph returns the index in Above that follows the last blank line, or 0
// if there is none.
func (s *Section) LastParagraph() int {
	n := len(s.Above)
	for n > 0 && s.Above[n-1] != "" {
		n--
	}
	return n
}

// A SectionCode is a section with the text of its code.
type SectionCode struct {
	Section
	Code string
}

// Cut shares code out among sections. Each command takes size bytes. The result
// starts with one more section, for any code before the first.
func Cut(code string, size int, sections []Section) []SectionCode {
	commands := int32(len(code) / size)
	parts := []SectionCode{{Code: code}}
	for _, s := range sections {
		last := &parts[len(parts)-1]
		s.First = min(s.First, commands)
		length := int(s.First-last.First) * size
		rest := last.Code[length:]
		last.Code = last.Code[:length]
		parts = append(parts, SectionCode{s, rest})
	}
	return parts
}

// CommentedPieces returns code with its comments, for a language whose commands
// are single bytes and in which all other text is a comment.
func CommentedPieces(code string, sections []Section) *grammar.Pieces {
	var pieces []grammar.Piece
	add := func(piece grammar.Piece) {
		if piece.Text != "" {
			pieces = append(pieces, piece)
		}
	}
	addComment := func(line string) {
		words := strings.TrimLeft(line, " ")
		add(grammar.Piece{Text: line[:len(line)-len(words)]})
		add(grammar.Piece{Text: words, Comment: true})
	}
	lineEnd := grammar.Piece{Text: "\n"}

	for _, s := range Cut(code, 1, sections) {
		if s.Code == "" {
			s.Raise()
		}
		// Only one line has room beside the code.
		if last := len(s.Beside) - 1; last > 0 {
			s.Above = append(s.Above, s.Beside[:last]...)
			s.Beside = s.Beside[last:]
		}
		for _, line := range s.Above {
			addComment(line)
			add(lineEnd)
		}
		add(grammar.Piece{Text: s.Code})
		if len(s.Beside) > 0 {
			addComment("  " + s.Beside[0])
		}
		if s.Code != "" {
			add(lineEnd)
		}
	}
	return &grammar.Pieces{List: pieces}
}
