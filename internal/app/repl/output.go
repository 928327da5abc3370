package repl

import (
	"fmt"
	"io"
)

// An output knows whether its last line is finished, and keeps its first error.
type output struct {
	w       io.Writer
	midLine bool
	err     error
}

func (o *output) Write(text []byte) (n int, err error) {
	if o.err == nil && len(text) > 0 {
		n, o.err = o.w.Write(text)
		o.midLine = text[len(text)-1] != '\n'
	}
	return n, o.err
}

func (o *output) endLine() {
	if o.midLine {
		fmt.Fprintln(o)
	}
}
