package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

// result is the best time of a command, or what went wrong with it.
type result struct {
	time time.Duration
	err  error
}

// A timer holds the flags that say how to measure.
type timer struct {
	runs    int
	cpu     bool
	timeout time.Duration
	cc      string
}

// measure returns the best time of each command on a program. The commands take
// turns, so that a slow spell of the machine hits them all.
func (t timer) measure(p program, commands []command) []result {
	best := make([]result, len(commands))
	commands = slices.Clone(commands)
	for i, c := range commands {
		if t.cc == "" || !strings.HasSuffix(c.label, ".c") {
			continue
		}
		dir, err := os.MkdirTemp("", "bench")
		if err == nil {
			defer os.RemoveAll(dir)
			commands[i], err = t.build(p, c, dir)
		}
		best[i].err = err
	}
	for run := range t.runs {
		for i, c := range commands {
			if best[i].err != nil {
				continue
			}
			r := t.once(p, c)
			if run == 0 || r.err != nil || r.time < best[i].time {
				best[i] = r
			}
		}
	}
	return best
}

// once times one run, and checks its output.
func (t timer) once(p program, c command) result {
	ctx, cancel := context.WithTimeout(context.Background(), t.timeout)
	defer cancel()
	cmd := c.on(ctx, p.path)
	var out bytes.Buffer
	cmd.Stdin = bytes.NewReader(p.input)
	cmd.Stdout = &out
	cmd.WaitDelay = time.Second

	start := time.Now()
	err := cmd.Run()
	elapsed := time.Since(start)
	switch {
	case ctx.Err() != nil:
		return result{err: fmt.Errorf("not finished after %v", t.timeout)}
	case err != nil:
		return result{err: err}
	case !bytes.Equal(out.Bytes(), p.output):
		return result{err: errors.New("wrong output")}
	case t.cpu:
		elapsed = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	// A clock may be too coarse for a short run, and a ratio cannot take a zero.
	return result{time: max(elapsed, time.Microsecond)}
}
