package playground

import (
	"bytes"
	"strings"
	"unicode/utf16"

	"esokit/grammar"
)

// A style says what a character does. The page has a colour for each.
type style = byte

const (
	comment  style = 'c' // also all else that is ignored
	movement style = 'm'
	change   style = 'a'
	inOut    style = 'i'
	control  style = 'l'
	argument style = 'n'
)

var roleStyles = map[grammar.Role]style{
	grammar.Moves: movement, grammar.Changes: change, grammar.Console: inOut, grammar.Controls: control, grammar.Groups: argument,
}

// highlight returns a style for each UTF-16 unit of the file's text.
func highlight(f *grammar.File) string {
	styles := bytes.Repeat([]style{comment}, len(f.Text))
	fill := func(start, end int, s style) {
		for i := start; i < end; i++ {
			if f.Text[i] != '\n' { // a command may span lines
				styles[i] = s
			}
		}
	}
	separator := strings.TrimSpace(f.Language().Info().Separator)
	for t := range f.Tokens() {
		if t.Command == nil {
			fill(t.Start, t.End, comment) // it may stand inside a command
		} else {
			fill(t.Start, t.End, roleStyles[t.Command.Role])
			fill(t.TextStart, t.TextStart+len(t.Text), argument)
		}
		if strings.HasPrefix(f.Text[t.End:], separator) {
			fill(t.End, t.End+len(separator), control)
		}
	}
	units := make([]style, 0, len(styles))
	for i, r := range f.Text {
		for range utf16.RuneLen(r) {
			units = append(units, styles[i])
		}
	}
	return string(units)
}
