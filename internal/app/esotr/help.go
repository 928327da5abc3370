package esotr

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

func (c command) fullName() string { return strings.TrimSpace("esotr " + c.name) }

func (c command) usage() string { return strings.TrimSpace(c.fullName() + " " + c.synopsis) }

// help returns what the command prints for --help, given its flags.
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
	fmt.Fprintf(&b, "usage: %s\n       esotr COMMAND [--help] ... | -h | --help | --version\n%s\nCommands:\n", cmd.usage(), cmd.about)
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-12s%s\n", c.name, c.summary)
	}
	return b.String() + cmd.exampleLines()
}
