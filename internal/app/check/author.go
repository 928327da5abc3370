package check

import (
	"fmt"
	"strings"

	"esokit/grammar"
	"esokit/internal/diag"
)

// pikalangDifferences finds where the interpreter of Pikalang's author reads other
// commands than we do. It takes a command in lower case wherever it stands, and none
// in any other case.
func pikalangDifferences(f *grammar.File) (findings []Finding) {
	commands := f.Language().Info().Commands
	for t := range f.Tokens() {
		written := f.Text[t.Start:t.End]
		if t.Command == nil {
			findings = append(findings, commandsInComment(f, t, commands)...)
		} else if written != t.Command.Text {
			findings = append(findings, Finding{
				Code: diag.Author, Start: t.Start, End: t.End,
				Message: fmt.Sprintf("the author's interpreter does not read %q as %q, because it knows only lower case", written, t.Command.Text),
				Hint:    "write it in lower case; if it is meant as a comment, reword it",
				Fix:     &Fix{Title: "Write it in lower case", Start: t.Start, End: t.End, Text: t.Command.Text},
			})
		}
	}
	return findings
}

// commandsInComment returns a finding for each word of a comment that holds a command.
func commandsInComment(f *grammar.File, comment grammar.Token, commands []grammar.Command) (findings []Finding) {
	at := comment.TextStart
	for word := range strings.FieldsSeq(comment.Text) {
		at += strings.Index(f.Text[at:], word)
		if first, index := firstCommand(word, commands); first != "" {
			safe := f.Language().Escape(word, false)
			findings = append(findings, Finding{
				Code: diag.Author, Start: at + index, End: at + index + len(first),
				Message: fmt.Sprintf("the author's interpreter runs the %q in this comment", first),
				Hint:    "reword it, or write " + safe,
				Fix:     &Fix{Title: "Break the command up", Start: at, End: at + len(word), Text: safe},
			})
		}
		at += len(word)
	}
	return findings
}

// firstCommand returns the longest of the commands that start first in a word, and
// its index. It returns "" if the word holds none.
func firstCommand(word string, commands []grammar.Command) (first string, index int) {
	index = len(word)
	for _, c := range commands {
		i := strings.Index(word, c.Text)
		if i >= 0 && (i < index || i == index && len(c.Text) > len(first)) {
			first = c.Text
			index = i
		}
	}
	return first, index
}
