package dhstix

import (
	"unicode/utf8"

	"esokit/grammar"
	"esokit/translate/internal/lang"
	"esokit/translate/internal/textgen"
)

// groups holds the group for each command of package textgen, which writes dhstix
// with Brainfuck's characters.
var groups = [utf8.RuneSelf]string{
	'>': spelling(grammar.DhstixRight),
	'<': spelling(grammar.DhstixLeft),
	'+': spelling(grammar.DhstixAdd),
	'-': spelling(grammar.DhstixSubtract),
	'[': spelling(grammar.DhstixLoopMark),
	']': spelling(grammar.DhstixLoopMark),
	'.': spelling(grammar.DhstixPrintChar),
}

func writeConstant(output []byte, opts lang.WriteOptions) (*lang.Draft, error) {
	const exact = true // output that is not UTF-8 is always an obstacle
	text, from, err := lang.Characters(output, exact)
	if err != nil {
		return nil, err
	}
	commands := textgen.Dhstix(text, opts.Effort())
	var s lang.Speller
	s.Twice(nil, func() {
		for _, command := range commands {
			s.Put(groups[command])
		}
	})
	code, err := s.Result()
	if err != nil {
		return nil, err
	}
	return &lang.Draft{Tree: &grammar.DhstixTree{Text: code}, From: from}, nil
}
