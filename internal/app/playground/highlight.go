package playground

import (
	"esokit/grammar"
	"esokit/internal/app/highlight"
	"esokit/internal/text"
)

// A style is a letter that says what a character does. The page has a colour for each.
type style = byte

const (
	comment  style = 'c' // also all else that is ignored
	movement style = 'm'
	change   style = 'a'
	inOut    style = 'i'
	control  style = 'l'
	argument style = 'n'
)

var styleOf = [...]style{
	highlight.None:      comment,
	highlight.Comment:   comment,
	highlight.Move:      movement,
	highlight.Change:    change,
	highlight.Console:   inOut,
	highlight.Control:   control,
	highlight.Group:     argument,
	highlight.Argument:  argument,
	highlight.Separator: control,
}

// stylesOf returns a style for each UTF-16 unit of the file's text.
func stylesOf(f *grammar.File) string {
	classes := highlight.Classify(f)
	styles := make([]style, 0, len(classes))
	for i, r := range f.Text {
		s := styleOf[classes[i]]
		if r == '\n' { // it may lie within a command
			s = comment
		}
		for range text.UTF16RuneLen(r) {
			styles = append(styles, s)
		}
	}
	return string(styles)
}
