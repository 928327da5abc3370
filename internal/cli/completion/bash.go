package completion

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func (p Program) bash() string {
	var b strings.Builder
	fmt.Fprintf(&b, `# bash completion for %[1]s
_%[1]s() {
	local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} command= commands= flags offer word paths=
	if ((COMP_CWORD > 1)); then command=${COMP_WORDS[1]}; else commands=%[2]s; fi
	# bash breaks --flag=value into three words.
	[[ $cur == = ]] && cur=
	[[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}
	case $command in
`, p.Name, quote(p.commandNames()))
	for _, c := range slices.Concat(p.Commands, []Command{p.Main}) {
		var spellings []string
		var cases strings.Builder
		for _, f := range c.flags() {
			spellings = append(spellings, f.spellings()...)
			if f.takesValue {
				fmt.Fprintf(&cases, "\t\t%s) offer=%s ;;\n", strings.Join(f.spellings(), " | "), quote(words(f.offer)))
			}
		}
		fmt.Fprintf(&b, "\t%s)\n\t\tflags=%s\n\t\tcase $prev in\n%s\t\t*) offer=%s ;;\n\t\tesac\n\t\t;;\n",
			cmp.Or(c.Name, "*"), quote(strings.Join(spellings, " ")), &cases, quote(words(c.Operands)))
	}
	fmt.Fprintf(&b, `	esac
	[[ $cur == -* ]] && offer=$flags
	case $offer in
	%[2]s) paths=-f offer= ;;
	%[3]s) paths=-d offer= ;;
	esac
	COMPREPLY=($(compgen -W "$commands $offer" -- "$cur"))
	local count=${#COMPREPLY[@]}
	[[ $paths ]] && while IFS= read -r word; do
		[[ " $commands " == *" $word "* ]] || COMPREPLY+=("$word")
	done < <(compgen $paths -- "$cur")
	# A word that is no path must not get a slash from a folder of the same name.
	((${#COMPREPLY[@]} > count)) || compopt +o filenames 2>/dev/null
	return 0
}
complete -o filenames -F _%[1]s %[1]s
`, p.Name, Files, Folders)
	return b.String()
}
