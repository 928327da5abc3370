package playground

import (
	"context"
	"strings"

	"esokit/interp"
	"esokit/verify"
)

// A console keeps what a program prints, and stops it at the limit.
type console struct{ printed []byte }

func (c *console) Write(p []byte) (int, error) {
	n := min(len(p), maxOutput-len(c.printed))
	c.printed = append(c.printed, p[:n]...)
	if n < len(p) {
		return n, tooLarge("output", maxOutput)
	}
	return n, nil
}

// options leaves Files off, so that pythonf--k touches none.
func (j job) options(dialect interp.Dialect, out *console, maxSteps int64) interp.Options {
	return interp.Options{Dialect: dialect, Stdin: strings.NewReader(j.Input), Stdout: out, MaxSteps: maxSteps, MaxCells: maxCells}
}

type runReply struct {
	Output []byte   `json:"output,omitempty"`
	Error  *message `json:"error,omitempty"`
}

func run(ctx context.Context, j job) runReply {
	var out console
	if j.Program.isText() {
		_, err := out.Write([]byte(j.Program.Text))
		return runReply{out.printed, failure(j.Program.Text, err)}
	}
	f, dialect, err := j.parse(maxTranslation)
	if err == nil {
		err = interp.Run(ctx, f, j.options(dialect, &out, maxRunSteps))
	}
	return runReply{out.printed, failure(j.Program.Text, err)}
}

// A comparison holds a conversion and what came of it.
type comparison struct {
	conversion
	Translation string `json:"translation"`
	Evaluated   bool   `json:"evaluated"`
}

type verifyReply struct {
	Verdict string   `json:"verdict,omitempty"`
	Report  string   `json:"report,omitempty"`
	Error   *message `json:"error,omitempty"`
}

func compare(ctx context.Context, c comparison) verifyReply {
	if c.Program.isText() {
		return c.compareWithText(ctx)
	}
	report, err := c.report(ctx)
	if err != nil {
		return verifyReply{Error: failure(c.Program.Text, err)}
	}
	text := report.String()
	// A counterexample quotes the programs' output, which must stay as it is.
	if report.Verdict != verify.Different {
		text = forPage(text)
	}
	return verifyReply{Verdict: report.Verdict.String(), Report: text}
}

// compareWithText needs one run, because the program for a text reads nothing.
func (c comparison) compareWithText(ctx context.Context) verifyReply {
	switch ran := run(ctx, job{Program: program{Language: c.To, Text: c.Translation}}); {
	case ran.Error != nil:
		return verifyReply{Error: ran.Error}
	case string(ran.Output) != c.Program.Text:
		return verifyReply{Verdict: verify.Different.String(), Report: "the program does not print the text"}
	}
	return verifyReply{Verdict: verify.Equivalent.String(), Report: "the program prints exactly the text"}
}

func (c comparison) report(ctx context.Context) (*verify.Report, error) {
	source, dialect, err := c.parse(maxSource)
	if err != nil {
		return nil, err
	}
	translation, _, err := program{Language: c.To, Text: c.Translation}.parse(maxTranslation)
	if err != nil {
		return nil, err
	}
	// An evaluated translation makes a promise about one input only.
	only := c.Evaluated && c.Options.FixedInput
	opts := verify.Options{Only: only, Translated: true, Unicode: c.Options.Unicode, MaxSteps: maxTrialSteps, MaxCells: maxCells}
	if c.Input != "" || only {
		opts.Inputs = [][]byte{[]byte(c.Input)}
	}
	return verify.Programs(ctx, verify.Program{File: source, Dialect: dialect}, verify.Program{File: translation}, opts)
}
