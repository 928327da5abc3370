package dhstix

import (
	"unicode/utf8"

	"esokit/grammar"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/textgen"
)

func printInDhstix(output []byte, w lang.WriteOptions) (*lang.Draft, error) {
	text, from, err := lang.Characters(output, true)
	if err != nil {
		return nil, err
	}
	var groups [utf8.RuneSelf]string
	for command, code := range map[byte]grammar.DhstixCode{
		'>': grammar.DhstixRight, '<': grammar.DhstixLeft, '+': grammar.DhstixAdd, '-': grammar.DhstixSubtract,
		'[': grammar.DhstixLoopMark, ']': grammar.DhstixLoopMark, '.': grammar.DhstixPrintChar,
	} {
		groups[command] = string(code.Append(nil))
	}
	commands := textgen.Dhstix(text, w.Effort())
	var s lang.Speller
	s.Twice(nil, func() {
		for _, command := range commands {
			s.Put(groups[command])
		}
	})
	code, err := s.Result()
	return &lang.Draft{Tree: &grammar.DhstixTree{Text: code}, From: from}, err
}
