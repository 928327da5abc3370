package grammar

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"esokit/internal/text"
	"esokit/internal/text/printable"
)

// A Position is a place in a source. Lines and columns count from 1, and a
// column is a character. With Line 0 it stands for the whole file.
type Position struct {
	Name         string
	Line, Column int
}

// String returns "name:line:column", or just the name.
func (p Position) String() string {
	if p.Line == 0 {
		return printable.Line(p.Name)
	}
	return fmt.Sprintf("%s:%d:%d", printable.Line(p.Name), p.Line, p.Column)
}

// A Diagnostic is a located error, warning or note. Its texts hold no control
// characters, so they are safe on a terminal.
type Diagnostic struct {
	Pos Position
	// Code names the kind of problem in a few words, such as "step-limit" or
	// "unclosed-loop". Test it, not the message: a code stays the same in later releases.
	Code    string
	Message string
	// Hint says what to do. It may be empty.
	Hint string
	// Excerpt is the line, or a part of it, and Caret the number of its
	// characters that come before the position.
	Excerpt string
	Caret   int
	// Incomplete says that the text ends inside a loop, a block or a command,
	// which more text could finish.
	Incomplete bool
}

// Error returns "name:line:column: message".
func (d *Diagnostic) Error() string { return d.Pos.String() + ": " + d.Message }

// Position turns an offset into a line and a column. A negative offset stands
// for the whole file.
func (s *Source) Position(offset int) Position {
	if offset < 0 {
		return Position{Name: s.Name}
	}
	before := s.Text[:min(offset, len(s.Text))]
	line := before[text.LineStart(before, len(before)):]
	return Position{s.Name, strings.Count(before, "\n") + 1, utf8.RuneCountInString(line) + 1}
}

// Diagnose is [Source.DiagnoseAs] with an empty code.
func (s *Source) Diagnose(offset int, message, hint string) *Diagnostic {
	return s.DiagnoseAs("", offset, message, hint)
}

// DiagnoseAs makes a diagnostic with a code. It is at an offset, or about the whole
// file if the offset is negative.
func (s *Source) DiagnoseAs(code string, offset int, message, hint string) *Diagnostic {
	d := &Diagnostic{Pos: s.Position(offset), Code: code, Message: printable.Line(message), Hint: printable.Line(hint)}
	if offset >= 0 {
		const maxBefore, maxAfter = 36, 40 // characters of the excerpt
		offset = min(offset, len(s.Text))
		before := lineTail(s.Text[:offset], maxBefore)
		after := lineHead(s.Text[offset:], maxAfter)
		d.Excerpt = printable.Line(before + after)
		d.Caret = utf8.RuneCountInString(before)
	}
	return d
}

// lineTail returns the last line of s, or "..." and its last n characters.
func lineTail(s string, n int) string {
	start := len(s)
	for range n {
		r, size := utf8.DecodeLastRuneInString(s[:start])
		if size == 0 || r == '\n' {
			return s[start:]
		}
		start -= size
	}
	return "..." + s[start:]
}

// lineHead returns the first line of s, or its first n characters and "...".
func lineHead(s string, n int) string {
	for i, r := range s {
		if r == '\n' {
			return s[:i]
		}
		n--
		if n < 0 {
			return s[:i] + "..."
		}
	}
	return s
}

// quote shows a piece of a program in a message.
func quote(s string) string { return `"` + lineHead(s, 20) + `"` }
