package esotr

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/app/picture"
	"esokit/internal/text/printable"
	"esokit/interp"
)

// watchWidth is the width of what --debug and --stats print.
const watchWidth = 80

type watchOptions struct{ debug, trace, stats bool }

func watchFlags(set *pflag.FlagSet) *watchOptions {
	var w watchOptions
	set.BoolVar(&w.debug, "debug", false, "show the memory at the end, and at Brainfuck's '#'")
	set.BoolVar(&w.trace, "trace", false, "show each command as it runs, and its result")
	set.BoolVar(&w.stats, "stats", false, "show the steps, the memory used and the hottest loops")
	return &w
}

// watch runs a program, and reports on it on standard error.
func (a *app) watch(ctx context.Context, f *grammar.File, opts interp.Options, show watchOptions) error {
	log := newRunLog(a.stdout, a.stderr)
	opts.Stdout, opts.Stderr = log.around(a.stdout), log.around(a.stderr)
	opts.Watcher = &interp.Watcher{Read: log.flush}
	t := &tracer{log: log, main: f.Source, labels: map[interp.Place]string{}, commandWidth: commandWidth(f.Language())}
	if show.trace {
		opts.Watcher.Step = t.step
	}
	if show.debug {
		opts.Watcher.Mark = t.mark
	}
	m, err := interp.New(f, opts)
	if err != nil {
		return err
	}
	defer m.Close()

	err = m.Run(ctx)
	profile := m.Profile()
	text := ""
	if show.debug {
		how := "ended"
		if err != nil {
			how = "stopped"
		}
		text = drawMemory(m, fmt.Sprintf("%s: %s after %s", f.Position(-1), how, counted(profile.Steps, "step")))
	}
	if show.stats {
		text += statistics(f, profile)
	}
	return cmp.Or(err, log.print(text), log.flush())
}

// drawMemory draws the memory under a heading.
func drawMemory(m *interp.Machine, heading string) string {
	if memory := m.Memory(0); memory.Stacks == nil {
		heading += fmt.Sprint(", with the pointer at cell ", memory.Pointer)
	}
	lines := strings.TrimSuffix(picture.Used(m, watchWidth-len("  ")), "\n")
	return heading + "\n  " + strings.ReplaceAll(lines, "\n", "\n  ") + "\n"
}

// A tracer prints each step of a run for --trace, and the memory at each '#' for --debug.
type tracer struct {
	log          *runLog
	main         *grammar.Source // the program's own file, as opposed to its imports
	commandWidth int
	labels       map[interp.Place]string // a cache of the text that starts each command's line
	// last is the place that was located last, and position is where it starts.
	last     interp.Place
	position grammar.Position
}

// commandWidth returns the columns that a command of a language usually needs.
func commandWidth(lang grammar.Language) (width int) {
	for _, c := range lang.Info().Commands {
		width = max(width, len(c.Text))
	}
	return width
}

// locate returns the position at which a command starts. It counts on from the
// command before where it can, because a run mostly reaches new commands in the
// order of the text.
func (t *tracer) locate(at interp.Place) grammar.Position {
	if at.Source != t.last.Source || at.Start < t.last.Start {
		t.position = at.Source.Position(at.Start)
	} else {
		between := grammar.Source{Text: at.Source.Text[t.last.Start:at.Start]}
		end := between.Position(len(between.Text))
		if end.Line == 1 {
			end.Column += t.position.Column - 1
		}
		t.position.Line += end.Line - 1
		t.position.Column = end.Column
	}
	t.last = at
	return t.position
}

// mark draws the memory at one of Brainfuck's '#'.
func (t *tracer) mark(m *interp.Machine, at interp.Place) error {
	if t.labels[at] == "" {
		t.labels[at] = t.locate(at).String()
	}
	heading := t.labels[at] + ": # after " + counted(m.Steps(), "step")
	return cmp.Or(t.log.print(drawMemory(m, heading)), t.log.flush())
}

// step prints a command that has just run, and the state after it.
func (t *tracer) step(m *interp.Machine, at interp.Place) error {
	if t.labels[at] == "" {
		t.labels[at] = fmt.Sprintf("%-7s %-*s  ", shortPosition(t.locate(at), t.main), t.commandWidth, excerpt(at, watchWidth/3))
	}
	return t.log.print(t.labels[at] + state(m) + "\n")
}

// state spells the current cell, or Pipe's register and the top of its innermost stack.
func state(m *interp.Machine) string {
	const shown = 6 // values of a stack
	memory := m.Memory(0)
	if memory.Stacks == nil {
		value := memory.Cells[0]
		text := "cell " + strconv.Itoa(memory.Pointer) + " = " + strconv.FormatInt(value, 10)
		if ' ' <= value && value <= '~' {
			text += " '" + string(rune(value)) + "'"
		}
		return text
	}
	depth := len(memory.Stacks) - 1
	stack := m.Memory(shown).Stacks[depth]
	name := "stack"
	if depth > 0 {
		name = fmt.Sprint("scope ", depth)
	}
	values := fmt.Sprint(stack.Top)
	if stack.Len > shown {
		values = "[... " + values[1:]
	}
	return fmt.Sprintf("register = %-3d  %s = %s", memory.Register, name, values)
}

// shortPosition leaves out the name of the main file.
func shortPosition(p grammar.Position, main *grammar.Source) string {
	if p.Name != main.Name {
		return p.String()
	}
	return fmt.Sprintf("%d:%d", p.Line, p.Column)
}

// excerpt puts the text of a place on one line of at most width characters.
func excerpt(at interp.Place, width int) string {
	return shorten(strings.ReplaceAll(at.Source.Text[at.Start:at.End], "\n", " "), width)
}

// shorten cuts text to width characters, and makes it safe on a terminal.
func shorten(text string, width int) string {
	if utf8.RuneCountInString(text) > width {
		text = fmt.Sprintf("%.*s...", width-len("..."), text)
	}
	return printable.Line(text)
}
