package pipe

import (
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// addComments puts comments and line breaks into a tree of one piece of code.
func addComments(tree grammar.Tree, sections []lang.Section) (grammar.Tree, error) {
	item := &tree.(*grammar.PipeTree).Items[0]
	code := item.Pieces.List[0].Text
	// A line break after a prefix would take the place of the prefix's command.
	for i := range sections {
		if s := &sections[i]; int(s.First) < len(code) {
			s.First = int32(len(strings.TrimRight(code[:s.First], prefixes)))
		}
	}
	// The scopes around the whole program close on a line of their own.
	if n := len(sections); n > 0 && int(sections[n-1].First) < len(code) {
		start := code[:sections[n-1].First]
		open := strings.Count(start, "(") - strings.Count(start, ")")
		closing := max(len(code)-open, len(strings.TrimRight(code, ")")))
		sections = append(sections, lang.Section{First: int32(closing)})
	}
	item.Pieces = lang.CommentedPieces(code, sections)
	return tree, nil
}
