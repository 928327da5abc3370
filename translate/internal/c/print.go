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
	p := printer{Layout: layout}
	p.comments(layout.Heading, 0)
	if len(p.text) > 0 {
		p.comments([]string{""}, 0)
	}
	p.text = append(p.text, l.prelude...)
	for rest := l.Lines; len(rest) > 0 && len(p.text) <= limit.Output; {
		n := 1
		for n < len(rest) && !rest[n].Starts {
			n++
		}
		p.section(rest[:n])
		rest = rest[n:]
	}
	if len(p.text) > limit.Output {
		return nil, ErrTooLarge
	}
	return p.text, nil
}

// A printer builds the text of a C file.
type printer struct {
	Layout
	text []byte
	// next is the number that a compiler gives the next line, or 0 before any #line.
	next int
}

// section writes lines of which only the first has comments.
func (p *printer) section(lines []Line) {
	first := lines[0]
	depth := first.depth
	if strings.HasPrefix(first.code, "}") {
		depth++
	}
	p.comments(first.Above, depth)
	var beside string
	if n, width := p.row(lines); len(first.Beside) == 1 && n == len(lines) && width > 0 {
		beside = "  " + comment(first.Beside[0])
		if width+utf8.RuneCountInString(beside) > p.Width {
			beside = ""
		}
	}
	if beside == "" {
		p.comments(first.Beside, depth)
	}
	for len(lines) > 0 {
		n, _ := p.row(lines)
		p.statements(lines[:n], beside)
		lines = lines[n:]
	}
}

// row returns how many of the lines make the next line of the file, and its width.
func (p *printer) row(lines []Line) (n, width int) {
	var first *Line
	for i := range lines {
		switch l := &lines[i]; {
		case l.code == "":
		case first == nil:
			first = l
			width = len(indent(l.depth)) + len(l.code)
		case first.simple() && l.simple() && l.SourceLine == first.SourceLine && width+1+len(l.code) <= p.Width:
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
func (p *printer) statements(row []Line, beside string) {
	started := false
	for i := range row {
		l := &row[i]
		switch {
		case l.code == "":
			continue
		case l.code == blank:
			p.endLine()
			return
		case started:
			p.text = append(p.text, ' ')
		default:
			// A block's closing brace has no code that a debugger could stop at.
			if l.code != "}" || l.depth == 0 {
				p.locate(l.SourceLine)
			}
			p.text = append(p.text, indent(l.depth)...)
			started = true
		}
		l.Start, l.End = len(p.text), len(p.text)+len(l.code)
		p.text = append(p.text, l.code...)
	}
	if started {
		p.text = append(p.text, beside...)
		p.endLine()
	}
}

// locate gives the next line the number of a line of the source.
func (p *printer) locate(line int) {
	switch {
	case line == 0 || line == p.next:
		return
	case p.next == 0:
		name := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "?", `\?`).Replace(printable.Line(p.Source))
		p.text = fmt.Appendf(p.text, "#line %d \"%s\"\n", line, name)
	default:
		p.text = fmt.Appendf(p.text, "#line %d\n", line)
	}
	p.next = line
}

func (p *printer) endLine() {
	p.text = append(p.text, '\n')
	if p.next > 0 {
		p.next++
	}
}

// comments writes comments on lines of their own. An empty one is a blank line,
// but not at the top of the file, after another, or after a "{".
func (p *printer) comments(lines []string, depth int) {
	for _, line := range lines {
		if line != "" {
			p.text = append(p.text, indent(depth)+comment(line)...)
		} else if end := string(p.text[max(len(p.text)-2, 0):]); end == "" || end == "\n\n" || end == "{\n" {
			continue
		}
		p.endLine()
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
