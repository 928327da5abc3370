package esotr

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"esokit/internal/cli/flagvalue"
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

// languageList names the languages for a message.
func languageList() string { return strings.Join(flagvalue.LanguageNames(), ", ") }
