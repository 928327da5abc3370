// Esotr translates, runs and compares programs in Brainfuck, pipeslash, Pipe,
// AsPL, dhstix and pythonf--k. See "esotr --help" and docs/esotr.md.
package main

import (
	"os"
	"runtime/debug"

	"esokit/internal/esotr"
)

// softMemoryLimit makes the collector work harder well before the 3 GiB that
// the limits promise. Of 3 GiB of address space, the runtime reserves over half.
const softMemoryLimit = 700 << 20

func main() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softMemoryLimit)
	}
	os.Exit(esotr.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
