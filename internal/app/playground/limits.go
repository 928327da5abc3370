package playground

import (
	"fmt"
	"time"

	"esokit/grammar"
	"esokit/internal/diag"
	"esokit/internal/limit"
)

// What one request may take. docs/playground.md lists these for users.
const (
	maxSource      = 256 << 10 // bytes of a program to translate or format
	maxTranslation = 2 << 20   // bytes of a translation, and so of a program to run
	maxInput       = 64 << 10
	maxOutput      = 256 << 10
	maxBody        = 8 << 20 // a source, a translation and an input, in JSON
	maxCells       = 1 << 20
	maxRunSteps    = 1_000_000_000
	maxTrialSteps  = 100_000_000 // of an evaluation, or of one run of a verification
	maxTraceSteps  = 10_000_000
	maxFrames      = 256
	maxTime        = 10 * time.Second
	maxWorkers     = 4 // requests at work at once; the others wait
)

const commandLineHint = "the command line allows more"

// tooLarge returns the error for something, such as "input", that is over its limit.
func tooLarge(what string, maxBytes int) error {
	return new(grammar.Source).DiagnoseAs(diag.PlaygroundLimit, -1,
		fmt.Sprintf("the %s is larger than the playground's limit of %s", what, limit.Bytes(int64(maxBytes))),
		commandLineHint)
}
