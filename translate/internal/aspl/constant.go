package aspl

import (
	"fmt"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/textgen"
)

// writeConstant writes a program that only prints output.
func writeConstant(output []byte, opts lang.WriteOptions) (*lang.Draft, error) {
	text, from, err := lang.Characters(output, opts.Exact)
	if err != nil {
		return nil, err
	}
	code := textgen.AsPL(text, opts.Effort())
	f, err := grammar.ParseNamed(grammar.AsPL, &grammar.Source{Text: code})
	if err != nil {
		return nil, fmt.Errorf("the translation has more than the limit of %d blocks", limit.Items)
	}
	return &lang.Draft{Tree: f.Tree, From: from}, nil
}
