package testkit

import "strings"

// pipeShow prints the register plus 48, and keeps it.
var pipeShow = "#" + strings.Repeat("+", 48) + ">^"

func (g *generator) pipe() string {
	return g.pipeBlock(3) + g.pipeBlock(2) + g.oneOf("", "", "?", "!", "~") + pipeShow + ":" + pipeShow + g.oneOf("", "", "?", "~")
}

func (g *generator) pipeBlock(depth int) string {
	return g.several(7, func() string { return g.pipeStatement(depth) })
}

func (g *generator) pipeStatement(depth int) string {
	choice := g.IntN(18)
	if depth == 0 {
		choice = g.IntN(12)
	}
	switch choice {
	case 0, 1:
		return g.oneOf("", "", "-") + g.upTo(5, "+")
	case 2, 3:
		return g.tildes() + g.upTo(2, "#")
	case 4:
		return g.tildes() + g.oneOf("^", "^", ":", "=", "^^^")
	case 5, 6:
		return g.oneOf("", "", g.tildes()+":", g.tildes()+"^") + pipeShow
	case 7:
		return g.oneOf("<", "<>", ">", "-", "<#", g.upTo(3, "~#^"), g.upTo(3, "#~^"))
	case 8, 9:
		return g.skips() + g.oneOf("+", "-", "#", "^", ":", "=", "~#", "~~^", "~:", " +", "~ #", "++", "~+", "~?+")
	case 10:
		// The empty scope takes any stack that was handed on.
		return g.oneOf("()", "()", "()", "") + g.oneOf(
			"[^"+pipeShow+":?]", "[^:?]", "[<#?]", "(##[^~#:?])", "?[~^?]", "[<>?]", "(#~=?^^)",
			"+#([#:~=?!]~^^:)", "?(#([#:~=?!]^^:)~#)", "+++#([-+#:~=?!]^~#^~#)",
			"+++#(##[+#:~=?!])", "-+++#([#:~=?!]###^^^^:~#^)")
	case 11:
		if g.oneIn(4) {
			return g.oneOf("?!;", "?;", "=?;", "!;")
		}
		return "+#"
	case 12, 13, 14:
		return g.maybeSkips() + "(" + g.pipeBlock(depth-1) + g.oneOf("", "", "!", "#!", "?", g.skips()) + ")" +
			g.oneOf("", "", "(:"+pipeShow+")")
	case 15:
		return g.maybeSkips() + "[" + g.pipeBlock(depth-1) + g.oneOf("!", "!", "-?", "+?!", "<?", "~!") + "]"
	case 16: // a loop that counts on the stack of a scope of its own
		return "(" + g.upTo(4, "#") + "[(" + g.pipeBlock(depth-1) + g.oneOf("", "#!") + ")^:?])"
	}
	return g.maybeSkips() + "[" + g.pipeBlock(depth-1) + g.oneOf("<?", "^^^^:?", "-#=?!", g.oneOf("^?", "=?", "^^:?")) + "]"
}

func (g *generator) tildes() string { return g.oneOf("", "", "~", "~", "~~", "~~~~") }

func (g *generator) skips() string {
	return g.oneOf("?", "?", "?!", g.several(4, func() string { return g.oneOf("?", "!") }))
}

func (g *generator) maybeSkips() string { return g.oneOf("", "", "?", g.skips(), g.tildes()) }
