package search

import "esokit/grammar"

// Budgets of one run on an interpreter, in steps. A translation may take ten
// thousand times the steps of its source, so a program gets the full budget as soon
// as the other one has finished.
const (
	quickSteps = 1_000_000
	fullSteps  = 4_000_000_000
	// engineSteps is the full budget when both programs run on the Brainfuck
	// engine, whose steps are cheaper.
	engineSteps = 20_000_000_000
	// crossCheckSteps bounds a run that is made only in case it shows a difference.
	// That is so if the two hubs are the same, or if the first program did not finish.
	crossCheckSteps = 500_000_000
)

// Limits on the output of one run, in bytes.
const (
	quickOutput = 64 << 10
	fullOutput  = 16 << 20
)

// fullBudget returns the most steps that any one run may take.
func (c *comparison) fullBudget() int64 {
	switch {
	case c.config.MaxSteps > 0:
		return c.config.MaxSteps
	case c.config.SameHub:
		return crossCheckSteps
	case onEngine(c.config.A) && onEngine(c.config.B):
		return engineSteps
	}
	return fullSteps
}

func onEngine(p Subject) bool {
	return p.File.Language().Info().Base == grammar.BF
}

// Each part of [comparison.explore] has a usual budget, which two things can lower.
const (
	// sameHubDiscount divides it for programs with the same hub, since those differ
	// only if the translator has a fault.
	sameHubDiscount = 10
	// runsPerPart ties it to [Config.MaxSteps]: a part may cost as much as this
	// many runs with the full budget.
	runsPerPart = 10
)

// partBudget returns the steps that one part of exploring, such as a proof, may take.
func (c *comparison) partBudget(usual int64) int64 {
	return min(c.discounted(usual), runsPerPart*c.probeBudget(usual))
}

// probeBudget returns the steps that one run on a probe machine may take.
func (c *comparison) probeBudget(usual int64) int64 {
	return min(c.discounted(usual), c.fullBudget())
}

func (c *comparison) discounted(steps int64) int64 {
	if c.config.SameHub {
		return steps / sameHubDiscount
	}
	return steps
}
