package lang

import (
	"strings"

	"esokit/grammar"
	"esokit/internal/commented"
)

// A Section is some code of a translation, with the comments about it.
type Section = commented.Section

// AtEnd is the First of a section that follows all the code.
const AtEnd = commented.AtEnd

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
