package esofmt

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"esokit/format"
	"esokit/grammar"
	"esokit/internal/cli/flagvalue"
	"esokit/internal/project/style"
)

func usage() string {
	return "esofmt formats programs in these languages:\n" + strings.Join(flagvalue.LanguageNames(), ", ") + ".\n" + flagsHelp
}

const flagsHelp = `
usage: esofmt [flags] [PATH...]
A folder is searched for programs. With no path, or for -, it reads standard input.

  -w, --write          rewrite the files, instead of printing them
  -l, --list           list the files whose formatting differs
  -d, --diff           print a unified diff; -l and -d exit 1 on a difference
  -s, --simplify       cancel +- and <>, and drop dead code
      --reflow         lay code out afresh, instead of keeping your lines and gaps
      --minify         leave only the commands
      --width N        fill lines up to N columns (default 80)
      --indent N       indent by N spaces (default 2)
      --lang L         a language above, if not by extension; also --from L
      --filename NAME  treat standard input as this file
      --apply-ignore   skip named files too, if ignore = true or in another language
      --max-size SIZE  refuse larger files (default 64MiB)
      --completion SH  print a completion script for bash, zsh or fish
      --version        print the version

  esofmt -w .                          format every program in this folder
  esofmt -d hello.b                    show what would change
  echo '+[ - ]' | esofmt --lang bf     format standard input
`

const stdinPath = "-"

// settings is what the command line says.
type settings struct {
	write, list, diff bool
	simplify, minify  bool
	reflow            bool
	style             *style.Flags
	lang              grammar.Language
	filename          string
	applyIgnore       bool
	maxSize           int64
	help, version     bool
	paths             []string
	shell             shellName
	flags             *pflag.FlagSet
}

func parseFlags(args []string) (*settings, error) {
	s := &settings{}
	set := pflag.NewFlagSet("esofmt", pflag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.BoolVarP(&s.write, "write", "w", false, "")
	set.BoolVarP(&s.list, "list", "l", false, "")
	set.BoolVarP(&s.diff, "diff", "d", false, "")
	set.BoolVarP(&s.simplify, "simplify", "s", false, "")
	set.BoolVar(&s.reflow, "reflow", false, "")
	set.BoolVar(&s.minify, "minify", false, "")
	s.style = style.Define(set)
	set.Var(flagvalue.Language(&s.lang), "lang", "")
	set.Var(flagvalue.Language(&s.lang), "from", "the same as --lang")
	set.StringVar(&s.filename, "filename", "", "")
	set.BoolVar(&s.applyIgnore, "apply-ignore", false, "")
	set.Var(flagvalue.Size(&s.maxSize), "max-size", "")
	set.BoolVarP(&s.help, "help", "h", false, "")
	set.BoolVar(&s.version, "version", false, "")
	set.Var(&s.shell, "completion", "")
	s.flags = set
	if err := flagvalue.ParseArgs(set, args); err != nil {
		return nil, err
	}
	s.paths = set.Args()
	if len(s.paths) == 0 {
		s.paths = []string{stdinPath}
	}
	if s.help || s.version {
		return s, nil
	}
	stdinAt := slices.Index(s.paths, stdinPath)
	readsStdin := stdinAt >= 0
	switch {
	case !readsStdin && s.filename != "":
		return nil, errors.New("--filename names standard input, which is not being read")
	case readsStdin && s.write:
		return nil, errors.New("-w cannot rewrite standard input; name a file or a folder")
	case readsStdin && slices.Contains(s.paths[stdinAt+1:], stdinPath):
		return nil, errors.New("standard input can be read only once")
	}
	return s, nil
}

// prints reports whether the formatted text itself is the output.
func (s *settings) prints() bool { return !s.write && !s.list && !s.diff }

// options returns the layout for a file, from the flags and its .editorconfig.
func (s *settings) options(c style.Config) format.Options {
	return s.style.Apply(format.Options{Simplify: s.simplify, Minify: s.minify, Reflow: s.reflow}, c)
}
