package testkit

import (
	"strings"

	"esokit/grammar"
)

func (g *generator) bf() string {
	start := g.oneOf("", "", "+++", ",", "[.,[+]]", "+>++>+++<", "-")
	return start + g.bfBlock(3) + g.bfBlock(2) + g.oneOf(".", ".>.>.", "<.>.>.", "<<.>.>.>.>.")
}

// bfBlock returns code that may leave the pointer anywhere.
func (g *generator) bfBlock(depth int) string {
	return g.several(8, func() string {
		switch g.IntN(12) {
		case 0, 1:
			return g.upTo(3, g.oneOf("<", ">", ">"))
		case 2:
			return "[" + g.upTo(3, g.oneOf("<", ">")) + "]"
		case 3:
			return g.oneOf("[->]", "[-<]", "[.>]", "[[-]<<]", "+>+>+>+[-<+<]", ",[.[-],]", "[>+<[-]>>]", "[-]+[-[>]]", "[[.>]]")
		case 4:
			if depth > 0 && g.oneIn(2) {
				return g.bfNest(g.bfBlock(depth-1) + g.oneOf("[-]", ">", "<", "-"))
			}
			return strings.Repeat(g.oneOf("<", ">"), 126+g.IntN(4))
		}
		return g.bfStatement(depth)
	})
}

// bfStatement returns code that leaves the pointer where it was.
func (g *generator) bfStatement(depth int) string {
	choice := g.IntN(12)
	if depth == 0 {
		choice = g.IntN(7)
	}
	switch choice {
	case 0, 1, 2:
		return g.upTo(6, g.oneOf("+", "+", "-"))
	case 3:
		return g.upTo(70, g.oneOf("+", "-")) + g.oneOf("", ".")
	case 4:
		return g.oneOf(".", ".", ",", "+-", "><")
	case 5:
		return g.oneOf("[-]", "[+]", "[---]", "[-][]", ".", "[[-]]", "[.[-]]", ",[[+.[-]]]")
	case 6:
		return g.bfAside(func() string { return g.upTo(5, g.oneOf("+", "-")) })
	case 7, 8: // a multiplication
		adds := g.several(3, func() string { return g.bfAside(func() string { return g.upTo(4, g.oneOf("+", "-")) }) })
		return g.oneOf("[-"+adds+"]", "["+adds+"-]", "["+adds+"+]", "[---"+adds+"]")
	}
	body := g.bfAside(func() string { return g.several(4, func() string { return g.bfStatement(depth - 1) }) })
	if choice == 9 {
		return g.oneOf("", ",") + g.bfNest(body+g.oneOf("", ".", "+.", "-")+"[-]")
	}
	return "[-]" + g.upTo(5, "+") + g.bfNest(body+g.oneOf("-", "-", ".-"))
}

// bfNest returns a loop, which is often the whole body of another.
func (g *generator) bfNest(body string) string {
	depth := [...]int{1, 1, 1, 2, 2, 3}[g.IntN(6)]
	return strings.Repeat("[", depth) + body + strings.Repeat("]", depth)
}

// bfAside runs code on a cell nearby, mostly to the right.
func (g *generator) bfAside(code func() string) string {
	n := 1 + g.IntN(3)
	there, back := strings.Repeat(">", n), strings.Repeat("<", n)
	if g.oneIn(4) {
		there, back = back, there
	}
	return there + code() + back
}

// pipeslash respells Brainfuck commands in pipeslash.
func pipeslash(bf string) string {
	var b strings.Builder
	for _, command := range bf {
		b.WriteString("/" + strings.Repeat("|", 1+strings.IndexRune("><+-.,[]", command)) + "/")
	}
	return b.String()
}

// respell returns a program in a respelling whose commands are words.
func (g *generator) respell(info grammar.Info) string {
	var b strings.Builder
	for _, c := range []byte(g.sprinkle(g.bf(), "(why)", "a/b")) {
		i := strings.IndexByte("><+-.,[]", c)
		if i < 0 {
			b.WriteByte(c)
			continue
		}
		word := info.Commands[i].Text
		if g.comments && g.oneIn(20) {
			word = strings.Replace(strings.ToLower(word), " ", g.oneOf("", "\n", " x "), 1)
		}
		b.WriteString(" " + word + g.oneOf(" ", " ", " ", "\n"))
	}
	text := strings.ReplaceAll(b.String(), "  ", " ")
	if info.Commands[0].Text == ".?" {
		return text // short Ook! would take a "!" for half a command
	}
	return text + g.inputText()
}
