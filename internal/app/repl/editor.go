package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

const defaultWidth, defaultHeight = 80, 24

// An editor reads lines from a terminal, with editing and history. The
// terminal is in raw mode only while a line is edited, so a program that reads
// finds an ordinary terminal.
type editor struct {
	terminalInput
	screen  *os.File
	history term.History
}

// terminalInput adds an Fd method to an input, by which an interpreter can see that
// it reads from a terminal.
type terminalInput struct {
	*input
	fd uintptr
}

func (t terminalInput) Fd() uintptr { return t.fd }

// newEditor returns nil unless the input and stderr are both terminals.
func newEditor(in *input, stderr io.Writer) *editor {
	keyboard, _ := in.source.(*os.File)
	screen, _ := stderr.(*os.File)
	if !isTerminal(keyboard) || !isTerminal(screen) {
		return nil
	}
	return &editor{terminalInput: terminalInput{in, keyboard.Fd()}, screen: screen}
}

func isTerminal(f *os.File) bool { return f != nil && term.IsTerminal(int(f.Fd())) }

func (e *editor) size() (width, height int) {
	width, height, err := term.GetSize(int(e.screen.Fd()))
	if err != nil || width <= 0 {
		return defaultWidth, defaultHeight
	}
	return width, height
}

// readLine returns [context.Canceled] for Ctrl-C, and [io.EOF] for Ctrl-D.
func (e *editor) readLine(prompt string) (line string, err error) {
	state, err := term.MakeRaw(int(e.fd))
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, term.Restore(int(e.fd), state)) }()

	// A Terminal keeps an abandoned line, so each line gets a new one.
	t := term.NewTerminal(keyReader{e.input, e.screen}, prompt)
	if e.history == nil {
		e.history = history{t.History}
	}
	t.History = e.history
	if err := t.SetSize(e.size()); err != nil {
		return "", err
	}
	line, err = t.ReadLine()
	if err != nil {
		fmt.Fprint(e.screen, "\r\n")
	}
	return line, err
}

// keyReader feeds a Terminal a byte at a time, because what follows the line may
// be a program's input. It tells Ctrl-C from Ctrl-D, which a Terminal does not.
type keyReader struct {
	in *input
	io.Writer
}

func (k keyReader) Read(p []byte) (int, error) {
	const ctrlC = 3
	n, err := k.in.Read(p[:min(len(p), 1)])
	if n > 0 && p[0] == ctrlC {
		return 0, context.Canceled
	}
	return n, err
}

// history leaves out empty lines and repeats.
type history struct{ term.History }

func (h history) Add(line string) {
	if line != "" && (h.Len() == 0 || h.At(0) != line) {
		h.History.Add(line)
	}
}
