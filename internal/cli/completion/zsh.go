package completion

import (
	"fmt"
	"strings"
)

func (p Program) zsh() string {
	var b strings.Builder
	fmt.Fprintf(&b, "#compdef %[1]s\n\n_%[1]s() {\n\tlocal command\n\tlocal -a commands=(\n", p.Name)
	for _, c := range p.Commands {
		fmt.Fprintf(&b, "\t\t%s\n", quote(c.Name+":"+c.Summary))
	}
	b.WriteString("\t)\n\t((CURRENT > 2)) && command=$words[2]\n\tcase $command in\n")
	for _, c := range p.Commands {
		fmt.Fprintf(&b, "\t%s)\n\t\tshift words && ((CURRENT--))\n\t\t%s\n\t\t;;\n", c.Name, c.zshArguments())
	}
	fmt.Fprintf(&b, `	*)
		((CURRENT == 2 && $#commands)) && _describe command commands
		%[2]s
		;;
	esac
}

# The file is either found on $fpath or sourced.
if [[ $funcstack[1] == _%[1]s ]]; then
	_%[1]s "$@"
else
	compdef _%[1]s %[1]s
fi
`, p.Name, p.Main.zshArguments())
	return b.String()
}

// zshArguments returns the call that completes a command's flags and operands.
func (c Command) zshArguments() string {
	escape := strings.NewReplacer(`\`, `\\`, `[`, `\[`, `]`, `\]`)
	call := []string{"_arguments -s"}
	for _, f := range c.flags() {
		spec := "[" + escape.Replace(f.about) + "]"
		if f.takesValue {
			spec = "=" + spec + ":value:" + zshOffer(f.offer)
		}
		for _, spelling := range f.spellings() {
			call = append(call, quote("*"+spelling+spec))
		}
	}
	if c.Operands != "" {
		call = append(call, quote("*:argument:"+zshOffer(c.Operands)))
	}
	return strings.Join(call, " \\\n\t\t\t")
}

func zshOffer(offer string) string {
	switch offer {
	case "":
		return " "
	case Files:
		return "_files"
	case Folders:
		return "_files -/"
	}
	return "(" + words(offer) + ")"
}
