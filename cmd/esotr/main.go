// Esotr translates, runs and compares programs in Brainfuck, pipeslash, Pipe,
// AsPL, dhstix and pythonf--k. See "esotr --help" and docs/esotr.md.
package main

import (
	"os"

	"esokit/internal/app/esotr"
	"esokit/internal/cli/heap"
)

func main() {
	heap.Tune(100)
	os.Exit(esotr.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
