package report

import (
	"fmt"
	"sync"
	"time"

	"esokit/internal/text/printable"
)

const eraseLine = "\r\x1b[K"

// Progress shows what the command is doing, and for how long, once that has
// taken a second. It shows nothing unless on a terminal. The function that it
// returns erases the line, and may be called more than once.
func (r *Reporter) Progress(what string) (stop func()) {
	return r.ChangingProgress(func() string { return what })
}

// ChangingProgress is like [Reporter.Progress], but asks what to show each time
// that it draws the line. It does so on another goroutine.
func (r *Reporter) ChangingProgress(what func() string) (stop func()) {
	if !r.terminal {
		return func() {}
	}
	start := time.Now()
	ticker := time.NewTicker(time.Second)
	done := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				r.draw(what(), time.Since(start))
			}
		}
	})
	return sync.OnceFunc(func() {
		ticker.Stop()
		close(done)
		drawing.Wait()
		r.print("")
	})
}

func (r *Reporter) draw(what string, elapsed time.Duration) {
	r.mu.Lock()
	defer r.mu.Unlock()
	// The text is cut short, because a line that wraps could not be erased.
	fmt.Fprintf(r.out, "%s%s: %.56s... %v", eraseLine, r.command, printable.Line(what), elapsed.Round(time.Second))
	r.progress = true
}
