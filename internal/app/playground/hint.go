package playground

import "strings"

// forPage rewords advice that names flags, so that it names the page's controls.
// A whole phrase comes before the flag that it holds, because the first match wins.
var forPage = strings.NewReplacer(
	"raise the limit with --max-steps", commandLineHint,
	"or raise the limit with --max-cells", "or use the command line, which allows more",
	"raise the limit with --max-size", commandLineHint,
	"raise --max-steps if it does end", "use the command line if it does end",
	"--max-steps raises the budget", commandLineHint,
	"give the input with --input FILE", "type the input under Input and turn on "+option("For this input only"),
	"run with --stdio to see it", "Run shows it",
	"esofmt then", "Format then",
	"esotr run has", "Run has",
	"drop --strict", "turn off "+option("Refuse any condition"),
	"add --unicode", "turn on "+option("Build in UTF-8"),
	"--strict", option("Refuse any condition"),
	"--unicode", option("Build in UTF-8"),
	"--eval", option("Just print the result"),
	"--line-io", option("Line-based console"),
	" or --eof ", " or ",
	"--eof ", option("At the end of input")+" set to ",
).Replace

func option(label string) string { return `the option "` + label + `"` }
