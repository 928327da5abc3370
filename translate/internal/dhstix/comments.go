package dhstix

import (
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// addComments puts every comment above its code, since the formatter seldom leaves that
// code on one row.
func addComments(tree grammar.Tree, sections []lang.Section) (grammar.Tree, error) {
	var text strings.Builder
	for _, s := range lang.Cut(tree.(*grammar.DhstixTree).Text, groupSize, sections) {
		s.Raise()
		for _, line := range s.Above {
			text.WriteString(line + "\n")
		}
		if s.Code != "" {
			text.WriteString(s.Code)
			text.WriteByte('\n')
		}
	}
	return &grammar.DhstixTree{Text: text.String()}, nil
}
