// Package outline ties a translation to the text of its source, for comments and
// for source maps. It may use grammar, lang and hub.
package outline

import (
	"slices"

	"esokit/translate/internal/lang"
)

// An Outline is what a source has besides its meaning: where each command
// stands, and the comments and paragraphs among them.
type Outline struct {
	Commands []sourceCommand
	// indexes turns a node's position into an index of commands, where it is
	// neither that index already nor an offset.
	indexes  []int32
	byOffset bool
	// Sections are in order. Only those that start with a comment or a
	// paragraph, or straight after a commented line, are listed.
	Sections []lang.Section
}

type sourceCommand struct {
	start, end int32
	depth      int16 // of loops, after the command
	op         byte
	// traits are bits, which keeps a command within 12 bytes. A large source has millions.
	traits uint8
}

const (
	closingTrait = 1 << iota
	inCommentTrait
)

// closes reports whether the command may end a block.
func (c sourceCommand) closes() bool { return c.traits&closingTrait != 0 }

// inComment reports whether the command stands in a comment loop, and so is punctuation.
func (c sourceCommand) inComment() bool { return c.traits&inCommentTrait != 0 }

// index returns the index of the command at a node's position.
func (o *Outline) index(pos int32) int32 {
	switch {
	case o.byOffset:
		i, _ := slices.BinarySearchFunc(o.Commands, pos, func(c sourceCommand, pos int32) int { return int(c.end - 1 - pos) })
		pos = int32(i)
	case pos >= 0 && int(pos) < len(o.indexes):
		pos = o.indexes[pos]
	}
	return max(min(pos, int32(len(o.Commands))-1), 0)
}

// closer returns the command that ends the block which starts at open, looking
// from one command up to another. Where the language has no brackets, that is the
// first jump or loop mark.
func (o *Outline) closer(open, from, to int32) (index int32, ok bool) {
	var depth int16
	if open > 0 {
		depth = o.Commands[open-1].depth
	}
	for i := from; i < to; i++ {
		if c := o.Commands[i]; c.closes() && c.depth <= depth {
			return i, true
		}
	}
	return 0, false
}
