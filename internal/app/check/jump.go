package check

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"esokit/grammar"
	"esokit/internal/diag"
)

func isJump(item grammar.AsPLItem) bool { return item.Block != nil && item.Block.Kind == 'j' }

func isBlank(item grammar.AsPLItem) bool {
	return item.Plain != nil && strings.TrimSpace(item.Plain.Text) == ""
}

// oddJumps finds the jumps of AsPL that land in an unlikely place. A jump's number
// counts characters, so an edit before its target makes it wrong.
func oddJumps(f *grammar.File) []Finding {
	items := f.Tree.(*grammar.AsPLTree).Items
	length := int64(utf8.RuneCountInString(f.Text))
	oneLine := isOneLine(f.Text)
	jumpsTo := map[int]int{}
	for _, item := range items {
		if isJump(item) {
			jumpsTo[item.Block.Target]++
		}
	}
	var findings []Finding
	for i, item := range items {
		if !isJump(item) {
			continue
		}
		b := item.Block
		var where string
		switch {
		case b.Value > length:
			where = fmt.Sprintf("past the end of the file, which has %d characters", length)
		case b.Target == i:
			where = "on itself"
		case jumpsTo[b.Target] > 1: // several jumps land here, so the target is meant
		case b.Target == i+1, b.Target == i+2 && isBlank(items[i+1]):
			where = "just after itself, so it does nothing"
		case b.Target > 0 && b.Target < len(items):
			at := items[b.Target].Offset()
			// Landing inside "+++" is normal for a forward jump, and for any jump in a
			// file of one line, such as minified code.
			if splitsRun(f.Text, at) && b.Target < i && !oneLine {
				where = fmt.Sprintf("in the middle of a run of %q", f.Text[at:at+1])
			} else if splitsWord(f.Text, at) {
				where = "in the middle of a word"
			}
		}
		if where != "" {
			findings = append(findings, Finding{
				Code: diag.Jump, Message: "this jump lands " + where, Start: b.Offset, End: b.Offset + len(b.Text),
				Hint: "[j,n] goes on at character n+1, counting from 0; an edit before that character moves it",
			})
		}
	}
	return findings
}

// splitsRun reports whether an offset lies between two "+" or two "-".
func splitsRun(code string, at int) bool {
	around := code[at-1 : at+1]
	return around == "++" || around == "--"
}

// splitsWord reports whether an offset lies between two letters that are not both commands.
func splitsWord(code string, at int) bool {
	a, b := code[at-1], code[at]
	bothCommands := grammar.IsAsPLCommand(a) && grammar.IsAsPLCommand(b)
	return unicode.IsLetter(rune(a)) && unicode.IsLetter(rune(b)) && !bothCommands
}

// A jump holds the offsets of one of AsPL's jumps and of its target.
type jump struct{ from, to int }

// jumpsByTarget lists a file's jumps, in the order of their targets.
func jumpsByTarget(f *grammar.File) []jump {
	tree, ok := f.Tree.(*grammar.AsPLTree)
	if !ok {
		return nil
	}
	var jumps []jump
	for _, item := range tree.Items {
		if isJump(item) && item.Block.Target < len(tree.Items) {
			jumps = append(jumps, jump{item.Block.Offset, tree.Items[item.Block.Target].Offset()})
		}
	}
	slices.SortFunc(jumps, func(a, b jump) int { return a.to - b.to })
	return jumps
}

// isJumpedTo reports whether a jump from outside leads into a dead region. It is
// then a branch of a general routine that this program happens not to need.
func (r region) isJumpedTo(jumps []jump) bool {
	i, _ := slices.BinarySearchFunc(jumps, r.previous.End, func(j jump, at int) int { return j.to - at })
	for ; i < len(jumps) && jumps[i].to < r.End; i++ {
		if jumps[i].from < r.Start || jumps[i].from >= r.End {
			return true
		}
	}
	return false
}
