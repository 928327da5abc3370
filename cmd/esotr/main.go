// Esotr translates, runs and compares programs in Brainfuck and its respellings,
// Pipe, AsPL, dhstix and pythonf--k. See "esotr --help" and docs/esotr.md.
//
// This package only sets up the process. It may use internal/app/esotr, which
// is the command, and internal/cli/heap.
package main

import (
	"os"

	"esokit/internal/app/esotr"
	"esokit/internal/cli/heap"
)

func main() {
	const gcPercent = 100
	heap.Tune(gcPercent)
	os.Exit(esotr.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
