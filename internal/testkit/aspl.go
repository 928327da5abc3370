package testkit

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// An asplPart is a command, a block, or a jump to the start of another part.
type asplPart struct {
	text   string
	jump   bool
	target int
}

type asplGenerator struct {
	*generator
	parts []asplPart
}

func (g *generator) aspl() string {
	a := asplGenerator{generator: g}
	const depth = 2 // of nested loops and skips
	a.block(depth)
	a.block(depth)
	a.commands(g.oneOf("p", "p>p", "<p>p>p"))
	// Jumps to anywhere make loops that overlap, or have several entries.
	for range g.IntN(4) * g.IntN(2) {
		at := g.IntN(len(a.parts))
		target := at + 1 + g.IntN(len(a.parts)-at+1)
		if g.oneIn(4) {
			target = g.IntN(at + 1)
		}
		a.insert(at, asplPart{jump: true, target: target})
	}
	for range g.IntN(12) {
		if g.comments {
			text := g.oneOf(" ", "\n", "\n\n", "\t", "[\n]", "[]", "[# "+g.word()+" + more]", "[note, too]", "WORD", "日本", " 42 ")
			a.insert(g.IntN(len(a.parts)+1), asplPart{text: text})
		}
	}
	return a.String()
}

func (a *asplGenerator) commands(text string) {
	for _, c := range text {
		a.parts = append(a.parts, asplPart{text: string(c)})
	}
}

func (a *asplGenerator) bracket(kind, argument string) {
	a.parts = append(a.parts, asplPart{text: "[" + kind + a.oneOf(",", ",", ", ") + argument + "]"})
}

func (a *asplGenerator) jump(target int) {
	a.parts = append(a.parts, asplPart{jump: true, target: target})
}

// insert adds a part at an index, and moves the targets of jumps along. A jump
// to that very index may land before the new part or after it.
func (a *asplGenerator) insert(at int, part asplPart) {
	for i := range a.parts {
		if p := &a.parts[i]; p.target > at || p.target == at && a.oneIn(2) {
			p.target++
		}
	}
	a.parts = slices.Insert(a.parts, at, part)
}

func (a *asplGenerator) block(depth int) {
	for range 1 + a.IntN(7) {
		if a.oneIn(4) {
			a.move()
		} else {
			a.statement(depth)
		}
	}
}

func (a *asplGenerator) move() {
	switch a.IntN(8) {
	case 0:
		a.bracket("b", a.oneOf("500", "498", "503", "2", "0", "1200"))
	case 1:
		a.bracket("f", a.oneOf("1", "2", "3", "-1", "65", "4", "0"))
	case 2:
		a.bracket("k", a.oneOf("+>", "<-", ">", "<", "p>")+","+a.oneOf("0", "2", "3", "7"))
	case 3: // a scan
		start := len(a.parts)
		a.commands(a.oneOf("<", ">", "p>", ">>"))
		a.jump(start)
	default:
		a.commands(a.upTo(3, a.oneOf("<", ">")))
	}
}

// statement adds code that leaves the pointer where it was.
func (a *asplGenerator) statement(depth int) {
	choice := a.IntN(13)
	if depth == 0 {
		choice = a.IntN(9)
	}
	switch choice {
	case 0, 1:
		a.commands(a.upTo(4, a.oneOf("+", "+", "-")))
	case 2, 3:
		a.commands(a.oneOf("p", "p", "r", ">+<", "<->", "+-"))
	case 4:
		a.commands(a.oneOf("i", "ip", "sp", "sci", "h", "t"))
	case 5:
		a.bracket("o", a.oneOf(a.letter(), a.letter(), a.letter(), "A", a.oneOf(",", "[", "]", " ", "é")))
		a.commands(a.oneOf("c", "c", "+c", "", "p"))
	case 6:
		a.bracket("l", a.oneOf("I", "IV", "IX", "XLII", "LXV", "MCMXCIX"))
	case 7:
		a.bracket("k", a.oneOf("+", "-", "+p", "++-", "r+", ">+<", "")+","+a.oneOf("1", "2", "5", "12", a.oneOf("0", "300")))
	case 8:
		a.commands(a.oneOf("a", "p", "p", "-p"))
	case 9, 10: // skip some code
		at := len(a.parts)
		a.jump(0)
		a.statement(depth - 1)
		a.statement(depth - 1)
		a.parts[at].target = len(a.parts)
	default: // count down, or up from below zero
		up, down := "+", "-"
		if a.oneIn(3) {
			up, down = down, up
		}
		a.commands("r" + a.upTo(5, up))
		start := len(a.parts)
		a.commands(">")
		a.statement(depth - 1)
		a.statement(depth - 1)
		a.commands("<" + down)
		a.jump(start)
	}
}

// String spells the program. The length of a jump depends on its target and
// the other way round, so it goes on until the offsets settle.
func (a *asplGenerator) String() string {
	offsets := make([]int, len(a.parts)+1)
	for i := range offsets {
		offsets[i] = i // too low, so they only ever grow
	}
	for {
		var b strings.Builder
		next := make([]int, 1, len(offsets))
		for i, part := range a.parts {
			if part.jump {
				target := offsets[min(part.target, len(a.parts))] - 1
				if part.target > len(a.parts) {
					target += 40 // well past the end of the text
				}
				part.text = fmt.Sprintf("[j,%d]", target)
			}
			b.WriteString(part.text)
			next = append(next, next[i]+utf8.RuneCountInString(part.text))
		}
		if slices.Equal(next, offsets) {
			return b.String()
		}
		offsets = next
	}
}
