// Package esofmt is all of the esofmt command but its main function. It reads the
// flags (flags.go), finds the files (walk.go), formats them in parallel
// (file.go), and prints the results in order (here).
//
// It may use format, grammar and the helpers in internal, but not translate or
// interp, which would only make the command larger.
package esofmt

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"

	"esokit/internal/cli/report"
	"esokit/internal/cli/version"
	"esokit/internal/text/printable"
)

// The exit statuses. With several files, the command exits with the highest.
const (
	exitDone        = 0
	exitDifferent   = 1
	exitFailed      = 2
	exitInterrupted = 130
)

// A command is one invocation of esofmt.
type command struct {
	*settings
	stdin    io.Reader
	stdout   io.Writer
	reporter *report.Reporter

	// Each goroutine that replaces a file holds a shared lock on writing. [command.end]
	// takes the exclusive lock, so that the command leaves no temporary file behind.
	writing sync.RWMutex
	ended   bool // no more files are to be replaced
}

// Main runs the command and returns its exit status. When ctx ends, it waits
// only for the files that are being replaced.
func Main(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := &command{stdin: stdin, stdout: stdout, reporter: report.New(stderr, "esofmt")}
	var err error
	c.settings, err = parseFlags(args)
	switch {
	case err != nil:
		return c.fail(fmt.Errorf("%w\nrun esofmt --help for the flags", err))
	case c.help:
		_, err = io.WriteString(stdout, usage())
		return c.fail(err)
	case c.version:
		_, err = fmt.Fprintln(stdout, "esofmt", version.String())
		return c.fail(err)
	case c.flags.Changed("completion"):
		script, err := completionScript(c.flags, c.shell)
		if err == nil {
			_, err = io.WriteString(stdout, script)
		}
		return c.fail(err)
	}

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer c.end()
	status := make(chan int, 1)
	go func() { status <- c.show(c.start(ctx)) }()
	select {
	case s := <-status:
		return s
	case <-ctx.Done():
		return exitInterrupted
	}
}

// end waits for the files that are being replaced, and stops any more from being replaced.
func (c *command) end() {
	c.writing.Lock()
	defer c.writing.Unlock()
	c.ended = true
}

// fail reports an error, if there is one, and returns the status for it.
// A closed pipe, as in "esofmt a.b | head", is no error.
func (c *command) fail(err error) int {
	if err == nil || report.IsClosedPipe(err) {
		return exitDone
	}
	c.reporter.Error(err)
	return exitFailed
}

// A task is an input that is being formatted.
type task struct {
	input
	done    chan result
	release func() // returns the input's share of [memoryBudget]
}

// memoryBudget bounds the total size of the files that are in memory at once. A larger
// file is formatted alone, so a folder needs no more memory than its largest file.
const memoryBudget = 8 << 20

// start walks the paths, and formats the files in parallel.
func (c *command) start(ctx context.Context) <-chan task {
	// Tasks outnumber the cores, because they also wait for the disk.
	tasks := make(chan task, min(4*runtime.GOMAXPROCS(0), 64))
	memory := semaphore.NewWeighted(memoryBudget)
	submit := func(in input) {
		size := int64(memoryBudget)
		if in.info != nil && in.info.Mode().IsRegular() {
			size = min(in.info.Size(), memoryBudget)
		}
		if err := memory.Acquire(ctx, size); err != nil {
			return
		}
		t := task{in, make(chan result, 1), func() { memory.Release(size) }}
		select {
		case tasks <- t:
			go func() { t.done <- c.format(in) }()
		case <-ctx.Done():
		}
	}
	go func() {
		defer close(tasks)
		submitInputs(ctx, c.settings, submit)
	}()
	return tasks
}

// show prints the results in order, and returns the exit status.
func (c *command) show(tasks <-chan task) (status int) {
	for t := range tasks {
		r := c.await(t)
		for _, warning := range r.warnings {
			c.reporter.Warning(warning)
		}
		status = max(status, c.fail(r.err))
		if r.differs && !c.write {
			status = max(status, exitDifferent)
		}
		err := c.print(t.name, r)
		if report.IsClosedPipe(err) && c.write {
			c.stdout = io.Discard // no one reads the output, but -w must still rewrite the files
		} else if err != nil {
			return max(status, c.fail(err))
		}
		t.release()
	}
	return status
}

// await waits for a task's result, and shows progress if that takes long.
func (c *command) await(t task) result {
	if !t.stdin { // someone may be typing into standard input
		defer c.reporter.Progress("formatting " + t.name)()
	}
	return <-t.done
}

// print writes what the flags ask for: a file's name, its diff or its text.
func (c *command) print(name string, r result) error {
	if c.list && r.differs {
		if report.IsTerminal(c.stdout) {
			name = printable.Line(name)
		}
		if _, err := fmt.Fprintln(c.stdout, name); err != nil {
			return err
		}
	}
	switch {
	case len(r.text) == 0:
		return nil
	case c.diff:
		return report.Diff(c.stdout, r.text)
	}
	_, err := c.stdout.Write(r.text)
	return err
}
