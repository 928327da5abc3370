package grammar

import (
	"errors"
	"fmt"
	"slices"
	"strings"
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
func (p *AsPLPlain) Pos() int { return p.Offset }

func (*AsPLPlain) children(func(Node)) {}

func (t *AsPLTree) normalize() (Tree, error) {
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
	return t, nil
}

func (t *AsPLTree) tokens(_ *Source, yield func(Token) bool) {
	plain := asplCommands[:slices.IndexFunc(asplCommands, func(c Command) bool { return !IsAsPLCommand(c.Op) })]
	for _, item := range t.Items {
		if item.Block != nil {
			item.Block.token(yield)
			continue
		}
		characterTokens(item.Plain.Offset, item.Plain.Text, plain, yield)
	}
}
