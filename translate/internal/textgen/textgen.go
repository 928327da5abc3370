// Package textgen writes short programs that print a given text.
//
// Brainfuck, dhstix and AsPL print from a tape. For them a beam search chooses
// the cell from which each character is printed. In the first two, a seeding
// loop first brings some cells near the text's characters:
//
//	++++++++[>+++++++++>++++<<-]   >.+.>+.
//	| 0 | 72 | 32 |                H I  !
//
// Every search counts its work and never looks at the clock, so a text always
// gives the same program.
//
// The package may use no other package of esokit.
package textgen

import "strings"

// An Effort is the most work that a search does, counted in states expanded.
// A short text gets less, and a very long one a few states for each character.
type Effort int

const (
	// Quick takes about a hundredth of a second.
	Quick Effort = 40_000
	// Thorough takes about a second.
	Thorough Effort = 5_000_000
)

// budget returns the work for a text of n characters. Thorough gives all of it
// from 32 characters on.
func (e Effort) budget(n int) int {
	n = min(n, 32)
	return int(e) / (32 * 32) * n * n
}

func abs[T int | int32](n T) T { return max(n, -n) }

// signed repeats one command for a positive n, and another for a negative one.
func signed(n int, up, down string) string {
	if n < 0 {
		return strings.Repeat(down, -n)
	}
	return strings.Repeat(up, n)
}

func add(n int) string  { return signed(n, "+", "-") }
func move(n int) string { return signed(n, ">", "<") }

// sample returns at most n characters, in pieces from all over the text.
func sample(text []rune, n int) []rune {
	if len(text) <= n {
		return text
	}
	const pieces = 8
	var part []rune
	for i := range pieces {
		start := len(text) / pieces * i
		part = append(part, text[start:start+n/pieces]...)
	}
	return part
}
