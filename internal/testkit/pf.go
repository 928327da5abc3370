package testkit

import (
	"strconv"
	"strings"
)

func (g *generator) pf() string {
	var lines []string
	written := false // a "." has written the output file, so "\" may read it
	for range 2 + g.IntN(12) {
		if g.comments && g.oneIn(3) {
			lines = append(lines, g.oneOf("", "\n", "* "+g.word(), "*^1; _a [+] ", "  >2", "stray words", "\t"))
		}
		line := g.pfInstruction(written)
		if g.oneIn(4) {
			body := g.several(3, func() string { return g.pfLoopInstruction(written) + ";" })
			line = "~(" + strings.TrimSuffix(body, g.oneOf(";", ";", "")) + "):" + g.oneOf("0", "1", "2", "3", "5", "012")
		}
		written = written || line[0] == '.'
		lines = append(lines, line)
	}
	return strings.Join(append(lines, g.oneOf(".", ".", ".", ".4", "_end")), "\n") + g.oneOf("", "\n")
}

// pfLoopInstruction returns an instruction that may use "$", its loop's counter.
func (g *generator) pfLoopInstruction(written bool) string {
	if g.oneIn(3) {
		return g.oneOf("^", "^", "_", ">", ",", g.oneOf("<", ".")) + "$"
	}
	return g.pfInstruction(written)
}

func (g *generator) pfInstruction(written bool) string {
	switch g.IntN(12) {
	case 0, 1:
		return ">" + g.oneOf("", "", "2", "3", "32770")
	case 2:
		return g.oneOf("<", "<2", ",", ",0", ",0", ",5", ",32766", "<32767")
	case 3, 4, 5:
		return "^" + g.oneOf(strconv.Itoa(32+g.IntN(95)), strconv.Itoa(g.IntN(128)), "A", "z", g.oneOf("", "0", "007", "255"))
	case 6, 7:
		return "_" + g.oneOf("hello", "two words", "42", "007", " padded ", "", `it's a\n`, "a+b=[c].", "é")
	case 8:
		return g.oneOf("/", "/", "/ignored")
	case 9:
		return g.oneOf(".", ".", ".1", ".3", ".40000")
	case 10:
		if written {
			return `\`
		}
	}
	return g.oneOf("!", ">", "^66")
}
