package translate

import (
	"strings"

	"esokit/grammar"
)

// fullWidth is the distance from a visible ASCII character to its full-width
// form, which stands in for it in a comment where it would be code.
const fullWidth = '！' - '!'

// disarm makes a comment harmless in a language with the given syntax.
func disarm(comment, syntax string) string {
	if !strings.ContainsAny(comment, syntax) {
		return comment
	}
	return strings.Map(func(r rune) rune {
		switch {
		case !strings.ContainsRune(syntax, r):
			return r
		case r == ' ':
			return '_'
		}
		return r + fullWidth
	}, comment)
}

// rearm undoes disarm, but for spaces.
func rearm(comment, syntax string) string {
	return strings.Map(func(r rune) rune {
		if r > '！'-1 && r <= '～' && strings.ContainsRune(syntax, r-fullWidth) {
			return r - fullWidth
		}
		return r
	}, comment)
}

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

// A prose collects the leading comment of a language in which comments are
// just text among the commands. That runs up to the first line that starts
// with code, or through the first that has more of it than punctuation does.
type prose struct {
	text    strings.Builder
	midLine bool
	last    bool // this line is the last
	done    bool
}

// add takes the next pieces. In a comment loop, nothing ends the comment.
func (p *prose) add(pieces []grammar.Piece, dead bool) {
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
