package translate

import (
	"strings"

	"esokit/grammar"
)

// tidyHeading trims a leading comment, and drops the lines that speak to a
// tool, which would be wrong in another language.
func tidyHeading(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, "#!") && !strings.Contains(line, "esofmt_o") {
			lines = append(lines, strings.TrimSpace(line))
		}
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// A headingCollector collects the leading comment of a language in which comments are
// just text among the commands. That runs up to the first line that starts
// with code, or through the first that has more of it than punctuation does.
type headingCollector struct {
	text    strings.Builder
	midLine bool
	last    bool // this line is the last
	done    bool
}

// add takes the next pieces. In a comment loop, nothing ends the comment.
func (p *headingCollector) add(pieces []grammar.Piece, dead bool) {
	for _, piece := range pieces {
		for line := range strings.Lines(piece.Text) {
			if p.done {
				return
			}
			code := strings.Join(strings.Fields(line), "")
			switch {
			case piece.Comment || code == "" || (dead || p.midLine) && len(code) < 4:
				p.text.WriteString(line)
				p.midLine = p.midLine || code != ""
			case dead:
				p.text.WriteString(line[len(strings.TrimRight(line, "\n")):])
			default:
				p.last, p.done = true, !p.midLine
			}
			if strings.HasSuffix(line, "\n") {
				p.midLine, p.done = false, p.done || p.last
			}
		}
	}
}

// headingPieces returns a leading comment as the start of a tree.
func headingPieces(heading string) []grammar.Piece {
	if heading == "" {
		return nil
	}
	return []grammar.Piece{{Text: heading, Comment: true}, {Text: "\n"}}
}

func hasComment(node grammar.Node) (found bool) {
	grammar.Inspect(node, func(n grammar.Node) bool {
		piece, ok := n.(*grammar.Piece)
		found = found || ok && piece.Comment
		return !found
	})
	return found
}
