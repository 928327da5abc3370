package playground

import (
	"context"

	"esokit/internal/diag"
	"esokit/verify"
)

// A verifyRequest asks whether a translation does what its source does.
type verifyRequest struct {
	translateRequest
	Translation string `json:"translation"`
	Evaluated   bool   `json:"evaluated"`
}

type verifyReply struct {
	Verdict string   `json:"verdict,omitempty"`
	Report  string   `json:"report,omitempty"`
	Error   *message `json:"error,omitempty"`
}

// compare verifies a translation against its source.
func compare(ctx context.Context, r verifyRequest) verifyReply {
	if r.Program.isText() {
		return r.compareWithText(ctx)
	}
	report, err := r.report(ctx)
	if err != nil {
		return verifyReply{Error: r.Program.errorMessage(err)}
	}
	return verifyReply{Verdict: report.Verdict.String(), Report: report.String()}
}

// compareWithText verifies the program for a plain text. One run is enough,
// because that program reads nothing.
func (r verifyRequest) compareWithText(ctx context.Context) verifyReply {
	ran := run(ctx, programRequest{Program: program{Language: r.To, Text: r.Translation}})
	switch {
	case ran.Error != nil:
		return verifyReply{Error: ran.Error}
	case string(ran.Output) != r.Program.Text:
		return verifyReply{Verdict: verify.Different.String(), Report: "the program does not print the text"}
	}
	return verifyReply{Verdict: verify.Equivalent.String(), Report: "the program prints exactly the text"}
}

func (r verifyRequest) report(ctx context.Context) (*verify.Report, error) {
	source, dialect, err := r.parse(maxSource)
	if err != nil {
		return nil, err
	}
	translation, _, err := program{Language: r.To, Text: r.Translation}.parse(maxTranslation)
	if err != nil {
		return nil, err
	}
	// An evaluated translation makes a promise about one input only.
	only := r.Evaluated && r.Options.FixedInput
	opts := verify.Options{Only: only, Translated: true, Unicode: r.Options.Unicode, MaxSteps: maxTrialSteps, MaxCells: maxCells}
	if r.Input != "" || only {
		opts.Inputs = [][]byte{[]byte(r.Input)}
	}
	return verify.Programs(diag.WithHints(ctx, pageHints), verify.Program{File: source, Dialect: dialect}, verify.Program{File: translation}, opts)
}
