package testkit

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"esokit/grammar"
)

// Program returns a valid program. Programs reach every feature of their
// language but imports. Most end within thousands of steps and print something;
// some fail or never end, so run them with a step limit.
func Program(r *rand.Rand, lang grammar.Language) string {
	return (&generator{Rand: r}).program(lang)
}

// Commented is like [Program], with comments and white space at any position
// where the language allows them.
func Commented(r *rand.Rand, lang grammar.Language) string {
	return (&generator{Rand: r, comments: true}).program(lang)
}

// Input returns ASCII without NUL that suits the programs of a language.
func Input(r *rand.Rand, lang grammar.Language) string {
	g := generator{Rand: r}
	var b strings.Builder
	if lang != grammar.AsPL && lang != grammar.Dhstix {
		for range g.IntN(12) {
			b.WriteString(g.oneOf(g.letter(), g.letter(), g.letter(), "\n", string(rune(1+g.IntN(127)))))
		}
		return b.String()
	}
	// Every number has two digits or more, so that one is left when AsPL has
	// read a character of its line.
	for range 24 {
		form := g.oneOf("%02d\n", "%02d\n", "%02d\n", "%02d\n", "-%02d\n", "+%02d\n", " %d \r\n")
		bound := [...]int{4, 12, 130, 700}[g.IntN(4)]
		fmt.Fprintf(&b, form, g.IntN(bound))
	}
	return b.String()
}

// A generator writes random programs. Each language has a file of its methods.
type generator struct {
	*rand.Rand
	comments bool
}

func (g *generator) program(lang grammar.Language) string {
	switch lang {
	case grammar.BF:
		return g.sprinkle(g.bf(), "/", "|", "a/b||c", "(why?)") + g.inputText()
	case grammar.Pipeslash:
		return g.sprinkle(pipeslash(g.bf()), "+", "one, two.", "[a-b]", "<>") + g.inputText()
	case grammar.Pipe:
		return g.sprinkle(g.pipe(), ".", "one, two", "a/b|c")
	case grammar.AsPL:
		return g.aspl()
	case grammar.Dhstix:
		return g.sprinkle(g.dhstix(), "+", "(why?)", "one,two.")
	case grammar.PF:
		return g.pf()
	}
	if info := lang.Info(); info.Base == grammar.BF {
		return g.respell(info)
	}
	panic(fmt.Sprint("testkit: no generator for ", lang))
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

// upTo repeats text between 1 and n times.
func (g *generator) upTo(n int, text string) string { return strings.Repeat(text, 1+g.IntN(n)) }

// several joins between 1 and n parts.
func (g *generator) several(n int, part func() string) string {
	var b strings.Builder
	for range 1 + g.IntN(n) {
		b.WriteString(part())
	}
	return b.String()
}

// letter returns a printable ASCII character.
func (g *generator) letter() string { return string(rune(' ' + g.IntN(95))) }

// word returns text that is code in none of the languages with brackets.
func (g *generator) word() string {
	return g.oneOf("note", "Word", "x", "42", "déjà", "日本", "a_b", "don't", "*", `"quoted"`)
}

// inputText sometimes returns a "!" and text, if the program is to have comments.
// Many interpreters of Brainfuck read that as input.
func (g *generator) inputText() string {
	if !g.comments || !g.oneIn(4) {
		return ""
	}
	return g.oneOf("!", "!", " !", "\n!") + g.oneOf("", "hello", "two  words \n", "\n\n\tcapital\n\n", "é")
}

// sprinkle puts white space, words and the given comments into code, if the
// program is to have comments.
func (g *generator) sprinkle(code string, comments ...string) string {
	if !g.comments {
		return code
	}
	blanks := []string{"\n", "\n", "\n\n", "\t", " ", " ", "\n  ", " \n\n\n"}
	if strings.Trim(code, "| ") == "" { // in dhstix a space is code
		blanks = blanks[:4]
	}
	var b strings.Builder
	rarity := 2 + g.IntN(2+len(code)/4)
	for i := 0; i <= len(code); i++ {
		odds := rarity
		if i == 0 || i == len(code) {
			odds = 2
		} else if strings.Contains("?!~", code[i-1:i]) {
			odds *= 6 // in Pipe, a gap here tends to make a loop endless
		}
		if g.oneIn(odds) {
			b.WriteString(g.several(4, func() string {
				return g.oneOf(g.oneOf(blanks...), g.oneOf(blanks...), g.word(), g.oneOf(g.word(), g.oneOf(comments...)))
			}))
		}
		b.WriteString(code[i:min(i+1, len(code))])
	}
	return b.String()
}
