package search

import "context"

const (
	// sampleSteps is shared by the samples that are not essential.
	sampleSteps = 200_000_000
	// minInputs is the number of compared inputs below which the budget is raised.
	minInputs = 3
)

// sample tries the samples with the quick budget. If too few of them finish, it
// tries again with a larger one, and as a last resort one input with the full budget.
func (c *comparison) sample(ctx context.Context) error {
	samples := c.Domain.samples()
	if err := c.trySamples(ctx, samples, min(quickSteps, c.fullBudget())); err != nil {
		return err
	}
	if c.needsMoreSteps(max(minInputs, c.Skipped.TooLong)) && quickSteps < c.fullBudget() {
		slow := c.Skipped.TooLong
		agreedBefore := len(c.Agreed)
		c.Skipped.TooLong = 0
		if err := c.trySamples(ctx, samples, min(100*quickSteps, c.fullBudget())); err != nil {
			return err
		}
		// There is time to try only some of the slow inputs again. If most of
		// those are still too long, the others count as too long as well.
		if gained := len(c.Agreed) - agreedBefore; c.Skipped.TooLong > gained {
			c.Skipped.TooLong = max(c.Skipped.TooLong, slow-gained)
		}
	}
	if c.needsMoreSteps(1) {
		if err := c.tryFully(ctx, c.longest.Input); err != nil {
			return err
		}
		c.Skipped.TooLong--
	}
	return nil
}

// needsMoreSteps reports whether only a lack of steps keeps the search from
// comparing as many inputs as wanted.
func (c *comparison) needsMoreSteps(wanted int) bool {
	return c.Difference == nil && c.Unresolved == nil && len(c.Agreed) < wanted && c.longest != nil
}

// trySamples gives each run so many steps, until the samples' shared budget is spent.
func (c *comparison) trySamples(ctx context.Context, samples []sample, steps int64) error {
	spentBefore := c.spent
	for _, sample := range samples {
		shared := int64(sampleSteps)
		if sample.essential {
			shared = max(shared, c.fullBudget()/2)
		}
		if c.isSettled() || c.spent-spentBefore > shared {
			break
		}
		if c.tried[sample.text] {
			continue
		}
		wasUnresolved := c.Unresolved != nil
		lim := limits{steps: steps, extendedSteps: c.fullBudget(), output: quickOutput}
		if sample.costly || wasUnresolved {
			lim.extendedSteps = min(10*steps, lim.extendedSteps)
		}
		t, err := c.try(ctx, []byte(sample.text), lim)
		if err != nil {
			return err
		}
		c.recordGenerated(t, sample.costly)
		if !wasUnresolved && c.Unresolved != nil {
			spentBefore = c.spent // one program that hangs must not end the search for a difference
		}
	}
	return nil
}
