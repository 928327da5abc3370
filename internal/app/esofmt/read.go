package esofmt

import (
	"bytes"
	"cmp"
	"io"
	"io/fs"
	"os"

	"esokit/grammar"
	"esokit/internal/cli/heap"
	"esokit/internal/limit"
	"esokit/internal/project/foreign"
)

// read decodes an input. It also returns the bytes that it read, if they may
// have to be compared with the formatted text, or copied to the output.
func (c *command) read(in input) (*grammar.Source, []byte, error) {
	from := c.stdin
	if !in.stdin {
		f, err := os.Open(in.name)
		if err != nil {
			return nil, nil, err
		}
		defer f.Close()
		from = f
	}
	heap.Expect(from)
	mayCopy := in.Ignore || in.stdin && in.skipForeign
	if c.prints() && !mayCopy {
		src, err := grammar.Read(in.name, from, c.maxSize)
		return src, nil, err
	}
	var old bytes.Buffer
	src, err := grammar.Read(in.name, sized{io.TeeReader(from, &old), in.info}, c.maxSize)
	return src, old.Bytes(), err
}

// sized adds a Stat method to a reader, so that [grammar.Read] can refuse a large
// file without reading it.
type sized struct {
	io.Reader
	info fs.FileInfo
}

func (s sized) Stat() (fs.FileInfo, error) {
	if s.info == nil {
		return nil, fs.ErrInvalid
	}
	return s.info, nil
}

// foreignKind tells whether an input is in another language. Its arguments are
// what [command.read] returned, so src is nil if the file could not be decoded.
func (c *command) foreignKind(in input, src *grammar.Source, data []byte) foreign.Kind {
	switch {
	case src != nil:
		return foreign.Text(in.lang, src.Text)
	case in.stdin && int64(len(data)) > cmp.Or(c.maxSize, limit.Source):
		return foreign.None // it was not read to its end, so it cannot be copied through
	case !in.stdin && len(data) == 0:
		data = startOf(in.name) // it may have been refused for its size
	}
	if len(data) == 0 {
		return foreign.None
	}
	return foreign.Unreadable(in.lang, data)
}

// startOf returns as much of a file's start as can be read.
func startOf(name string) []byte {
	f, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer f.Close()
	data, _ := io.ReadAll(io.LimitReader(f, foreign.HeadSize))
	return data
}
