package playground

import (
	"cmp"
	"context"
	"encoding/json"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"esokit/internal/testkit"
)

var flagPattern = regexp.MustCompile(`(^|\s)--[a-z]{2}`)

// An adviceCase is a request that makes a stage give some advice.
type adviceCase struct {
	// commandLine is a part of the stage's own words, if they name a flag.
	commandLine string
	ask         func(context.Context, verifyRequest) []string
	// from, to, text and input are those of the request, and more is JSON with its other fields.
	from, to, text, input, more string
	// want is the end of one of the page's messages, hints or lines of a report.
	want string
	slow bool
}

func wordsOf(err *message, others ...message) (words []string) {
	if err != nil {
		others = append(others, *err)
	}
	for _, m := range others {
		words = append(words, m.Text, m.Hint)
	}
	return words
}

func checking(ctx context.Context, r verifyRequest) []string {
	reply := check(ctx, r.programRequest)
	return wordsOf(reply.Error, reply.Warnings...)
}

func running(ctx context.Context, r verifyRequest) []string {
	return wordsOf(run(ctx, r.programRequest).Error)
}

func tracing(ctx context.Context, r verifyRequest) []string {
	return wordsOf(trace(ctx, traceRequest{programRequest: r.programRequest, From: 2 * maxTraceSteps}).Error)
}

func translating(ctx context.Context, r verifyRequest) []string {
	reply := convert(ctx, r.translateRequest)
	return wordsOf(reply.Error, reply.Notes...)
}

// translatingBack translates a program into Brainfuck, and that into the target.
func translatingBack(ctx context.Context, r verifyRequest) []string {
	there := convert(ctx, translateRequest{programRequest: r.programRequest, To: "bf"})
	r.programRequest = requestOf("bf", there.Text, "")
	return translating(ctx, r)
}

func verifying(ctx context.Context, r verifyRequest) []string {
	reply := compare(ctx, r)
	return append(wordsOf(reply.Error), strings.Split(reply.Report, "\n")...)
}

const (
	strictJSON = `{"options": {"strict": true}}`
	evalJSON   = `{"options": {"eval": true}}`
)

// irregularText returns digits that no report can shorten to a repetition.
func irregularText(length int) (digits string) {
	for n := 0; len(digits) < length; n++ {
		digits += strconv.Itoa(n)
	}
	return digits
}

var adviceCases = []adviceCase{
	{
		ask: checking, from: "dhstix", text: "|||\n| |||\n",
		want: "put the spaces back; Format then writes each group in brackets, where no editor trims it",
	}, {
		commandLine: "if it does, raise the limit with --max-steps", ask: tracing, from: "bf", text: "+[]", slow: true,
		want: "the program may never end; if it does, the command line allows more",
	}, {
		commandLine: "--max-cells", ask: running, from: "bf", text: "+[>+]",
		want: "look for a loop that runs away, or use the command line, which allows more",
	}, {
		commandLine: "with --line-io, each", ask: running, from: "aspl", text: "s", input: "\n", more: `{"program": {"dialect": {"lineIO": true}}}`,
		want: `with the option "Line-based console", each character is read from a line of its own`,
	}, {
		commandLine: "--eof minus1 or --eof keep", ask: running, from: "bf", text: ",+[>,+]",
		want: `it may need the option "At the end of input" set to minus1 or keep`,
	}, {
		commandLine: "--eof zero or --eof minus1", ask: running, from: "bf", text: "+[>+,]", more: `{"program": {"dialect": {"eof": "keep"}}}`,
		want: `it may need the option "At the end of input" set to zero or minus1`,
	}, {
		commandLine: "--eof zero or --eof keep", ask: translating, from: "bf", to: "pf", text: "+[>,]",
		more: `{"program": {"dialect": {"eof": "minus1"}}, "options": {"fixed-input": true}}`,
		want: `it may need the option "At the end of input" set to zero or keep`,
	}, {
		commandLine: "raise the limit with --max-steps", ask: translating, from: "pf", to: "bf", text: "~(>):999999999",
		want: "the command line allows more",
	}, {
		commandLine: "--input FILE", ask: translating, from: "bf", to: "pf", text: ",[.,]",
		want: `type the input under Input and turn on the option "For this input only", or translate it to bf, pipeslash, pipe or aspl`,
	}, {
		commandLine: "without --eval", ask: translating, from: "bf", to: "pipe", text: ",.", more: evalJSON,
		want: `"For this input only", or translate it to bf, pipeslash, pipe or aspl without the option "Just print the result"`,
	}, {
		commandLine: "raise --max-steps if", ask: translating, from: "bf", to: "pf", text: "+[]",
		want: "use the command line if it does end, or translate it to bf, pipeslash, pipe or aspl",
	}, {
		ask: translating, from: "bf", to: "pipe", text: "+[]", more: evalJSON,
		want: `use the command line if it does end, or translate it to bf, pipeslash, pipe or aspl without the option "Just print the result"`,
	}, {
		ask: translating, from: "bf", to: "pipe", text: "+[.]", more: evalJSON,
		want: `translate it to bf, pipeslash, pipe or aspl without the option "Just print the result"`,
	}, {
		commandLine: "add --unicode", ask: translating, from: "bf", to: "pipe", text: ",[.,]",
		want: `turn on the option "Build in UTF-8" for other text`,
	}, {
		commandLine: "--strict translates", ask: translatingBack, from: "dhstix", to: "dhstix", text: testkit.Dhstix("ic"),
		want: `the option "Refuse any condition" translates the commands as they stand, into any language that can branch`,
	}, {
		ask: translating, from: "bf", to: "aspl", text: "+[>+]",
		want: "Run has no such end on the right",
	}, {
		ask: translating, from: "bf", to: "pf", text: "+[-]-.", more: strictJSON,
		want: `turn off the option "Refuse any condition" to accept that`,
	}, {
		commandLine: "add --unicode", ask: translating, from: "bf", to: "pipe", text: ",[.,]", more: strictJSON,
		want: `turn on the option "Build in UTF-8" for other text, or turn off the option "Refuse any condition" to accept that`,
	}, {
		// This note and the next have no row in pageHints, and keep their own hints.
		ask: translating, from: "bf", to: "aspl", text: "-.", more: strictJSON,
		want: `translate it to bf or pipeslash, or turn off the option "Refuse any condition" to accept that`,
	}, {
		ask: translating, from: "bf", to: "pipe", text: "+.-.", more: strictJSON,
		want: `translate it to another language, or turn off the option "Refuse any condition" to accept that`,
	}, {
		commandLine: "cannot print it all; run with --stdio", ask: translating, from: plainText, to: "pf", text: "a",
		want: `the text is written to the file "output", because "_" cannot print it all; Run shows it`,
	}, {
		commandLine: "cannot print it; run with --stdio", ask: translating, from: plainText, to: "pf", text: strings.Repeat("line\n", 7000) + "a", more: strictJSON,
		want: `the end of the text is written to the file "output", because "_" cannot print it; Run shows it`,
	}, {
		commandLine: "only with --line-io", ask: translating, from: "bf", to: "aspl", text: ",.",
		want: `esotr run does that only with the option "Line-based console"`,
	}, {
		ask: translating, from: plainText, to: "dhstix", text: "a",
		want: `esotr run does that only with the option "Line-based console"`,
	}, {
		commandLine: "--minify leaves", ask: translating, from: "bf", to: "aspl", text: "é\n,[.,]",
		want: `the option "Commands only" leaves the comments out`,
	}, {
		commandLine: "--max-steps raises", ask: verifying, from: "bf", to: "bf", text: "+.", more: `{"translation": "+[]"}`,
		want: "steps (the command line allows more)",
	}, {
		commandLine: "--unicode compares", ask: verifying, from: "bf", to: "aspl", text: ",-.", more: `{"translation": "s[j,11][o,Ā]-c"}`,
		want: `prints more than ASCII (the option "Build in UTF-8" compares that too)`,
	}, {
		commandLine: "verify --json", ask: verifying, from: "bf", to: "bf", text: strings.Repeat(",", 500) + ".", input: irregularText(500),
		more: `{"translation": ">.", "evaluated": true, "options": {"fixed-input": true}}`,
		want: "the command line gives the whole input",
	},
}

