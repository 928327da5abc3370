package dhstix

import (
	"strings"

	"esokit/format"
	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// layOutDhstix puts every comment above its code, which is seldom one row.
func layOutDhstix(tree grammar.Tree, sections []lang.Section, _ format.Options) (grammar.Tree, error) {
	var text strings.Builder
	for _, s := range lang.Cut(tree.(*grammar.DhstixTree).Text, dhstixGroupSize, sections) {
		s.Raise()
		for _, line := range s.Above {
			text.WriteString(line + "\n")
		}
		text.WriteString(s.Code)
		if s.Code != "" {
			text.WriteByte('\n')
		}
	}
	return &grammar.DhstixTree{Text: text.String()}, nil
}
