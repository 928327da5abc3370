package pf

import (
	"bytes"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// addComments gives each line of a comment a line of its own. It counts a line of code as
// one command. That is true of all but a constant's loops, and a constant has comments
// only at its start.
func addComments(tree grammar.Tree, sections []lang.Section) (grammar.Tree, error) {
	code, err := format.Tree(tree, format.Options{Minify: true})
	if err != nil {
		return nil, err
	}
	var s speller
	commentsUpTo := func(index int32) {
		for len(sections) > 0 && sections[0].First <= index {
			s.comment(sections[0].Above)
			s.comment(sections[0].Beside)
			sections = sections[1:]
		}
	}
	var index int32
	for line := range bytes.Lines(code) {
		commentsUpTo(index)
		s.text.Write(line)
		index++
	}
	commentsUpTo(lang.AtEnd)
	return s.tree()
}
