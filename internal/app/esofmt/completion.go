package esofmt

import (
	"regexp"

	"github.com/spf13/pflag"

	"esokit/internal/cli/completion"
)

// shellName is the value of --completion. Its type lets a shell complete it.
type shellName string

func (s *shellName) Type() string   { return completion.Shells }
func (s *shellName) String() string { return string(*s) }

func (s *shellName) Set(name string) error {
	*s = shellName(name)
	return nil
}

// completionScript returns a shell's script for the flags, each of which it
// describes with its line in the help.
func completionScript(set *pflag.FlagSet, shell shellName) (string, error) {
	helpLine := regexp.MustCompile(`(?m)^  (?:-\w,|   ) --([\w-]+)(?: [A-Z]+)? +(.+)$`)
	for _, match := range helpLine.FindAllStringSubmatch(flagsHelp, -1) {
		if f := set.Lookup(match[1]); f != nil {
			f.Usage = match[2]
		}
	}
	set.Lookup("filename").Usage = "treat standard input as this `FILE`"
	program := completion.Program{Name: "esofmt", Main: completion.Command{Flags: set, Operands: completion.Files}}
	return program.Script(string(shell))
}
