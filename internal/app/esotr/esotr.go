// Package esotr is all of the esotr command but its main function. Each subcommand
// has a file of its name, and [commands] lists them. A command line without a
// subcommand is a translation, which starts in translate.go.
//
// It may use any package but those in cmd.
package esotr

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/internal/cli/flagvalue"
	"esokit/internal/cli/heap"
	"esokit/internal/cli/report"
	"esokit/internal/cli/version"
	"esokit/translate"
)

// A status is an exit status. As an error, it says that the command has
// already explained itself.
type status int

const (
	exitDone         status = 0
	exitDifferent    status = 1
	exitFailed       status = 2
	exitRefused      status = 3 // the target cannot express the program
	exitInconclusive status = 3 // verification came to no verdict
	exitInterrupted  status = 130
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// An action runs a command, once its flags have been parsed.
type action func(ctx context.Context, operands []string) error

// A command is a subcommand of esotr, or the translation.
type command struct {
	name     string // empty for a translation
	synopsis string // what follows the name
	summary  string // in the list of commands
	about    string // in the command's own help
	examples []string
	operands string // what a shell completes, as in completion.Command
	// catchesInterrupt says that the command handles Ctrl-C itself, so that Ctrl-C
	// does not end its context.
	catchesInterrupt bool
	// define adds the command's flags to set, and returns the action that reads them.
	define func(a *app, set *pflag.FlagSet) action
}

// commands lists the commands that have a name.
func commands() []command {
	return []command{
		runCommand(), checkCommand(), verifyCommand(), roundtripCommand(), goldenCommand(),
		replCommand(), playgroundCommand(), lspCommand(), languagesCommand(), completionCommand(),
	}
}

// lookupCommand returns the command of a name. For any other word it returns the
// translation, and false.
func lookupCommand(name string) (command, bool) {
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return c.name == name })
	if i < 0 {
		return translateCommand(), false
	}
	return all[i], true
}

// An app is one invocation of esotr.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	report         *report.Reporter

	maxSize   int64
	stdinUsed bool
	inline    *string // the program that -e gives
}

// Main runs esotr with the arguments that follow its name, and returns the
// exit status.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, report: report.New(stderr, "esotr")}
	if len(args) == 0 {
		fmt.Fprint(stderr, overview())
		return int(exitFailed)
	}
	if args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	cmd, named := lookupCommand(args[0])
	if named {
		args = args[1:]
	}
	return int(a.exit(cmd, a.execute(cmd, args)))
}

// flagSet returns a command's flags, and what to call once they are parsed.
func (a *app) flagSet(cmd command) (*pflag.FlagSet, action) {
	set := pflag.NewFlagSet(cmd.name, pflag.ContinueOnError)
	set.SortFlags = false
	set.SetOutput(io.Discard)
	act := cmd.define(a, set)
	acceptLang(set)
	help := set.BoolP("help", "h", false, "show this help")
	showVersion := new(bool)
	if cmd.name == "" {
		set.BoolVar(showVersion, "version", false, "show the version")
	}
	return set, func(ctx context.Context, operands []string) error {
		switch {
		case *help:
			return a.print(cmd.help(set))
		case *showVersion:
			return a.print("esotr " + version.String() + "\n")
		}
		return act(ctx, operands)
	}
}

// acceptLang makes --lang, which is esofmt's word, another name for --from.
func acceptLang(set *pflag.FlagSet) {
	if set.Lookup("from") == nil || set.Lookup("lang") != nil {
		return
	}
	set.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "lang" {
			return "from"
		}
		return pflag.NormalizedName(name)
	})
}

// gracePeriod is how long a command may take, after Ctrl-C, to flush and tidy up.
const gracePeriod = 2 * time.Second

// execute parses a command's flags and runs it. After Ctrl-C it waits for the
// command no longer than [gracePeriod].
func (a *app) execute(cmd command, args []string) error {
	set, act := a.flagSet(cmd)
	if err := flagvalue.ParseArgs(set, args); err != nil {
		return flagError(set, err)
	}
	ctx := context.Background()
	if !cmd.catchesInterrupt {
		var stop func()
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt)
		defer stop()
	}

	result := make(chan error, 1)
	go func() { result <- catchPanic(func() error { return act(ctx, set.Args()) }) }()
	select {
	case err := <-result:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-result:
		return err
	case <-time.After(gracePeriod):
		return ctx.Err()
	}
}

// catchPanic calls work, and turns a panic in it into an error.
func catchPanic(work func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error: %v; please report it, with the program", p)
		}
	}()
	heap.GrowStack()
	return work()
}

// exit is [app.explain], and also prints the command's usage after a [usageError].
func (a *app) exit(cmd command, err error) status {
	s := a.explain(err)
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(a.stderr, "usage: %s\nSee '%s --help'.\n", cmd.usage(), cmd.fullName())
	}
	return s
}

// explain prints err and returns the exit status for it. A [status] is not
// printed, because its command has already said what happened.
func (a *app) explain(err error) status {
	if s, ok := errors.AsType[status](err); ok {
		return s
	}
	switch {
	case err == nil, report.IsClosedPipe(err):
		return exitDone
	case errors.Is(err, context.Canceled):
		a.report.Error(errors.New("Program killed by interrupt")) //nolint:staticcheck // dhstix's own words
		return exitInterrupted
	}
	a.report.Error(rewordMissing(err))
	if _, ok := errors.AsType[*translate.Refusal](err); ok {
		return exitRefused
	}
	return exitFailed
}

// warnAbout prints a warning about a whole file.
func (a *app) warnAbout(path, code, message, hint string) {
	file := &grammar.Source{Name: path}
	a.report.Warning(file.DiagnoseAs(code, -1, message, hint))
}

// print writes a result to standard output.
func (a *app) print(text string) error {
	_, err := io.WriteString(a.stdout, text)
	return err
}

// withProgress calls work. If that takes long, a terminal shows a line of progress
// that starts with what, as in "verifying... 3s".
func withProgress[T any](a *app, what string, work func() (T, error)) (T, error) {
	defer a.report.Progress(what)()
	return work()
}
