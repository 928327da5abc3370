package esotr

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"esokit/grammar"
	"esokit/translate"
)

func languagesCommand() command {
	return command{
		name:     "languages",
		summary:  "list the languages, and what translates to what",
		about:    "List the languages with their other names and extensions, and what to expect\nof a translation in each direction.",
		examples: []string{"esotr languages"},
		define: func(a *app, _ *pflag.FlagSet) action {
			return func(_ context.Context, operands []string) error {
				if err := noOperands(operands); err != nil {
					return err
				}
				return a.print(languageTables())
			}
		},
	}
}

const legend = `exact      prints the same bytes for every input
note       the same, under a condition that a note names where it may matter
partial    keeps its loops where they fit the target, and else is evaluated
evaluated  is run now, so it must end, and needs --input if it reads
`

// languageTables returns the table of names and the table of directions.
func languageTables() string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "language\talso\textensions")
	var bases []grammar.Language
	var respellings []string
	for _, l := range grammar.Languages() {
		fmt.Fprintf(w, "%v\t%s\t%s\n", l, strings.Join(l.Names()[1:], " "), strings.Join(l.Extensions(), " "))
		if l.Info().Base == l {
			bases = append(bases, l)
		} else {
			respellings = append(respellings, l.String())
		}
	}
	fmt.Fprintf(w, "\nBelow, %v also stands for %s.\n", grammar.BF, strings.Join(respellings, ", "))
	fmt.Fprint(w, "\nfrom \\ to")
	for _, to := range bases {
		fmt.Fprint(w, "\t", to)
	}
	for _, from := range bases {
		fmt.Fprint(w, "\n", from)
		for _, to := range bases {
			fmt.Fprint(w, "\t", translate.Support(from, to))
		}
	}
	fmt.Fprintln(w)
	w.Flush()
	return regexp.MustCompile(`(?m) +$`).ReplaceAllString(b.String(), "") + "\n" + legend
}
