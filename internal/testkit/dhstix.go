package testkit

import (
	"strings"

	"esokit/grammar"
)

// dhstixCodes names the groups, with "?" for one that is no command.
var dhstixCodes = map[rune]grammar.DhstixCode{
	'>': grammar.DhstixRight, '<': grammar.DhstixLeft, '+': grammar.DhstixAdd, '-': grammar.DhstixSubtract,
	'p': grammar.DhstixPrintNumber, 'c': grammar.DhstixPrintChar, 'i': grammar.DhstixRead,
	'|': grammar.DhstixLoopMark, '?': 0b10101,
}

// Dhstix spells a dhstix program from a shorthand with one character for each
// group: "|" is a loop mark, "?" an unknown group, and the others are AsPL's
// commands of the same meaning.
func Dhstix(commands string) string {
	var text []byte
	for _, c := range commands {
		text = dhstixCodes[c].Append(text)
	}
	return string(text)
}

func (g *generator) dhstix() string {
	code := g.several(10, g.dhstixStatement) + g.several(4, g.dhstixStatement)
	if g.oneIn(6) {
		code += "|"
	}
	return Dhstix(code + g.oneOf("p", "p>p", "<p>p>p"))
}

func (g *generator) dhstixStatement() string {
	switch g.IntN(10) {
	case 0, 1:
		return g.upTo(3, g.oneOf("<", ">", ">"))
	case 2: // on a fresh cell, mostly, so that the value is a character
		return ">>>>" + strings.Repeat("+", 33+g.IntN(60)) + g.oneOf("c", "c+c") + "<<<<"
	case 3:
		return g.oneOf("|>|", "|<p|>", "+>+>+|p>|", "|ip|", "|-<+>>|", "|+<<>|")
	case 4, 5:
		up, down := "+", "-"
		if g.oneIn(3) {
			up, down = down, up
		}
		body := g.several(3, g.dhstixPlain)
		return g.oneOf(">>", ">>>", ">") + g.upTo(6, up) + "|" + g.oneOf(">"+body+"<", "<"+body+">", "p", "") + down + "|"
	}
	return g.dhstixPlain()
}

func (g *generator) dhstixPlain() string {
	return g.oneOf(g.upTo(4, "+"), g.upTo(4, "+"), g.upTo(3, "-"), "p", "p", g.oneOf("i", "ip", "?", "+-", "><"))
}
