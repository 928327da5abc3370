package repl

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"esokit/internal/limit"
)

var errTooLong = fmt.Errorf("the entry is past the source size limit of %s", limit.Bytes(limit.Source))

// An input is shared by the entries and the programs that read. It hands out
// no more than a line at a time, so that neither takes a line meant for the other.
type input struct {
	source io.Reader
	ctx    context.Context // cancels the current read
	unread []byte
	// pending delivers the result of a read of source that is under way. After an
	// interrupt the next caller gets that result, so nothing typed is lost.
	pending chan readResult
}

type readResult struct {
	data []byte
	err  error
}

// fill waits until there is something unread, or the context ends.
func (in *input) fill() error {
	for len(in.unread) == 0 {
		if in.pending == nil {
			in.pending = make(chan readResult, 1)
			go func(result chan<- readResult) {
				data := make([]byte, 4096)
				n, err := in.source.Read(data)
				result <- readResult{data[:n], err}
			}(in.pending)
		}
		select {
		case <-in.ctx.Done():
			return in.ctx.Err()
		case c := <-in.pending:
			in.unread = c.data
			in.pending = nil
			if len(c.data) == 0 && c.err != nil {
				return c.err
			}
		}
	}
	return nil
}

// Read implements [io.Reader].
func (in *input) Read(p []byte) (int, error) {
	if err := in.fill(); err != nil {
		return 0, err
	}
	line := in.unread
	if end := bytes.IndexByte(line, '\n'); end >= 0 {
		line = line[:end+1]
	}
	n := copy(p, line)
	in.unread = in.unread[n:]
	return n, nil
}

// readLine returns a line without its end.
func (in *input) readLine() (string, error) {
	var line []byte
	part := make([]byte, 1024)
	for !bytes.HasSuffix(line, []byte{'\n'}) {
		n, err := in.Read(part)
		if errors.Is(err, io.EOF) && len(line) > 0 {
			break
		}
		if err != nil {
			return "", err
		}
		line = append(line, part[:n]...)
		if len(line) > limit.Source {
			return "", errTooLong
		}
	}
	return strings.TrimSuffix(strings.TrimSuffix(string(line), "\n"), "\r"), nil
}
