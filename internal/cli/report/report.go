// Package report prints the messages, diffs and progress of both commands. It may
// use grammar and internal/text.
package report

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"esokit/grammar"
	"esokit/internal/text"
	"esokit/internal/text/printable"
)

// A Reporter prints messages, each in one piece. It is safe for concurrent
// use, and lets no control character of a message through.
type Reporter struct {
	command          string
	terminal, colour bool

	mu       sync.Mutex
	out      io.Writer
	progress bool // a progress line is on the screen
}

// New returns a reporter for the command with the given name. It uses colour
// only on a terminal, and never with NO_COLOR.
func New(stderr io.Writer, command string) *Reporter {
	terminal := IsTerminal(stderr) && os.Getenv("TERM") != "dumb" && enableEscapes(stderr.(*os.File))
	colour := terminal && os.Getenv("NO_COLOR") == ""
	return &Reporter{command: command, out: stderr, terminal: terminal, colour: colour}
}

// To returns a reporter that writes to w, for messages that are shown later.
// It has the colours of r, and shows no progress.
func (r *Reporter) To(w io.Writer) *Reporter {
	return &Reporter{command: r.command, out: w, colour: r.colour}
}

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// A style holds the parameters of the escape sequence that sets a colour.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	yellow style = "1;33"
	cyan   style = "36"

	removed style = "31"
	added   style = "32"
)

func (r *Reporter) paint(s style, plain string) string {
	if !r.colour {
		return plain
	}
	return "\x1b[" + string(s) + "m" + plain + "\x1b[0m"
}

// Error prints an error. One that holds a [grammar.Diagnostic] is shown as that
// diagnostic alone, with its excerpt and hint. Any other follows the command's name.
func (r *Reporter) Error(err error) {
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok {
		r.print(r.headline(d, "") + r.detail(d, red))
		return
	}
	message := err.Error()
	if p, ok := errors.AsType[*fs.PathError](err); ok {
		// The system call's name means nothing to a user, so "open a.b: denied" becomes
		// "a.b: denied". Any words that other errors wrap around it stay.
		message = strings.Replace(message, p.Error(), printable.Line(p.Path)+": "+p.Err.Error(), 1)
	}
	r.print(r.paint(red, r.command+":") + " " + printable.Lines(message) + "\n")
}

// Warning prints a warning with its excerpt and hint.
func (r *Reporter) Warning(d *grammar.Diagnostic) {
	r.print(r.headline(d, r.paint(yellow, "warning:")+" ") + r.detail(d, yellow))
}

// Note prints a note and its hint, on one line.
func (r *Reporter) Note(d *grammar.Diagnostic) { r.printOneLine("note:", d) }

// Caveat prints a caveat and its hint, on one line.
func (r *Reporter) Caveat(d *grammar.Diagnostic) { r.printOneLine("caveat:", d) }

func (r *Reporter) printOneLine(label string, d *grammar.Diagnostic) {
	note := *d
	if d.Hint != "" {
		note.Message += "; " + d.Hint
	}
	r.print(r.headline(&note, r.paint(cyan, label)+" "))
}

// headline returns the line "file:line:col: label message".
func (r *Reporter) headline(d *grammar.Diagnostic, label string) string {
	where := d.Pos.String()
	if where == "" {
		where = r.command
	}
	return r.paint(bold, where+":") + " " + label + printable.Line(d.Message) + "\n"
}

// detail returns the lines under a headline: the excerpt, its caret and the hint.
func (r *Reporter) detail(d *grammar.Diagnostic, caret style) string {
	var b strings.Builder
	if excerpt := printable.Line(d.Excerpt); excerpt != "" {
		indent := text.Width(excerpt[:text.OffsetOf(excerpt, 0, d.Caret)])
		fmt.Fprintf(&b, "  %s\n  %*s%s\n", excerpt, indent, "", r.paint(caret, "^"))
	}
	if d.Hint != "" {
		fmt.Fprintf(&b, "  %s %s\n", r.paint(cyan, "hint:"), printable.Line(d.Hint))
	}
	return b.String()
}

// print writes a message in place of the progress line, if there is one.
func (r *Reporter) print(message string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.progress {
		message = eraseLine + message
		r.progress = false
	}
	if message != "" {
		_, _ = io.WriteString(r.out, message) // there is nowhere else to report a failure
	}
}
