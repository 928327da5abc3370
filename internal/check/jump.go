package check

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/grammar"
)

// oddJumps finds the jumps of AsPL whose number an edit seems to have outdated.
func oddJumps(f *grammar.File) []Finding {
	items, length := f.Tree.(*grammar.AsPLTree).Items, int64(utf8.RuneCountInString(f.Text))
	// In a file of one line, such as minified code, a loop may start anywhere.
	laidOut := strings.Contains(strings.TrimSpace(f.Text), "\n")
	var findings []Finding
	for i, item := range items {
		b := item.Block
		if b == nil || b.Kind != 'j' {
			continue
		}
		var where string
		switch {
		case b.Value > length:
			where = fmt.Sprintf("past the end of the file, which has %d characters", length)
		case b.Target == i:
			where = "on itself"
		case b.Target == i+1, b.Target == i+2 && items[i+1].Plain != nil && strings.TrimSpace(items[i+1].Plain.Text) == "":
			where = "just after itself, so it does nothing"
		case b.Target > 0 && b.Target < len(items):
			where = splits(f.Text, items[b.Target].Offset(), laidOut)
		}
		if where != "" {
			findings = append(findings, Finding{
				Name: jump, Message: "this jump lands " + where, Start: b.Offset, End: b.Offset + len(b.Text),
				Hint: "[j,n] goes on at character n+1, counting from 0; an edit before that character moves it",
			})
		}
	}
	return findings
}

// splits says what a landing at an offset cuts in two, if anything.
func splits(text string, at int, laidOut bool) string {
	a, b := text[at-1], text[at]
	switch {
	case laidOut && a == b && (a == '+' || a == '-'):
		return fmt.Sprintf("in the middle of a run of %q", text[at:at+1])
	case unicode.IsLetter(rune(a)) && unicode.IsLetter(rune(b)) && (!grammar.IsAsPLCommand(a) || !grammar.IsAsPLCommand(b)):
		return "in the middle of a word"
	}
	return ""
}
