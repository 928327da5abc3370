package esotr

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"esokit/grammar"
)

// A usageError is a fault in the command line.
type usageError string

func (u usageError) Error() string { return string(u) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// flagError rewords an error from pflag.
func flagError(set *pflag.FlagSet, err error) error {
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return usagef("--%s %s: %v", e.GetFlag().Name, e.GetValue(), e.Unwrap())
	}
	if e, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		set.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if name, ok := nearest(e.GetSpecifiedName(), names); ok {
			return usagef("%v; did you mean --%s?", err, name)
		}
	}
	return usageError(err.Error())
}

// nearest finds the name of which word is most likely a misspelling.
func nearest(word string, names []string) (best string, found bool) {
	least := min(2, len(word)/2) + 1
	for _, name := range names {
		if d := distance(word, name); d < least {
			best, least, found = name, d, true
		}
	}
	return best, found
}

// distance counts the insertions, deletions and replacements that turn a into b.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// noOperands is the check of a command that takes only flags.
func noOperands(operands []string) error {
	if len(operands) > 0 {
		return usagef("unexpected argument %q", operands[0])
	}
	return nil
}

// oneFile is the check of a command that takes one program.
func oneFile(operands []string) (string, error) {
	if len(operands) == 0 {
		return "", usageError("Please provide a file")
	}
	return operands[0], noOperands(operands[1:])
}

func languageNames() []string {
	var names []string
	for _, l := range grammar.Languages() {
		names = append(names, l.String())
	}
	return names
}

func languageList() string { return strings.Join(languageNames(), ", ") }

func (c command) fullName() string { return strings.TrimSpace("esotr " + c.name) }

func (c command) usage() string { return strings.TrimSpace(c.fullName() + " " + c.synopsis) }

func (c command) help(set *pflag.FlagSet) string {
	if c.name == "" {
		return overview()
	}
	var b strings.Builder
	fmt.Fprintf(&b, "usage: %s\n\n%s\n\n", c.usage(), c.about)
	set.VisitAll(func(f *pflag.Flag) {
		if f.Name != "help" {
			value, text := pflag.UnquoteUsage(f)
			name := "--" + f.Name + " " + value
			if f.Shorthand != "" {
				name = "-" + f.Shorthand + ", " + name
			}
			fmt.Fprintf(&b, "  %-24s%s\n", name, text)
		}
	})
	return strings.TrimRight(b.String(), "\n") + "\n" + c.exampleLines()
}

func (c command) exampleLines() string {
	return "\nExamples:\n  " + strings.Join(c.examples, "\n  ") + "\n"
}

// overview is esotr's own help, which is also that of a translation.
func overview() string {
	cmd := translateCommand()
	var b strings.Builder
	fmt.Fprintf(&b, "usage: %s\n       esotr COMMAND [--help] ... | -h | --help | --version\n%s\n\nCommands:\n", cmd.usage(), cmd.about)
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-12s%s\n", c.name, c.summary)
	}
	return b.String() + cmd.exampleLines()
}
