package interp

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/internal/safefile"
	"esokit/interp/internal/fault"
)

// pfFiles is what a machine knows of the files "input" and "output".
//
// A "." only takes a snapshot of the memory. The real file is written when the
// output is flushed, so a loop of "." does not write it on every round.
type pfFiles struct {
	input    *pfFile // nil until it is read
	snapshot []byte  // the memory at the last "."; nil before the first
	every    int64   // the argument of that ".": a newline follows every so many bytes
	unsaved  bool    // the snapshot has yet to be written or printed
	output   *pfFile // as "\" last read it; nil if it may have changed since
	laidOut  []byte  // a buffer for the snapshot with its newlines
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

// write is ".". It does nothing for an argument below 1.
func (c *plainPF) write(every int64) {
	if every >= 1 {
		c.snapshot = append(c.snapshot[:0], c.ring[:]...)
		c.every = every
		c.unsaved = true
		c.output = nil
	}
}

// layOut copies memory into buffer, with a newline after every nth byte for n above 1.
func layOut(buffer, memory []byte, n int64) []byte {
	if n == 1 || n > int64(len(memory)) {
		return append(buffer[:0], memory...)
	}
	const word = 8
	row := int(n)
	size := len(memory) + len(memory)/row
	text := slices.Grow(buffer[:0], size+word)[:size+word]
	from, to := 0, 0
	// A short row is copied as one word, whose excess the next row overwrites.
	for ; row <= word && from+word <= len(memory); from += row {
		*(*[word]byte)(text[to:]) = [word]byte(memory[from:])
		text[to+row] = '\n'
		to += row + 1
	}
	for ; from+row <= len(memory); from += row {
		copy(text[to:], memory[from:from+row])
		text[to+row] = '\n'
		to += row + 1
	}
	copy(text[to:], memory[from:])
	return text[:size]
}

// save brings the real file "output" up to date.
func (c *plainPF) save() error {
	if !c.Files || !c.unsaved {
		return nil
	}
	c.unsaved = false
	return safefile.Write("output", layOut(nil, c.snapshot, c.every))
}

// finish prints the file "output", if standard output stands for that. It leaves out
// the zeros at the end of the memory.
func (c *plainPF) finish() error {
	if c.Files || !c.unsaved {
		return nil
	}
	c.unsaved = false
	used := bytes.TrimRight(c.snapshot, "\x00")
	if len(used) == 0 {
		return nil
	}
	last := len(used) - 1
	_, err := c.console.Write(append(layOut(nil, used[:last], c.every), used[last]))
	return err
}

// readInput reads the file "input" only once.
func (c *plainPF) readInput() (file pfFile, err error) {
	switch {
	case c.input != nil:
		return *c.input, nil
	case c.Files:
		file, err = readPFFile("input", diag.NoInputFile, "create it in the working directory, or read standard input with --stdio")
	default:
		file, err = readTail(&c.console, "input")
	}
	if err == nil {
		c.input = &file
	}
	return file, err
}

// Laying out a newline, and reading a byte from disk, take as long as going over so many cells.
const cellsPerNewline, cellsPerByteRead = 64, 16

// readOutput returns the file "output": the snapshot with its newlines, or without a
// snapshot the real file. It keeps the result, which later pastes get at a lower cost.
func (c *plainPF) readOutput() (file pfFile, err error) {
	const hint = `write it first, with "."`
	switch {
	case c.output != nil:
		return *c.output, nil
	case c.snapshot != nil:
		text := c.snapshot
		if 1 < c.every && c.every <= pfSize {
			c.laidOut = layOut(c.laidOut, c.snapshot, c.every)
			text = c.laidOut
		}
		newlines := len(text) - pfSize
		file = pfFile{size: len(text), tail: text[newlines:], cost: pfSize + cellsPerNewline*newlines}
	case !c.Files:
		return pfFile{}, fault.Newf(diag.NoOutputFile, hint, `cannot read "output": no such file`)
	default:
		file, err = readPFFile("output", diag.NoOutputFile, hint)
		if err != nil {
			return pfFile{}, err
		}
		file.cost = cellsPerByteRead * max(file.size, pfSize)
	}
	c.output = &pfFile{size: file.size, tail: file.tail, cost: len(file.tail)}
	return file, nil
}

func readPFFile(name, code, hint string) (pfFile, error) {
	switch info, err := os.Stat(name); {
	case errors.Is(err, fs.ErrNotExist):
		return pfFile{}, fault.Newf(code, hint, "cannot read %q: no such file", name)
	case err == nil && !info.Mode().IsRegular():
		// Opening a named pipe could block beyond the reach of an interrupt.
		return pfFile{}, fault.Newf(diag.CannotRead, "", "cannot read %q: it is not a regular file", name)
	}
	r, err := os.Open(name)
	if err != nil {
		return pfFile{}, &fault.Error{Code: diag.CannotRead, Message: fmt.Sprintf("cannot read %q: %v", name, errors.Unwrap(err)), Cause: err}
	}
	defer r.Close()
	return readTail(r, name)
}

// readTail reads r to its end, and keeps the last pfSize bytes.
func readTail(r io.Reader, name string) (file pfFile, err error) {
	var tail bytes.Buffer
	for {
		n, err := tail.ReadFrom(io.LimitReader(r, pfSize))
		if err != nil {
			return pfFile{}, err
		}
		file.size += int(n)
		if file.size > maxPFFile {
			return pfFile{}, fault.Newf(diag.InputLimit, "", "%q is past the limit of %s", name, limit.Bytes(maxPFFile))
		}
		tail.Next(max(tail.Len()-pfSize, 0))
		if n < pfSize {
			file.tail = tail.Bytes()
			file.cost = tail.Len()
			return file, nil
		}
	}
}
