package interp

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"esokit/internal/limit"
	"esokit/internal/safefile"
)

// pfFiles is what a machine knows of the files "input" and "output".
//
// A "." only takes a snapshot of the memory. The real file is written when the
// output is flushed, so a loop of "." does not write it on every round.
type pfFiles struct {
	input    *pfFile // nil until it is read
	snapshot []byte  // the memory at the last "."; nil before the first
	every    int64   // its argument
	unsaved  bool
}

// A pfFile holds only the last pfSize bytes of a file. When it is copied into
// the ring, they overwrite all earlier ones.
type pfFile struct {
	size int
	tail []byte
	cost int // of pasting it, in cells
}

// maxPFFile bounds the time that reading a file takes.
const maxPFFile = limit.Output

func (c *pf) write(every int64) {
	if every >= 1 {
		c.snapshot, c.every, c.unsaved = append(c.snapshot[:0], c.ring[:]...), every, true
	}
}

// layOut puts a newline after every nth byte, for n above 1.
func layOut(memory []byte, n int64) []byte {
	if n == 1 || n > pfSize {
		return memory
	}
	text := make([]byte, 0, len(memory)+len(memory)/int(n))
	for row := range slices.Chunk(memory, int(n)) {
		if text = append(text, row...); len(row) == int(n) {
			text = append(text, '\n')
		}
	}
	return text
}

// save brings the real file "output" up to date.
func (c *pf) save() error {
	if !c.Files || !c.unsaved {
		return nil
	}
	c.unsaved = false
	return safefile.Write("output", layOut(c.snapshot, c.every))
}

// finish prints the file "output" up to the memory's last byte that is not 0,
// if standard output stands for it.
func (c *pf) finish() error {
	if c.Files || !c.unsaved {
		return nil
	}
	c.unsaved = false
	used := bytes.TrimRight(c.snapshot, "\x00")
	if len(used) == 0 {
		return nil
	}
	last := len(used) - 1
	_, err := c.console.Write(slices.Concat(layOut(used[:last], c.every), used[last:]))
	return err
}

func (c *pf) readInput() (file pfFile, err error) {
	switch {
	case c.input != nil:
		return *c.input, nil
	case c.Files:
		file, err = readPFFile("input", "create it in the working directory, or read standard input with --stdio")
	default:
		file, err = readTail(&c.console, "input")
	}
	if err == nil {
		c.input = &file
	}
	return file, err
}

func (c *pf) readOutput() (pfFile, error) {
	const hint = `write it first, with "."`
	switch {
	case c.snapshot != nil:
		text := layOut(c.snapshot, c.every)
		return pfFile{size: len(text), tail: text[len(text)-pfSize:], cost: pfSize + 64*(len(text)-pfSize)}, nil
	case c.Files:
		file, err := readPFFile("output", hint)
		file.cost = 16 * max(file.size, pfSize)
		return file, err
	}
	return pfFile{}, faultf(hint, `cannot read "output": no such file`)
}

func readPFFile(name, hint string) (pfFile, error) {
	switch info, err := os.Stat(name); {
	case errors.Is(err, fs.ErrNotExist):
		return pfFile{}, faultf(hint, "cannot read %q: no such file", name)
	case err == nil && !info.Mode().IsRegular():
		// Opening a named pipe could block beyond the reach of an interrupt.
		return pfFile{}, faultf("", "cannot read %q: it is not a regular file", name)
	}
	r, err := os.Open(name)
	if err != nil {
		return pfFile{}, &fault{message: fmt.Sprintf("cannot read %q: %v", name, errors.Unwrap(err)), cause: err}
	}
	defer r.Close()
	return readTail(r, name)
}

func readTail(r io.Reader, name string) (file pfFile, err error) {
	var tail bytes.Buffer
	for {
		n, err := tail.ReadFrom(io.LimitReader(r, pfSize))
		if err != nil {
			return pfFile{}, err
		}
		if file.size += int(n); file.size > maxPFFile {
			return pfFile{}, faultf("", "%q is past the limit of %s", name, limit.Bytes(maxPFFile))
		}
		if tail.Next(max(tail.Len()-pfSize, 0)); n < pfSize {
			file.tail, file.cost = tail.Bytes(), tail.Len()
			return file, nil
		}
	}
}
