// Package outline ties a translation to the text of its source, so that comments
// can follow their code and a source map can lead back.
//
//	source --Read--> Outline --Tie, with a writer's marks--> Ties --Sections--> comments
//	                                                            \---Origins---> source map
//
// It may use grammar, internal/text, lang and hub.
package outline

import (
	"slices"

	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// An Outline is what a source has besides its meaning: where each command
// stands, and the comments and paragraphs among them.
type Outline struct {
	commands []command
	// sections are in order. Only those that start with a comment or a
	// paragraph, or straight after a commented line, are listed.
	sections []lang.Section

	// byOffset says that a node's position is an offset in the source's text.
	// Otherwise it counts commands.
	byOffset bool
	// indexes turns a position into an index of commands, in a language with prefixes.
	// The two differ because its reader counts a gap after a prefix as one more command.
	indexes []int32
}

// A command is one of the source's commands. It takes 12 bytes, since a large source has millions.
type command struct {
	start, end int32
	depth      int16 // of blocks, after the command
	op         byte
	flags      commandFlags
}

type commandFlags uint8

const (
	// mayClose is for a command that may end a block. Where a language has no
	// brackets, that is any jump or loop mark.
	mayClose commandFlags = 1 << iota
	// inCommentLoop is for a command within a block that never runs. It is punctuation.
	inCommentLoop
)

func (c command) is(flag commandFlags) bool { return c.flags&flag != 0 }

func (c command) opens() bool { return c.op == '[' || c.op == '(' }

// A Locator is a tree whose reader gives each node the index of a command for a
// position. Other readers give an offset.
type Locator interface {
	Locate(src *grammar.Source, index int) (start, end int)
}

// SectionStarts returns the index of each command at which a section starts, in order.
func (o *Outline) SectionStarts() []int32 {
	starts := make([]int32, len(o.sections))
	for i, s := range o.sections {
		starts[i] = s.First
	}
	return starts
}

// commandAt returns the index of the command at a node's position, or of the nearest.
func (o *Outline) commandAt(pos int32) int32 {
	index := pos
	switch {
	case o.byOffset:
		i, _ := slices.BinarySearchFunc(o.commands, pos, func(c command, pos int32) int { return int(c.end - 1 - pos) })
		index = int32(i)
	case int(pos) < len(o.indexes):
		index = o.indexes[pos]
	}
	return min(index, int32(len(o.commands))-1)
}

// blockEnd returns the command that ends the block which starts at open. It looks
// from one index up to another.
func (o *Outline) blockEnd(open, from, to int32) (index int32, ok bool) {
	var depth int16
	if open > 0 {
		depth = o.commands[open-1].depth
	}
	for i := from; i < to; i++ {
		if c := o.commands[i]; c.is(mayClose) && c.depth <= depth {
			return i, true
		}
	}
	return 0, false
}
