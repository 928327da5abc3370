// Package completion writes completion scripts for bash, zsh and fish. The
// scripts are made from a program's real flag sets, so they cannot fall behind.
//
// It may use flagvalue.
package completion

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"esokit/internal/cli/flagvalue"
)

// An offer says what a shell completes for an operand or a flag's value. It is
// Files, Folders, a list of words joined by "|", or "" for nothing.
const (
	Files   = "FILE"
	Folders = "DIR"
)

// Shells names the shells that [Program.Script] knows.
const Shells = "bash|zsh|fish"

// A Program is a command line to complete.
type Program struct {
	Name string
	// Main applies unless the first argument names one of the Commands.
	Main     Command
	Commands []Command
}

// A Command is a set of flags and a kind of operand.
//
// A flag's value is completed if its type is a language or words joined by "|",
// or if its usage has the placeholder `FILE`, `PATH` or `DIR`.
type Command struct {
	Name, Summary string
	Flags         *pflag.FlagSet
	Operands      string // an offer, such as Files
}

// Script returns the script for a shell.
func (p Program) Script(shell string) (string, error) {
	switch shell {
	case "bash":
		return p.bash(), nil
	case "zsh":
		return p.zsh(), nil
	case "fish":
		return p.fish(), nil
	}
	return "", fmt.Errorf("no completion for %q; name one shell: bash, zsh or fish", shell)
}

func (p Program) commandNames() string {
	var names []string
	for _, c := range p.Commands {
		names = append(names, c.Name)
	}
	return strings.Join(names, " ")
}

// A flag is what a shell needs to know about one flag.
type flag struct {
	long, short, about string
	takesValue         bool
	offer              string // for its value
}

// spellings returns the flag as it can be typed.
func (f flag) spellings() []string {
	if f.short == "" {
		return []string{"--" + f.long}
	}
	return []string{"-" + f.short, "--" + f.long}
}

func (c Command) flags() (all []flag) {
	c.Flags.VisitAll(func(f *pflag.Flag) {
		placeholder, about := pflag.UnquoteUsage(f)
		all = append(all, flag{
			long:       f.Name,
			short:      f.Shorthand,
			about:      about,
			takesValue: f.NoOptDefVal == "",
			offer:      offerFor(f.Value.Type(), placeholder),
		})
	})
	return all
}

// offerFor returns what to offer for a flag's value.
func offerFor(kind, placeholder string) string {
	switch {
	case strings.Contains(kind, "|"):
		return kind
	case kind == "language", placeholder == "L":
		return strings.Join(flagvalue.LanguageNames(), "|")
	case placeholder == Files, placeholder == "PATH":
		return Files
	case placeholder == Folders:
		return Folders
	}
	return ""
}

// words returns the words of an offer, separated by spaces.
func words(offer string) string { return strings.ReplaceAll(offer, "|", " ") }

// quote quotes text for any of the three shells. A backslash goes outside the
// quotes, because fish would read it as an escape inside them.
func quote(text string) string {
	return "'" + strings.NewReplacer(`'`, `'\''`, `\`, `'\\'`).Replace(text) + "'"
}
