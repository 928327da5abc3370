package grammar

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// An AsPLTree is a program in AsPL. Every jump lands at the start of an item.
type AsPLTree struct {
	Items []AsPLItem `parser:"@@*"`
}

// An AsPLItem has one of its fields set.
type AsPLItem struct {
	Plain *AsPLPlain `parser:"  @@"`
	Block *AsPLBlock `parser:"| @@"`
}

// AsPLPlain is text outside blocks: commands, white space and stray characters.
type AsPLPlain struct {
	Offset int
	Text   string `parser:"@Code"`
}

// Offset returns where the item starts.
func (a AsPLItem) Offset() int {
	if a.Block != nil {
		return a.Block.Offset
	}
	return a.Plain.Offset
}

func (a AsPLItem) length() int {
	if a.Block != nil {
		return len(a.Block.Text)
	}
	return len(a.Plain.Text)
}

// Language returns [AsPL].
func (AsPLTree) Language() Language { return AsPL }

// Pos returns 0.
func (*AsPLTree) Pos() int { return 0 }

func (*AsPLTree) end(f *File) int { return len(f.Text) }

func (t *AsPLTree) children(visit func(Node)) {
	for _, item := range t.Items {
		if item.Block != nil {
			visit(item.Block)
		} else if item.Plain != nil {
			visit(item.Plain)
		}
	}
}

// Pos returns the offset.
func (p *AsPLPlain) Pos() int          { return p.Offset }
func (p *AsPLPlain) end(*File) int     { return p.Offset + len(p.Text) }
func (*AsPLPlain) children(func(Node)) {}

func (t *AsPLTree) normalize() (syntaxTree, error) {
	for i, item := range t.Items {
		switch {
		case (item.Plain == nil) == (item.Block == nil):
			return nil, errItem
		case item.Block != nil:
			if problem := item.Block.check(len(t.Items), i == len(t.Items)-1); problem != "" {
				return nil, fmt.Errorf("the block at item %d %s", i, problem)
			}
		case strings.IndexByte(item.Plain.Text, '[') >= 0 || strings.IndexByte(item.Plain.Text, 0) >= 0:
			return nil, errors.New(`plain text holds "[" or a NUL`)
		}
	}
	if slices.ContainsFunc(t.Items, hasStaleText) {
		tree, _, err := reparse(t)
		return tree, err
	}
	return t, nil
}

// hasStaleText reports whether a command's fields were edited, and its Text was not.
// The Text of a jump does not count, since any edit can move its target.
func hasStaleText(item AsPLItem) bool {
	b := item.Block
	return b != nil && b.Kind != 0 && b.Kind != 'j' && b.Text != "" && !b.matchesText()
}

// spell pads the numbers of all jumps to one length, so that the length of the text does
// not depend on those numbers.
func (t *AsPLTree) spell() string {
	parts := t.spellItems()
	// starts[i] counts the characters before item i, leaving out the digits of jumps, and
	// jumpsBefore[i] the jumps before it. The last entry of each is for the end of the text.
	starts := make([]int, len(parts)+1)
	jumpsBefore := make([]int, len(parts)+1)
	for i, part := range parts {
		starts[i+1] = starts[i] + utf8.RuneCountInString(part)
		jumpsBefore[i+1] = jumpsBefore[i]
		if t.Items[i].isJump() {
			jumpsBefore[i+1]++
		}
	}
	digits := len("-1")
	number := func(target int) int { return starts[target] + digits*jumpsBefore[target] - 1 }
	for len(strconv.Itoa(number(len(parts)))) > digits {
		digits++
	}
	for i, item := range t.Items {
		if item.isJump() {
			parts[i] = fmt.Sprintf("[j,%0*d%s", digits, number(item.Block.Target), parts[i][len("[j,"):])
		}
	}
	return strings.Join(parts, "")
}

// spellItems returns the text of each item, with no number in a jump.
func (t *AsPLTree) spellItems() []string {
	parts := make([]string, len(t.Items))
	previous := "" // the last part that is not empty
	for i, item := range t.Items {
		if item.Block != nil {
			parts[i] = item.Block.spell()
		} else {
			parts[i] = item.Plain.Text
		}
		if previous == "[o, ]" && strings.HasPrefix(parts[i], "]") {
			parts[i] = "[]" + parts[i] // or else the block would store "]"
		}
		previous = cmp.Or(parts[i], previous)
	}
	return parts
}

func (a AsPLItem) isJump() bool { return a.Block != nil && a.Block.Kind == 'j' }

func (t *AsPLTree) hash(h *hasher) {
	for _, item := range t.Items {
		var plain uint64
		if item.Plain != nil {
			plain = h.textAt(item.Plain.Offset, item.Plain.Text)
		}
		h.add(plain, flagBits(item.Plain != nil, item.Block != nil))
		if b := item.Block; b != nil {
			h.add(h.textAt(b.Offset, b.Text), uint64(b.Kind))
			h.add(uint64(b.Value), uint64(b.Target))
			h.add(textBits(b.Argument), textBits(b.Ignored))
		}
	}
}

func (t *AsPLTree) tokens(_ string, yield func(Token) bool) {
	for _, item := range t.Items {
		var more bool
		if item.Block != nil {
			more = item.Block.tokens(yield)
		} else {
			more = asplCharacters.tokens(item.Plain.Offset, item.Plain.Text, yield)
		}
		if !more {
			return
		}
	}
}
