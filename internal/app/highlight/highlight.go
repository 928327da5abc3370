// Package highlight says what each byte of a program is, so that the language
// server and the playground can colour it. It may use grammar.
package highlight

import (
	"iter"
	"strings"

	"esokit/grammar"
)

// A Class says what a byte is a part of.
type Class uint8

// The classes. Those from Move to Group are commands, by their [grammar.Role].
const (
	None Class = iota // white space, and other text that is in no token
	Comment
	Move
	Change
	Console
	Control
	Group
	Argument  // of a command, such as the x in AsPL's [o,x]
	Separator // between two commands, such as the ";" of pythonf--k
)

var roleClasses = [...]Class{
	grammar.Moves:    Move,
	grammar.Changes:  Change,
	grammar.Console:  Console,
	grammar.Controls: Control,
	grammar.Groups:   Group,
}

// OfRole returns the class of the commands that have a role.
func OfRole(role grammar.Role) Class { return roleClasses[role] }

// Classify returns a class for each byte of a file's text.
func Classify(f *grammar.File) []Class { return classify(f.Language(), f.Text, f.Tokens()) }

// ClassifyText is [Classify] for a text that does not parse. It finds only the tokens that
// [grammar.Language.Tokens] does.
func ClassifyText(lang grammar.Language, text string) []Class {
	return classify(lang, text, lang.Tokens(text))
}

func classify(lang grammar.Language, text string, tokens iter.Seq[grammar.Token]) []Class {
	classes := make([]Class, len(text))
	separator := strings.TrimSpace(lang.Info().Separator)
	// A comment inside a command follows that command's token, and so overwrites it.
	for t := range tokens {
		if t.Command == nil {
			fill(classes[t.Start:t.End], Comment)
		} else {
			fill(classes[t.Start:t.End], OfRole(t.Command.Role))
			fill(classes[t.TextStart:t.TextStart+len(t.Text)], Argument)
		}
		if separator != "" && strings.HasPrefix(text[t.End:], separator) {
			fill(classes[t.End:t.End+len(separator)], Separator)
		}
	}
	return classes
}

func fill(classes []Class, class Class) {
	for i := range classes {
		classes[i] = class
	}
}
