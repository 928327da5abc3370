package esotr

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

// What a shell offers for a flag's value or for an operand: one of these, or
// words joined by "|", or nothing.
const (
	files   = "FILE"
	folders = "DIR"
)

const shells = "bash|zsh|fish"

func completionCommand() command {
	return command{
		name:     "completion",
		synopsis: shells,
		summary:  "print a completion script for bash, zsh or fish",
		about:    "Print a script that completes esotr's commands, flags and languages.",
		examples: []string{
			"source <(esotr completion bash)    # in ~/.bashrc",
			"source <(esotr completion zsh)     # in ~/.zshrc, after compinit",
			"esotr completion fish > ~/.config/fish/completions/esotr.fish",
		},
		operands: shells,
		define: func(a *app, _ *pflag.FlagSet) action {
			return func(_ context.Context, operands []string) error {
				scripts := map[string]func([]completion) string{"bash": bashScript, "zsh": zshScript, "fish": fishScript}
				if len(operands) != 1 || scripts[operands[0]] == nil {
					return usageError("name one shell: bash, zsh or fish")
				}
				return a.print(scripts[operands[0]](completions()))
			}
		},
	}
}

// A completion is a command and its flags. All scripts are made from the real
// flag sets, so they cannot fall behind.
type completion struct {
	command
	flags []flagCompletion
}

type flagCompletion struct {
	long, short, about string
	takesValue         bool
	values             string
}

// spellings returns the flag as it can be typed.
func (f flagCompletion) spellings() []string {
	if f.short == "" {
		return []string{"--" + f.long}
	}
	return []string{"-" + f.short, "--" + f.long}
}

// completions describes the named commands and, last, a translation.
func completions() []completion {
	var all []completion
	for _, cmd := range append(commands(), translateCommand()) {
		c := completion{command: cmd}
		set, _ := new(app).flagSet(cmd)
		set.VisitAll(func(f *pflag.Flag) {
			placeholder, about := pflag.UnquoteUsage(f)
			fc := flagCompletion{long: f.Name, short: f.Shorthand, about: about, takesValue: f.NoOptDefVal == ""}
			switch {
			case strings.Contains(f.Value.Type(), "|"):
				fc.values = f.Value.Type()
			case placeholder == "L":
				fc.values = strings.Join(languageNames(), "|")
			case placeholder == files:
				fc.values = files
			}
			c.flags = append(c.flags, fc)
		})
		all = append(all, c)
	}
	return all
}

func words(values string) string { return strings.ReplaceAll(values, "|", " ") }

// quote quotes text for any of the three shells. It must hold no backslash.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// commandNames returns the names of all but the translation.
func commandNames() []string {
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

func bashScript(all []completion) string {
	var b strings.Builder
	b.WriteString(`# bash completion for esotr
_esotr() {
	local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} command= flags offer word
	((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
	# bash breaks --to=bf into three words.
	[[ $cur == = ]] && cur=
	[[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}
	case $command in
`)
	for _, c := range all {
		var spellings []string
		var cases strings.Builder
		for _, f := range c.flags {
			spellings = append(spellings, f.spellings()...)
			if f.takesValue {
				fmt.Fprintf(&cases, "\t\t%s) offer=%s ;;\n", strings.Join(f.spellings(), " | "), quote(words(f.values)))
			}
		}
		fmt.Fprintf(&b, "\t%s)\n\t\tflags=%s\n\t\tcase $prev in\n%s\t\t*) offer=%s ;;\n\t\tesac\n\t\t;;\n",
			cmp.Or(c.name, "*"), quote(strings.Join(spellings, " ")), &cases, quote(words(c.operands)))
	}
	fmt.Fprintf(&b, `	esac
	[[ $cur == -* ]] && offer=$flags
	COMPREPLY=()
	while IFS= read -r word; do COMPREPLY+=("$word"); done < <(
		((COMP_CWORD == 1)) && compgen -W %s -- "$cur"
		case $offer in
		%s) compgen -f -- "$cur" ;;
		%s) compgen -d -- "$cur" ;;
		*) compgen -W "$offer" -- "$cur" ;;
		esac
	)
}
complete -o filenames -F _esotr esotr
`, quote(strings.Join(commandNames(), " ")), files, folders)
	return b.String()
}

func zshScript(all []completion) string {
	offer := func(values string) string {
		switch values {
		case "":
			return " "
		case files:
			return "_files"
		case folders:
			return "_files -/"
		}
		return "(" + words(values) + ")"
	}
	var b strings.Builder
	b.WriteString("#compdef esotr\n\n_esotr() {\n\tlocal command\n\tlocal -a commands=(\n")
	for _, c := range commands() {
		fmt.Fprintf(&b, "\t\t%s\n", quote(c.name+":"+c.summary))
	}
	b.WriteString("\t)\n\t((CURRENT > 2)) && command=$words[2]\n\tcase $command in\n")
	for _, c := range all {
		if c.name == "" {
			b.WriteString("\t*)\n\t\t((CURRENT == 2)) && _describe command commands\n")
		} else {
			fmt.Fprintf(&b, "\t%s)\n\t\tshift words && ((CURRENT--))\n", c.name)
		}
		b.WriteString("\t\t_arguments -s")
		for _, f := range c.flags {
			for _, spelling := range f.spellings() {
				spec := "*" + spelling + "[" + f.about + "]"
				if f.takesValue {
					spec = "*" + spelling + "=[" + f.about + "]:value:" + offer(f.values)
				}
				b.WriteString(" \\\n\t\t\t" + quote(spec))
			}
		}
		if c.operands != "" {
			b.WriteString(" \\\n\t\t\t" + quote("*:argument:"+offer(c.operands)))
		}
		b.WriteString("\n\t\t;;\n")
	}
	b.WriteString(`	esac
}

# The file is either found on $fpath or sourced.
if [[ $funcstack[1] == _esotr ]]; then
	_esotr "$@"
else
	compdef _esotr esotr
fi
`)
	return b.String()
}

func fishScript(all []completion) string {
	offer := func(values string) string {
		switch values {
		case "":
			return "-f"
		case files:
			return "-F"
		case folders:
			return "-f -a '(__fish_complete_directories)'"
		}
		return "-f -a " + quote(words(values))
	}
	var b strings.Builder
	b.WriteString("# fish completion for esotr\n")
	for _, c := range commands() {
		fmt.Fprintf(&b, "complete -c esotr -n __fish_is_first_arg -a %s -d %s\n", c.name, quote(c.summary))
	}
	for _, c := range all {
		condition := "__fish_seen_subcommand_from " + c.name
		if c.name == "" {
			condition = "not " + condition + strings.Join(commandNames(), " ")
		}
		start := "complete -c esotr -n " + quote(condition)
		fmt.Fprintf(&b, "\n%s %s\n", start, offer(c.operands))
		for _, f := range c.flags {
			line := start + " -l " + f.long
			if f.short != "" {
				line += " -s " + f.short
			}
			if f.takesValue {
				line += " -r " + offer(f.values)
			}
			fmt.Fprintf(&b, "%s -d %s\n", line, quote(f.about))
		}
	}
	return b.String()
}
