package lang

import (
	"math"
	"slices"
	"strings"

	"esokit/grammar"
)

// AtEnd is the first command of a section that follows all the code.
const AtEnd = math.MaxInt32

// A SectionCode is a section with its code.
type SectionCode struct {
	Section
	Code string
}

// Cut parts code, whose commands all have one size, into sections.
func Cut(code string, size int, sections []Section) []SectionCode {
	stretches := []SectionCode{{Code: code}}
	for _, s := range sections {
		last := &stretches[len(stretches)-1]
		at := min(int(min(s.First, int32(len(code)/size))-last.First)*size, len(last.Code))
		s.First = last.First + int32(at/size)
		rest := last.Code[at:]
		last.Code = last.Code[:at]
		stretches = append(stretches, SectionCode{s, rest})
	}
	return stretches
}

// CommentedPieces returns code with comments, for a language in which all text
// that is no command is a comment.
func CommentedPieces(code string, sections []Section) *grammar.Pieces {
	var pieces []grammar.Piece
	comment := func(line string) {
		words := strings.TrimLeft(line, " ")
		pieces = append(pieces, grammar.Piece{Text: line[:len(line)-len(words)]}, grammar.Piece{Text: words, Comment: true})
	}
	text := func(text string) { pieces = append(pieces, grammar.Piece{Text: text}) }
	for _, s := range Cut(code, 1, sections) {
		if n := len(s.Beside); s.Code == "" {
			s.Raise()
		} else if n > 1 {
			s.Above, s.Beside = append(s.Above, s.Beside[:n-1]...), s.Beside[n-1:]
		}
		for _, line := range s.Above {
			comment(line)
			text("\n")
		}
		text(s.Code)
		if len(s.Beside) > 0 {
			comment("  " + s.Beside[0])
		}
		if s.Code != "" {
			text("\n")
		}
	}
	return &grammar.Pieces{List: slices.DeleteFunc(pieces, func(p grammar.Piece) bool { return p.Text == "" })}
}

// A Section is the code from one command up to the next section, with the
// comments about it. It starts on a new line.
type Section struct {
	First int32 // the index of that command
	// Above are the lines before the code; an empty one parts paragraphs.
	// Beside are those of a comment that follows the code on its line.
	Above, Beside []string
}

// Raise moves a section's comment from beside its code to above it.
func (s *Section) Raise() { s.Above, s.Beside = append(s.Above, s.Beside...), nil }

func (s *Section) Commented() bool {
	return len(s.Beside) > 0 || slices.ContainsFunc(s.Above, func(line string) bool { return line != "" })
}
