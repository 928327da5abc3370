// Package repl runs what a user types, entry by entry, on memory that persists.
// It may use grammar, format, interp and translate, and the helpers under internal.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"esokit/grammar"
	"esokit/internal/app/picture"
	"esokit/internal/cli/report"
	"esokit/internal/limit"
	"esokit/interp"
)

// pollSteps is the number of steps between two checks for an interrupt.
const pollSteps = 1 << 16

type repl struct {
	lang    grammar.Language
	opts    interp.Options
	in      *input
	editor  *editor // nil unless on a terminal
	out     *output
	stderr  io.Writer
	report  *report.Reporter
	signals <-chan os.Signal

	machine *interp.Machine
	entries []*grammar.File // all that was run since the last reset
}

// Run reads entries until the input ends. An error in an entry is reported on
// stderr, and Run goes on.
//
// Ctrl-C stops what is running, so ctx must not end on that signal. If
// nothing is running and stdin is no terminal, Ctrl-C ends Run with
// [context.Canceled].
func Run(ctx context.Context, lang grammar.Language, opts interp.Options, stdin io.Reader, stdout, stderr io.Writer) error {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	defer signal.Stop(signals)
	return run(ctx, signals, lang, opts, stdin, stdout, stderr)
}

// run is [Run] with the channel of interrupts given, so that tests can send them.
func run(ctx context.Context, signals <-chan os.Signal, lang grammar.Language, opts interp.Options, stdin io.Reader, stdout, stderr io.Writer) error {
	r := &repl{
		lang: lang, opts: opts, in: &input{source: stdin}, out: &output{w: stdout},
		stderr: stderr, report: report.New(stderr, "esotr"), signals: signals,
	}
	r.opts.Stdin = r.in
	r.opts.Stdout = r.out
	r.opts.Stderr = stderr
	r.opts.Stepwise = true
	r.editor = newEditor(r.in, stderr)
	if r.editor != nil {
		r.opts.Stdin = r.editor.terminalInput
		fmt.Fprintf(stderr, "Type %v, or help. To leave, type exit or Ctrl-D.\n", lang)
	}
	if err := r.reset(); err != nil {
		return err
	}
	defer func() { r.machine.Close() }()
	return r.loop(ctx)
}

// loop reads and evaluates entries until the user leaves or the output fails.
func (r *repl) loop(ctx context.Context) error {
	for r.out.err == nil {
		var entry string
		err := r.interruptibly(ctx, func(context.Context) (err error) {
			entry, err = r.readEntry()
			return err
		})
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, context.Canceled) && ctx.Err() == nil && r.editor != nil:
			continue // on a terminal, Ctrl-C only abandons the entry
		case err != nil:
			return err
		}
		err = r.interruptibly(ctx, func(ctx context.Context) error { return r.evaluate(ctx, entry) })
		switch {
		case errors.Is(err, errQuit):
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil && r.out.err == nil:
			r.reportError(err)
		}
	}
	return r.out.err
}

// interruptibly does some work. Ctrl-C cancels the work's context, and any read of
// the input that it is waiting for.
func (r *repl) interruptibly(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithCancel(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		select {
		case <-r.signals:
			cancel()
		case <-ctx.Done():
		}
	}()
	r.in.ctx = ctx
	err := work(ctx)
	cancel()
	<-watched
	return err
}

func (r *repl) reportError(err error) {
	if !errors.Is(err, context.Canceled) {
		r.report.Error(err)
		return
	}
	if r.editor != nil {
		fmt.Fprintln(r.stderr) // after the terminal's "^C"
	}
	fmt.Fprintln(r.stderr, "Interrupted; the memory is kept.")
}

// readEntry reads a line, and more while the entry is incomplete.
func (r *repl) readEntry() (string, error) {
	prompt := r.lang.String() + "> "
	entry, err := r.readLine(prompt)
	if err != nil || isCommand(entry) {
		return entry, err
	}
	open := r.stillOpen(nil, entry)
	for open != nil {
		if len(entry) > limit.Source {
			return "", errTooLong
		}
		line, err := r.readLine(strings.Repeat(".", len(prompt)-1) + " ")
		if errors.Is(err, io.EOF) {
			break // the parser says what is missing
		}
		if err != nil {
			return "", err
		}
		entry = r.extend(entry, line)
		open = r.stillOpen(open, line)
		if open == nil {
			// Parse the whole entry to be sure: whether an AsPL block is complete may
			// depend on the lines that stillOpen has dropped.
			open = r.stillOpen(nil, entry)
		}
	}
	return entry, nil
}

func (r *repl) readLine(prompt string) (string, error) {
	if r.editor != nil {
		return r.editor.readLine(prompt)
	}
	return r.in.readLine()
}

func (r *repl) evaluate(ctx context.Context, entry string) error {
	switch {
	case isCommand(entry):
		return r.command(ctx, entry)
	case entry == "":
		return nil
	}
	src, err := grammar.Decode(fmt.Sprint("entry ", len(r.entries)+1), []byte(entry))
	if err != nil {
		return err
	}
	return r.execute(ctx, src)
}

func (r *repl) parse(src *grammar.Source) (*grammar.File, error) {
	f, err := grammar.ParseNamed(r.lang, src)
	if err != nil {
		return nil, err
	}
	return f, f.LoadImports(0)
}

// execute runs a source on the memory as it is, and draws what it leaves.
func (r *repl) execute(ctx context.Context, src *grammar.Source) error {
	f, err := r.parse(src)
	if err != nil {
		return err
	}
	for _, warning := range f.Warnings {
		r.report.Warning(warning)
	}
	if err := r.machine.Load(f); err != nil {
		return err
	}
	r.entries = append(r.entries, f)
	err = r.runToEnd(ctx)
	r.out.endLine()
	if err != nil && r.out.err == nil {
		r.reportError(err)
	}
	r.draw()
	return nil
}

// runToEnd runs the loaded entry until it ends or fails, or ctx ends.
func (r *repl) runToEnd(ctx context.Context) error {
	for {
		done, err := r.machine.Step(pollSteps)
		if done || err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
}

// reset clears the memory, and forgets the entries.
func (r *repl) reset() error {
	empty, err := grammar.ParseString(r.lang, "", "")
	if err != nil {
		return err
	}
	machine, err := interp.New(empty, r.opts)
	if err != nil {
		return err
	}
	if r.machine != nil {
		r.machine.Close()
	}
	r.machine = machine
	r.entries = nil
	return nil
}

func (r *repl) draw() {
	width := defaultWidth
	if r.editor != nil {
		width, _ = r.editor.size()
	}
	fmt.Fprint(r.out, picture.Centred(r.machine, width))
}
