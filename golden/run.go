package golden

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"

	"esokit/grammar"
	"esokit/internal/limit"
	"esokit/interp"
	"esokit/translate"
)

// maxOutput bounds the output that is kept.
const maxOutput = 1 << 20

var errOutputLimit = errors.New("stopped at the output limit of " + limit.Bytes(maxOutput))

// A program is one of a suite's programs, with its settings and its run.
type program struct {
	file    *grammar.File
	opts    translate.Options
	outcome outcome
}

// load reads a program and runs it.
func load(ctx context.Context, path string) (*program, error) {
	opts, err := readOptions(path)
	if err != nil {
		return nil, err
	}
	f, err := parse(path)
	if err != nil {
		return nil, err
	}
	opts.MaxSteps = cmp.Or(opts.MaxSteps, defaultSteps(f.Language()))
	return &program{f, opts, run(ctx, f, opts)}, nil
}

// parse reads the program at path, with its imports.
func parse(path string) (*grammar.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	src, err := grammar.Read(path, file, 0)
	if err != nil {
		return nil, err
	}
	lang, _ := grammar.ForFile(path)
	f, err := grammar.Parse(lang, src)
	if err != nil {
		return nil, err
	}
	return f, f.LoadImports(0)
}

// An outcome is what a run printed, and the error that ended it, if any.
type outcome struct {
	output []byte
	err    error
	// eofHint is the advice for a run that kept reading past the end of input.
	eofHint string
}

// stopped reports whether a limit ended the run.
func (o outcome) stopped() bool {
	return errors.Is(o.err, errOutputLimit) || errors.Is(o.err, interp.ErrStepLimit) || errors.Is(o.err, interp.ErrCellLimit)
}

// run runs a program on the input in opts, and keeps at most [maxOutput] bytes
// of what it prints.
func run(ctx context.Context, f *grammar.File, opts translate.Options) outcome {
	var out cappedBuffer
	m, err := interp.New(f, interp.Options{
		Dialect: opts.Dialect, Stdin: bytes.NewReader(opts.Input), Stdout: &out,
		MaxSteps: opts.MaxSteps, MaxCells: opts.MaxCells,
	})
	if err != nil {
		return outcome{err: err}
	}
	defer m.Close()
	err = m.Run(ctx)
	if err != nil && out.full {
		err = errOutputLimit
	}
	return outcome{out.data, err, m.EOFHint()}
}

// A cappedBuffer takes [maxOutput] bytes, and then fails.
type cappedBuffer struct {
	data []byte
	full bool
}

func (b *cappedBuffer) Write(p []byte) (int, error) {
	n := min(len(p), maxOutput-len(b.data))
	b.data = append(b.data, p[:n]...)
	if n < len(p) {
		b.full = true
		return n, errOutputLimit
	}
	return n, nil
}
