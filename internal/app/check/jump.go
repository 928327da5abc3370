package check

import (
	"fmt"
	"slices"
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
	jumpsTo := map[int]int{}
	for _, item := range items {
		if item.Block != nil && item.Block.Kind == 'j' {
			jumpsTo[item.Block.Target]++
		}
	}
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
		case jumpsTo[b.Target] > 1: // that two numbers agree is no accident
		case b.Target == i+1, b.Target == i+2 && items[i+1].Plain != nil && strings.TrimSpace(items[i+1].Plain.Text) == "":
			where = "just after itself, so it does nothing"
		case b.Target > 0 && b.Target < len(items):
			where = splits(f.Text, items[b.Target].Offset(), laidOut && b.Target < i)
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

// splits says what a landing at an offset cuts in two, if anything. Runs count only
// if told to.
func splits(text string, at int, runs bool) string {
	a, b := text[at-1], text[at]
	switch {
	case runs && a == b && (a == '+' || a == '-'):
		return fmt.Sprintf("in the middle of a run of %q", text[at:at+1])
	case unicode.IsLetter(rune(a)) && unicode.IsLetter(rune(b)) && (!grammar.IsAsPLCommand(a) || !grammar.IsAsPLCommand(b)):
		return "in the middle of a word"
	}
	return ""
}

// A landing holds the offsets of a jump and of its target.
type landing struct{ from, to int }

// landings lists a file's jumps, in the order of their targets.
func landings(f *grammar.File) (list []landing) {
	if tree, ok := f.Tree.(*grammar.AsPLTree); ok {
		for _, item := range tree.Items {
			if b := item.Block; b != nil && b.Kind == 'j' && b.Target < len(tree.Items) {
				list = append(list, landing{b.Offset, tree.Items[b.Target].Offset()})
			}
		}
	}
	slices.SortFunc(list, func(a, b landing) int { return a.to - b.to })
	return list
}

// isJumpedTo reports whether a jump from outside leads into a dead stretch. It is
// then a branch of a general routine that this program happens not to need.
func (s stretch) isJumpedTo(list []landing) bool {
	i, _ := slices.BinarySearchFunc(list, s.previous.End, func(l landing, at int) int { return l.to - at })
	for ; i < len(list) && list[i].to < s.End; i++ {
		if list[i].from < s.Start || list[i].from >= s.End {
			return true
		}
	}
	return false
}
