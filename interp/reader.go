package interp

import (
	"bytes"
	"context"
	"io"
	"strings"
)

// interruptible returns a reader that gives up when ctx ends.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	switch r.(type) {
	case nil, *bytes.Reader, *bytes.Buffer, *strings.Reader:
		return r // these never block
	}
	if ctx.Done() == nil {
		return r
	}
	return readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		// An abandoned read may still write to p. That is harmless: the run has
		// ended.
		var n int
		result := make(chan error, 1)
		go func() {
			var err error
			n, err = r.Read(p)
			result <- err
		}()
		select {
		case err := <-result:
			return n, err
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	})
}

type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
