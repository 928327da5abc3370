// Package report prints the messages of both commands.
package report

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/term"
	"golang.org/x/text/width"

	"esokit/grammar"
	"esokit/internal/text/printable"
)

// A Reporter prints messages, each in one piece. It is safe for concurrent
// use, and lets no control character of a message through.
type Reporter struct {
	command          string
	terminal, colour bool

	mu       sync.Mutex
	stderr   io.Writer
	progress bool // a progress line is on the screen
}

// New returns a reporter for the command with the given name. It uses colour
// only on a terminal, and never with NO_COLOR.
func New(stderr io.Writer, command string) *Reporter {
	terminal := IsTerminal(stderr) && os.Getenv("TERM") != "dumb" && enableEscapes(stderr.(*os.File))
	return &Reporter{command: command, stderr: stderr, terminal: terminal, colour: terminal && os.Getenv("NO_COLOR") == ""}
}

// To returns a reporter that writes to w, for messages that are shown later.
// It has the colours of r, and shows no progress.
func (r *Reporter) To(w io.Writer) *Reporter {
	return &Reporter{command: r.command, stderr: w, colour: r.colour}
}

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// A style is the parameters of a terminal's graphic rendition.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	yellow style = "1;33"
	cyan   style = "36"

	removed style = "31"
	added   style = "32"
)

func (r *Reporter) paint(s style, text string) string {
	if !r.colour {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

// Error prints an error. One that holds a [grammar.Diagnostic] is shown as
// that, with its excerpt and hint; any other follows the command's name.
func (r *Reporter) Error(err error) {
	if d, ok := errors.AsType[*grammar.Diagnostic](err); ok {
		// What a wrapper says before the diagnostic is a line of its own.
		context := ""
		if before, ok := strings.CutSuffix(err.Error(), ": "+d.Error()); ok {
			context = r.paint(red, r.command+":") + " " + printable.Line(before) + ":\n"
		}
		r.print(context + r.headline(d, "") + r.detail(d, red))
		return
	}
	text := err.Error()
	if p, ok := errors.AsType[*fs.PathError](err); ok {
		// The system call's name means nothing to a user.
		text = strings.Replace(text, p.Error(), printable.Line(p.Path)+": "+p.Err.Error(), 1)
	}
	r.print(r.paint(red, r.command+":") + " " + printable.Lines(text) + "\n")
}

// Warning prints a warning with its excerpt and hint.
func (r *Reporter) Warning(d *grammar.Diagnostic) {
	r.print(r.headline(d, r.paint(yellow, "warning:")+" ") + r.detail(d, yellow))
}

// Note prints a note and its hint, on one line.
func (r *Reporter) Note(d *grammar.Diagnostic) { r.line("note:", d) }

// Caveat prints a caveat and its hint, on one line.
func (r *Reporter) Caveat(d *grammar.Diagnostic) { r.line("caveat:", d) }

func (r *Reporter) line(label string, d *grammar.Diagnostic) {
	note := *d
	if d.Hint != "" {
		note.Message += "; " + d.Hint
	}
	r.print(r.headline(&note, r.paint(cyan, label)+" "))
}

func (r *Reporter) headline(d *grammar.Diagnostic, label string) string {
	place := d.Pos.String()
	if place == "" {
		place = r.command
	}
	return r.paint(bold, place+":") + " " + label + printable.Line(d.Message) + "\n"
}

func (r *Reporter) detail(d *grammar.Diagnostic, caret style) string {
	var b strings.Builder
	if excerpt := printable.Line(d.Excerpt); excerpt != "" {
		fmt.Fprintf(&b, "  %s\n  %*s%s\n", excerpt, columns(excerpt, d.Caret), "", r.paint(caret, "^"))
	}
	if d.Hint != "" {
		fmt.Fprintf(&b, "  %s %s\n", r.paint(cyan, "hint:"), printable.Line(d.Hint))
	}
	return b.String()
}

// columns returns how wide the first n characters of text are on a terminal.
func columns(text string, n int) (total int) {
	for _, c := range text {
		n--
		if n < 0 {
			break
		}
		switch kind := width.LookupRune(c).Kind(); {
		case unicode.In(c, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}

func (r *Reporter) print(message string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.progress {
		message, r.progress = eraseLine+message, false
	}
	if message != "" {
		_, _ = io.WriteString(r.stderr, message) // there is nowhere else to tell
	}
}
