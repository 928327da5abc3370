package completion

import (
	"fmt"
	"strings"
)

func (p Program) fish() string {
	var b strings.Builder
	fmt.Fprintf(&b, "# fish completion for %s\n", p.Name)
	start := "complete -c " + p.Name
	for _, c := range p.Commands {
		fmt.Fprintf(&b, "\n%s -n __fish_is_first_arg -a %s -d %s\n", start, c.Name, quote(c.Summary))
		b.WriteString(c.fishLines(start + " -n " + quote("__fish_seen_subcommand_from "+c.Name)))
	}
	if len(p.Commands) > 0 {
		start += " -n " + quote("not __fish_seen_subcommand_from "+p.commandNames())
	}
	return b.String() + "\n" + p.Main.fishLines(start)
}

// fishLines returns a line for the operands and one for each flag, all of which
// begin with start.
func (c Command) fishLines(start string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s %s\n", start, fishOffer(c.Operands))
	for _, f := range c.flags() {
		line := start + " -l " + f.long
		if f.short != "" {
			line += " -s " + f.short
		}
		if f.takesValue {
			line += " -r " + fishOffer(f.offer)
		}
		fmt.Fprintf(&b, "%s -d %s\n", line, quote(f.about))
	}
	return b.String()
}

func fishOffer(offer string) string {
	switch offer {
	case "":
		return "-f"
	case Files:
		return "-F"
	case Folders:
		return "-f -a '(__fish_complete_directories)'"
	}
	return "-f -a " + quote(words(offer))
}
