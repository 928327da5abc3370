package playground

import (
	"context"
	"strings"

	"esokit/interp"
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

// options returns the options of a run. It leaves Files off, so that pythonf--k
// touches no file.
func (r programRequest) options(dialect interp.Dialect, out *console, maxSteps int64) interp.Options {
	return interp.Options{Dialect: dialect, Stdin: strings.NewReader(r.Input), Stdout: out, MaxSteps: maxSteps, MaxCells: maxCells}
}

type runReply struct {
	Output []byte   `json:"output,omitempty"`
	Error  *message `json:"error,omitempty"`
}

// run runs a program to its end. Plain text prints itself.
func run(ctx context.Context, r programRequest) runReply {
	var out console
	if r.Program.isText() {
		_, err := out.Write([]byte(r.Program.Text))
		return runReply{out.printed, r.Program.errorMessage(err)}
	}
	f, dialect, err := r.parse(maxTranslation)
	if err == nil {
		err = interp.Run(ctx, f, r.options(dialect, &out, maxRunSteps))
	}
	return runReply{out.printed, r.Program.errorMessage(err)}
}
