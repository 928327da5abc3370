package search

// A Stage is what a search is doing.
type Stage uint8

// The stages, in their order.
const (
	Testing   Stage = iota // the caller's inputs and the samples
	Proving                // that there is no difference
	Searching              // for a rare input
	Shrinking              // the input of a difference
)

func (c *comparison) enter(next Stage) {
	c.stage = next
	c.showProgress()
}

func (c *comparison) showProgress() {
	if c.config.Progress != nil {
		c.config.Progress(c.stage, len(c.tried))
	}
}
