// Esofmt formats programs in Brainfuck and its respellings, Pipe, AsPL, dhstix
// and pythonf--k. Run "esofmt --help" for its flags.
//
// This package only sets up the process. It may use internal/app/esofmt, which
// is the command, and internal/cli/heap.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"esokit/internal/app/esofmt"
	"esokit/internal/cli/heap"
)

func main() {
	const gcPercent = 400
	heap.Tune(gcPercent)
	// A closed pipe must not kill the process while it replaces a file.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	status := esofmt.Main(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}
