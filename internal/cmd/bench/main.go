// Bench times whole processes side by side on a folder of programs, checks what
// they print, and writes a Markdown table of times and ratios.
//
//	go run ./internal/cmd/bench corpus/bf 'esotr=esotr run' 'peer=bfi -b8'
//
// It may use no other package of esokit, so that it times every command alike.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/pflag"
)

const usage = `usage: bench [flags] DIR [LABEL=]COMMAND...

Runs each command on every program in DIR that has a NAME.out beside it, with
NAME.in as input if there is one. A label is one word. A command is split at
spaces, and gets the program's path in place of {} or else at its end. Ratios
are the time of the first command over that of each other one. Exits 1 if any
run went wrong.

With --cc, a command whose label ends in ".c" prints the program in C. That is
built once, and only the runs of the result are timed.

`

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

func run(args []string, stdout, stderr io.Writer) int {
	var t timer
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.IntVar(&t.runs, "runs", 5, "runs of each command on each program; the fastest counts")
	flags.BoolVar(&t.cpu, "cpu", false, "measure processor time, which is steadier on a busy machine")
	flags.DurationVar(&t.timeout, "timeout", time.Minute, "give up on a run after this long")
	flags.StringVar(&t.cc, "cc", "", "a C compiler and its flags, such as 'cc -O2'")
	only := flags.StringSlice("only", nil, "names of the programs to run, without extension")
	flags.Usage = func() { fmt.Fprint(stdout, usage, flags.FlagUsages()) }

	fail := func(err error) int {
		fmt.Fprintln(stderr, "bench:", err)
		return 2
	}
	switch err := flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		return 0
	case err != nil:
		return fail(err)
	case flags.NArg() < 2:
		return fail(errors.New("give a folder and at least one command; see --help"))
	case t.runs < 1:
		return fail(errors.New("--runs must be at least 1"))
	}
	programs, err := findPrograms(flags.Arg(0), *only)
	if err != nil {
		return fail(err)
	}
	commands, err := parseCommands(flags.Args()[1:])
	if err != nil {
		return fail(err)
	}

	status := 0
	table := newTable(stdout, commands)
	for _, p := range programs {
		results := t.measure(p, commands)
		for i, r := range results {
			if r.err != nil {
				fmt.Fprintf(stderr, "bench: %s on %s: %v\n", commands[i].label, p.name, r.err)
				status = 1
			}
		}
		table.add(p.name, results)
	}
	table.finish()
	return status
}
