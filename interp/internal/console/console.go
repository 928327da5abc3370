// Package console reads and prints for a running program, in bytes, characters,
// lines and numbers. It may use interp/internal/fault, internal/diag and internal/limit.
package console

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"esokit/internal/diag"
	"esokit/internal/limit"
	"esokit/interp/internal/fault"
)

const (
	// bufferSize is the most that a console holds back or reads ahead.
	bufferSize = 32 << 10
	// maxLine bounds the line that a number is read from.
	maxLine = 1 << 20
)

// A Console buffers a program's input and output. Its buffers start empty and
// grow, because most programs are small.
type Console struct {
	In  io.Reader // nil is empty
	Out io.Writer // nil discards

	pending []byte // printed, not yet written
	buffer  []byte // of the input
	unread  []byte // the part of buffer that the program has yet to read
	ended   bool   // the input has ended
	pastEnd int64  // how often ReadByte has failed
}

// Reopen lets the console try the input again after it has ended, as a user at a
// terminal may go on typing.
func (c *Console) Reopen() {
	c.ended = false
	c.pastEnd = 0
}

// ReadsPastEnd returns how often [Console.ReadByte] has found no byte.
func (c *Console) ReadsPastEnd() int64 { return c.pastEnd }

// Flush writes what has been printed.
func (c *Console) Flush() error {
	text := c.pending
	c.pending = text[:0]
	if len(text) == 0 || c.Out == nil {
		return nil
	}
	if _, err := c.Out.Write(text); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

func (c *Console) flushIfFull() error {
	if len(c.pending) < bufferSize {
		return nil
	}
	return c.Flush()
}

// Write implements [io.Writer].
func (c *Console) Write(text []byte) (int, error) {
	c.pending = append(c.pending, text...)
	return len(text), c.flushIfFull()
}

// WriteByte implements [io.ByteWriter].
func (c *Console) WriteByte(b byte) error {
	c.pending = append(c.pending, b)
	return c.flushIfFull()
}

// PrintLine prints text and a newline.
func (c *Console) PrintLine(text string) error {
	c.pending = append(c.pending, text...)
	return c.WriteByte('\n')
}

// PrintNumber prints n in decimal, and a newline.
func (c *Console) PrintNumber(n int64) error {
	c.pending = strconv.AppendInt(c.pending, n, 10)
	return c.WriteByte('\n')
}

// PrintChar prints a code point as UTF-8.
func (c *Console) PrintChar(code int64) error {
	if err := CheckChar(code); err != nil {
		return err
	}
	c.pending = utf8.AppendRune(c.pending, rune(code))
	return c.flushIfFull()
}

// CheckChar returns a fault unless code is a code point that can be printed.
func CheckChar(code int64) error {
	if code < 0 || code > utf8.MaxRune || !utf8.ValidRune(rune(code)) {
		return fault.Newf(diag.NotACharacter, "a character is a Unicode code point: 0 to 1114111, except 55296 to 57343",
			"cannot print %d: it is not a character", code)
	}
	return nil
}

// fill makes sure that there is unread input. The output is flushed first,
// because it may be the question that the user is to answer.
func (c *Console) fill() error {
	for len(c.unread) == 0 {
		if c.ended || c.In == nil {
			return io.EOF
		}
		if err := c.Flush(); err != nil {
			return err
		}
		if len(c.buffer) < bufferSize {
			c.buffer = make([]byte, max(128, 4*len(c.buffer)))
		}
		n, err := c.In.Read(c.buffer)
		c.unread = c.buffer[:n]
		c.ended = errors.Is(err, io.EOF)
		switch {
		case err == nil || c.ended || n > 0:
		case errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
			return err
		default:
			return fmt.Errorf("cannot read the input: %w", err)
		}
	}
	return nil
}

// Read implements [io.Reader].
func (c *Console) Read(p []byte) (int, error) {
	err := c.fill()
	n := copy(p, c.unread)
	c.unread = c.unread[n:]
	return n, err
}

// ReadByte implements [io.ByteReader]. It is Brainfuck's ",".
func (c *Console) ReadByte() (byte, error) {
	if err := c.fill(); err != nil {
		c.pastEnd++
		return 0, err
	}
	return c.take(), nil
}

// take returns the first unread byte.
func (c *Console) take() byte {
	b := c.unread[0]
	c.unread = c.unread[1:]
	return b
}

// ReadChar takes one character of UTF-8. It returns 0 at the end of input.
func (c *Console) ReadChar() (int64, error) {
	char := make([]byte, 0, utf8.UTFMax)
	for !utf8.FullRune(char) {
		err := c.fill()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return 0, err
		}
		char = append(char, c.take())
	}
	if len(char) == 0 {
		return 0, nil
	}
	return firstChar(char)
}

func firstChar(text []byte) (int64, error) {
	r, size := utf8.DecodeRune(text)
	if r == utf8.RuneError && size == 1 {
		return 0, fault.Newf(diag.InputNotUTF8, "this language reads characters, so its input must be UTF-8",
			"the input is not valid UTF-8: byte 0x%02X starts no character here", text[0])
	}
	return int64(r), nil
}

// ReadLine returns a line with its line end, or nothing at the end of input.
func (c *Console) ReadLine() (line []byte, err error) {
	for !bytes.HasSuffix(line, []byte{'\n'}) {
		err := c.fill()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		n := bytes.IndexByte(c.unread, '\n') + 1
		if n == 0 {
			n = len(c.unread)
		}
		line = append(line, c.unread[:n]...)
		c.unread = c.unread[n:]
		if len(line) > maxLine {
			return nil, fault.Newf(diag.InputLimit, "", "a line of input is past the limit of %s", limit.Bytes(maxLine))
		}
	}
	return line, nil
}

// ReadLineChar takes a line and returns its first character, or 0 at the end
// of input.
func (c *Console) ReadLineChar() (int64, error) {
	line, err := c.ReadLine()
	switch {
	case len(line) == 0:
		return 0, err
	case string(line) == "\n" || string(line) == "\r\n":
		return 0, fault.Newf(diag.EmptyLine, "with --line-io, each character is read from a line of its own", "the line of input is empty")
	}
	// The rest of the line is dropped, but it must be UTF-8 too.
	for i, r := range string(line) {
		if r == utf8.RuneError {
			if _, err := firstChar(line[i:]); err != nil {
				return 0, err
			}
		}
	}
	return firstChar(line)
}

// ReadNumber takes a line, which must hold one whole number.
func (c *Console) ReadNumber() (int64, error) {
	const hint = "give one whole number a line, such as 42 or -7"
	line, err := c.ReadLine()
	if err != nil {
		return 0, err
	}
	if len(line) == 0 {
		return 0, fault.Newf(diag.NotAnInteger, hint, "Not an integer: the input has ended")
	}
	text := strings.Trim(string(line), " \t\n\v\f\r")
	n, err := strconv.ParseInt(text, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange) && strings.Trim(text[1:], "0123456789") == "":
		return 0, fault.Newf(diag.IntegerOverflow, "", "integer overflow: the input %.40q is past the limit of 64 bits", text)
	case err != nil:
		return 0, fault.Newf(diag.NotAnInteger, hint, "Not an integer: %.40q", text)
	}
	return n, nil
}
