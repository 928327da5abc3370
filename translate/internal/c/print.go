package c

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"esokit/internal/limit"
	"esokit/internal/text/printable"
)

// A Layout says how to print a listing.
type Layout struct {
	// Heading is the comment at the top of the file.
	Heading []string
	// Source is the name of the file for #line.
	Source string
	Width  int
}

// Print returns the file. Statements from one line of the source share a line
// as far as they fit, because each further line needs a #line of its own.
func (l *Listing) Print(layout Layout) ([]byte, error) {
	w := textWriter{Layout: layout}
	w.comments(layout.Heading, 0)
	if len(w.text) > 0 {
		w.comments([]string{""}, 0)
	}
	w.text = append(w.text, l.prelude...)
	for rest := l.Lines; len(rest) > 0 && len(w.text) <= limit.Output; {
		n := 1
		for n < len(rest) && !rest[n].Starts {
			n++
		}
		w.section(rest[:n])
		rest = rest[n:]
	}
	if len(w.text) > limit.Output {
		return nil, errTooLarge
	}
	return w.text, nil
}

// A textWriter builds the text of a C file.
type textWriter struct {
	Layout
	text []byte
	// next is the number that a compiler gives the next line, or 0 before any #line.
	next int
}

// section writes lines of which only the first has comments.
func (w *textWriter) section(lines []Line) {
	first := lines[0]
	depth := first.depth
	if strings.HasPrefix(first.code, "}") {
		depth++
	}
	w.comments(first.Above, depth)
	var beside string
	count, width := w.row(lines)
	if isOneRow := count == len(lines) && width > 0; isOneRow && len(first.Beside) == 1 {
		beside = "  " + comment(first.Beside[0])
		if width+utf8.RuneCountInString(beside) > w.Width {
			beside = ""
		}
	}
	if beside == "" {
		w.comments(first.Beside, depth)
	}
	for len(lines) > 0 {
		n, _ := w.row(lines)
		w.statements(lines[:n], beside)
		lines = lines[n:]
	}
}

// row returns how many of the lines make the next line of the file, and its width.
func (w *textWriter) row(lines []Line) (n, width int) {
	var first *Line
	for i := range lines {
		switch l := &lines[i]; {
		case l.code == "":
		case first == nil:
			first = l
			width = len(indent(l.depth)) + len(l.code)
		case first.simple() && l.simple() && l.SourceLine == first.SourceLine && width+1+len(l.code) <= w.Width:
			width += 1 + len(l.code)
		default:
			return i, width
		}
	}
	return len(lines), width
}

// simple reports whether a line is a whole statement with a known source.
func (l *Line) simple() bool {
	return l.Node != nil && l.SourceLine > 0 && strings.HasSuffix(l.code, ";") && !strings.HasPrefix(l.code, "}")
}

// statements writes one line of the file.
func (w *textWriter) statements(row []Line, beside string) {
	started := false
	for i := range row {
		l := &row[i]
		switch {
		case l.code == "":
			continue
		case l.code == blank:
			w.endLine()
			return
		case started:
			w.text = append(w.text, ' ')
		default:
			// A block's closing brace has no code that a debugger could stop at.
			if l.code != "}" || l.depth == 0 {
				w.locate(l.SourceLine)
			}
			w.text = append(w.text, indent(l.depth)...)
			started = true
		}
		l.Start, l.End = len(w.text), len(w.text)+len(l.code)
		w.text = append(w.text, l.code...)
	}
	if started {
		w.text = append(w.text, beside...)
		w.endLine()
	}
}

// locate gives the next line the number of a line of the source.
func (w *textWriter) locate(line int) {
	switch {
	case line == 0 || line == w.next:
		return
	case w.next == 0:
		name := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "?", `\?`).Replace(printable.Line(w.Source))
		w.text = fmt.Appendf(w.text, "#line %d \"%s\"\n", line, name)
	default:
		w.text = fmt.Appendf(w.text, "#line %d\n", line)
	}
	w.next = line
}

func (w *textWriter) endLine() {
	w.text = append(w.text, '\n')
	if w.next > 0 {
		w.next++
	}
}

// comments writes comments on lines of their own. An empty one is a blank line,
// but not at the top of the file, after another, or after a "{".
func (w *textWriter) comments(lines []string, depth int) {
	for _, line := range lines {
		if line != "" {
			w.text = append(w.text, indent(depth)+comment(line)...)
		} else if end := string(w.text[max(len(w.text)-2, 0):]); end == "" || end == "\n\n" || end == "{\n" {
			continue
		}
		w.endLine()
	}
}

// comment spells a comment for C. It never ends in a backslash, or in the trigraph
// for one, which would make the next line a comment too.
func comment(text string) string {
	text = strings.TrimRight(printable.Lines(strings.ReplaceAll(text, "\n", " ")), " \t")
	if rest, ok := strings.CutSuffix(text, `\`); ok {
		text = rest + "＼"
	} else if rest, ok := strings.CutSuffix(text, "??/"); ok {
		text = rest + "??／"
	}
	return "// " + text
}

// maxIndent bounds the levels of indentation.
const maxIndent = 20

func indent(depth int) string { return strings.Repeat("    ", min(depth, maxIndent)) }
