// Package esofmt is the esofmt command, apart from its process.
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

// The exit statuses. Of two, the higher is kept.
const (
	exitDone        = 0
	exitDifferent   = 1
	exitFailed      = 2
	exitInterrupted = 130
)

type command struct {
	*settings
	stdin    io.Reader
	stdout   io.Writer
	reporter *report.Reporter

	// writing is held for reading while a file is replaced, so that the command
	// can end without leaving a temporary file.
	writing sync.RWMutex
	ended   bool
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

func (c *command) end() {
	c.writing.Lock()
	defer c.writing.Unlock()
	c.ended = true
}

// fail reports an error, if there is one, and returns the status for it.
// A reader that has seen enough is no error.
func (c *command) fail(err error) int {
	if err == nil || report.IsClosedPipe(err) {
		return exitDone
	}
	c.reporter.Error(err)
	return exitFailed
}

// A task is a job under way.
type task struct {
	job
	done    chan result
	release func()
}

// budget is the size of all the files that may be in memory at once. A larger
// file is formatted alone, so a folder needs no more than its largest file.
const budget = 8 << 20

// start walks the paths, and formats the files in parallel.
func (c *command) start(ctx context.Context) <-chan task {
	// Tasks outnumber the cores, because they also wait for the disk.
	tasks := make(chan task, min(4*runtime.GOMAXPROCS(0), 64))
	memory := semaphore.NewWeighted(budget)
	submit := func(j job) {
		size := int64(budget)
		if j.info != nil && j.info.Mode().IsRegular() {
			size = min(j.info.Size(), budget)
		}
		if memory.Acquire(ctx, size) != nil {
			return
		}
		t := task{j, make(chan result, 1), func() { memory.Release(size) }}
		select {
		case tasks <- t:
			go func() { t.done <- c.format(j) }()
		case <-ctx.Done():
		}
	}
	go func() {
		defer close(tasks)
		submitJobs(ctx, c.settings, submit)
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
		if err := c.print(t.name, r); report.IsClosedPipe(err) && c.write {
			c.stdout = io.Discard // the files are still to be mended
		} else if err != nil {
			return max(status, c.fail(err))
		}
		t.release()
	}
	return status
}

func (c *command) await(t task) result {
	if !t.stdin { // where someone may be typing
		defer c.reporter.Progress("formatting " + t.name)()
	}
	return <-t.done
}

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
