// Package limit holds the bounds that keep any input within 3 GiB of memory.
// docs/limits.md explains each of them to users.
//
// It may use no other package of esokit.
package limit

import "fmt"

const (
	// Source is the default bound on a program's file, in bytes.
	Source = 64 << 20
	// Depth bounds the nesting of brackets, and so every recursion over a tree.
	Depth = 10_000
	// Items bounds the comments, blocks or lines of a syntax tree.
	Items = 3_000_000
	// Loops bounds the loops and scopes of a tree of Brainfuck or Pipe.
	Loops = 3_000_000
	// Operations bounds the nodes of a program in the hub.
	Operations = 2_500_000
	// Output bounds a translation or a formatted text, in bytes.
	Output = 256 << 20
	// Cells is the default bound on a tape, or on all stacks together.
	Cells = 64 << 20
	// EvalSteps is the default bound on evaluating a program.
	EvalSteps = 10_000_000_000
	// EvalOutput bounds what an evaluated program may print, in bytes.
	EvalOutput = 1 << 20
	// Text bounds a text that is turned into a program, in bytes.
	Text = 4 << 20
	// Warnings bounds the warnings about one file.
	Warnings = 20
)

// Bytes spells a size in the largest unit that divides it.
func Bytes(n int64) string {
	switch {
	case n > 0 && n%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", n>>20)
	case n > 0 && n%(1<<10) == 0:
		return fmt.Sprintf("%d KiB", n>>10)
	}
	return fmt.Sprintf("%d bytes", n)
}
