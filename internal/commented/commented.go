// Package commented holds the comments of a translation on their way from package
// translate to package format. It may use grammar.
package commented

import (
	"math"
	"slices"

	"esokit/grammar"
)

// AsPL is a tree of code alone, and the comments that go with it. format.File takes
// it in place of a tree, and lays it out as a translation. It may change both parts.
//
// Other languages need no such type, because their comments are plain text in the
// tree. In AsPL a comment, its padding and the line break after it are one block,
// which only the layout can make. And no option of format can ask for this layout:
// they all keep the lines that an AsPL file has.
type AsPL struct {
	// Code has only commands, with no white space or comments.
	Code *grammar.AsPLTree
	// Sections are in order. A block counts as one command.
	Sections []Section
}

// Language returns [grammar.AsPL].
func (AsPL) Language() grammar.Language { return grammar.AsPL }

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