// unreachableAdvice is what the stages never say to the playground.
var unreachableAdvice = []string{
	"--max-size",                       // it has a smaller limit of its own, and loads no imports
	"read standard input with --stdio", // its runs open no files
	"--unicode tries UTF-8",            // it tells verify that the second program is a translation
}

func TestAdviceNamesControlsAndNoFlags(t *testing.T) {
	html, _ := page.ReadFile("page/index.html")
	optionPattern := regexp.MustCompile(`the option "(.*?)"`)
	for _, c := range adviceCases {
		t.Run(c.want, func(t *testing.T) {
			if c.slow {
				testkit.SkipUnlessFull(t, "it runs to a limit")
			}
			var r verifyRequest
			r.programRequest = requestOf(c.from, c.text, c.input)
			r.To = c.to
			if err := json.Unmarshal([]byte(cmp.Or(c.more, "{}")), &r); err != nil {
				t.Fatal(err)
			}
			words := c.ask(t.Context(), r)
			found := slices.ContainsFunc(words, func(s string) bool { return strings.HasSuffix(s, c.want) })
			if !found || slices.ContainsFunc(words, flagPattern.MatchString) {
				t.Errorf("got %.200q, want the advice and no flag", words)
			}
			for _, match := range optionPattern.FindAllStringSubmatch(c.want, -1) {
				if !strings.Contains(string(html), ">"+match[1]+"<") {
					t.Errorf("the page has no option %q", match[1])
				}
			}
		})
	}
}

// New advice that names a flag fails this test until the test above tries it.
func TestEveryFlagInTheStagesHasACase(t *testing.T) {
	known := slices.Clone(unreachableAdvice)
	for _, c := range adviceCases {
		if c.commandLine != "" {
			known = append(known, c.commandLine)
		}
	}
	for _, stage := range []string{"grammar", "format", "interp", "translate", "verify"} {
		for _, literal := range stringLiterals(t, filepath.Join("../../..", stage)) {
			hasCase := slices.ContainsFunc(known, func(part string) bool { return strings.Contains(literal, part) })
			if flagPattern.MatchString(literal) && !hasCase {
				t.Errorf("%s says %q; give the page its own words in hint.go, and add a case", stage, literal)
			}
		}
	}
}

// stringLiterals returns those of all Go files in and below a folder, except tests.
func stringLiterals(t *testing.T, dir string) (literals []string) {
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
			if kind == token.STRING {
				value, _ := strconv.Unquote(literal)
				literals = append(literals, value)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return literals
}

func TestQuotedFlagsStay(t *testing.T) {
	const want = `"--eval" is not a whole number`
	if got := check(t.Context(), requestOf("pf", "^--eval", "")).Error; got == nil || !strings.Contains(got.Text, want) {
		t.Errorf("got %+v, want %s", got, want)
	}
}
