package flagvalue

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// ParseArgs calls set.Parse, with three exceptions for arguments that start with a dash:
//
//   - The name of an existing file, such as "-x.b", is the operand "./-x.b".
//     pre-commit puts file names straight after the user's flags, with no "--".
//   - A long flag with one dash is an error. pflag would read "-width 60" as -w
//     and an unknown -i.
//   - "-test.x" is an error. pflag would ignore it.
func ParseArgs(set *pflag.FlagSet, args []string) error {
	args = slices.Clone(args)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		rest, dashed := strings.CutPrefix(args[i], "-")
		name, _, _ := strings.Cut(rest, "=")
		switch {
		case !dashed:
		case namesFile(args[i]):
			args[i] = "./" + args[i]
		case len(name) > 1 && set.Lookup(name) != nil:
			return fmt.Errorf("unknown flag -%s; write --%s", name, name)
		case strings.HasPrefix(name, "test."):
			return fmt.Errorf("unknown flag -%s", name)
		case awaitsValue(set, args[i]):
			i++
		}
	}
	return set.Parse(args)
}

// namesFile reports whether an argument is the name of an existing file. The
// name must hold a "." or a "/", which no flag's name does, so that a file called
// "-w" cannot hide that flag.
func namesFile(arg string) bool {
	if !strings.ContainsAny(arg, "./") {
		return false
	}
	_, err := os.Lstat(arg)
	return err == nil
}

// awaitsValue reports whether a flag, or a group of short flags such as "-ve",
// takes the next argument for its value.
func awaitsValue(set *pflag.FlagSet, arg string) bool {
	needsValue := func(f *pflag.Flag) bool { return f != nil && f.NoOptDefVal == "" }
	if name, long := strings.CutPrefix(arg, "--"); long {
		return needsValue(set.Lookup(name))
	}
	for i := 1; i < len(arg); i++ {
		if needsValue(set.ShorthandLookup(arg[i : i+1])) {
			return i == len(arg)-1 // else the rest of the group is the value
		}
	}
	return false
}
