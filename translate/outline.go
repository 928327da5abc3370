package translate

import "slices"

// An outline is what a source has besides its meaning: where each command
// stands, and the comments and paragraphs among them.
type outline struct {
	commands []sourceCommand
	// indexes turns a node's position into an index of commands, where it is
	// neither that index already nor an offset.
	indexes  []int32
	byOffset bool
	// sections are in order. Only those that start with a comment or a
	// paragraph, or straight after a commented line, are listed.
	sections []section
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

// A section is the code from one command up to the next section, with the
// comments about it. It starts on a new line.
type section struct {
	first int32 // the index of that command
	// above are the lines before the code; an empty one parts paragraphs.
	// beside are those of a comment that follows the code on its line.
	above, beside []string
}

// raise moves a section's comment from beside its code to above it.
func (s *section) raise() { s.above, s.beside = append(s.above, s.beside...), nil }

func (s *section) commented() bool {
	return len(s.beside) > 0 || slices.ContainsFunc(s.above, func(line string) bool { return line != "" })
}

// index returns the index of the command at a node's position.
func (o *outline) index(pos int32) int32 {
	switch {
	case o.byOffset:
		i, _ := slices.BinarySearchFunc(o.commands, pos, func(c sourceCommand, pos int32) int { return int(c.end - 1 - pos) })
		pos = int32(i)
	case pos >= 0 && int(pos) < len(o.indexes):
		pos = o.indexes[pos]
	}
	return max(min(pos, int32(len(o.commands))-1), 0)
}

// closer returns the command that ends the block which starts at open, looking
// from one command up to another. Where the language has no brackets, that is the
// first jump or loop mark.
func (o *outline) closer(open, from, to int32) (index int32, ok bool) {
	var depth int16
	if open > 0 {
		depth = o.commands[open-1].depth
	}
	for i := from; i < to; i++ {
		if c := o.commands[i]; c.closes() && c.depth <= depth {
			return i, true
		}
	}
	return 0, false
}
