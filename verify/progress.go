package verify

// A stage is what a search is doing, in the words that a user sees.
type stage string

const (
	testingSamples stage = "testing"
	proving        stage = "trying for a proof"
	searching      stage = "searching for a rare input"
	shrinking      stage = "shrinking the counterexample"
)

func (s *search) enter(next stage) {
	s.stage = next
	s.showProgress()
}

func (s *search) showProgress() {
	if s.opts.Progress == nil {
		return
	}
	status := string(s.stage)
	if len(s.tried) > 0 && s.stage != shrinking {
		status += ", " + count(len(s.tried), "input") + " so far"
	}
	s.opts.Progress(status)
}
