package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// program is NAME.EXT, with NAME.out beside it and perhaps NAME.in.
type program struct {
	name, path    string
	input, output []byte
}

// findPrograms returns the programs in dir: all, or the named ones in that order.
func findPrograms(dir string, names []string) ([]program, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var all []program
	for _, f := range files {
		ext := filepath.Ext(f.Name())
		if f.IsDir() || ext == ".in" || ext == ".out" {
			continue
		}
		p := program{name: strings.TrimSuffix(f.Name(), ext), path: filepath.Join(dir, f.Name())}
		p.output, err = os.ReadFile(filepath.Join(dir, p.name+".out"))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		p.input, err = os.ReadFile(filepath.Join(dir, p.name+".in"))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		all = append(all, p)
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s holds no program with a .out file", dir)
	}
	if len(names) == 0 {
		return all, nil
	}
	var chosen []program
	for _, name := range names {
		i := slices.IndexFunc(all, func(p program) bool { return p.name == name })
		if i < 0 {
			return nil, fmt.Errorf("%s holds no program %q with a .out file", dir, name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

type command struct {
	label string
	words []string
}

// on returns the command for a file.
func (c command) on(ctx context.Context, path string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, c.words[0])
	for _, word := range c.words[1:] {
		cmd.Args = append(cmd.Args, strings.ReplaceAll(word, "{}", path))
	}
	return cmd
}

func parseCommands(lines []string) ([]command, error) {
	var commands []command
	for _, line := range lines {
		label, rest, labelled := strings.Cut(line, "=")
		if !labelled || strings.Contains(label, " ") {
			label, rest = line, line
		}
		words := strings.Fields(rest)
		if len(words) == 0 {
			return nil, fmt.Errorf("%q holds no command", line)
		}
		if _, err := exec.LookPath(words[0]); err != nil {
			return nil, err
		}
		if !strings.Contains(rest, "{}") {
			words = append(words, "{}")
		}
		commands = append(commands, command{label, words})
	}
	return commands, nil
}

// result is the best time of a command, or what went wrong with it.
type result struct {
	time time.Duration
	err  error
}

type timer struct {
	runs    int
	cpu     bool
	timeout time.Duration
	cc      string
}

// measure lets the commands take turns, so that a slow spell hits them all.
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
			if r := t.once(p, c); run == 0 || r.err != nil || r.time < best[i].time {
				best[i] = r
			}
		}
	}
	return best
}

func (t timer) once(p program, c command) result {
	ctx, cancel := context.WithTimeout(context.Background(), t.timeout)
	defer cancel()
	cmd := c.on(ctx, p.path)
	var out bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.WaitDelay = bytes.NewReader(p.input), &out, time.Second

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
