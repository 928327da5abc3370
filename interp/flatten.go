package interp

import (
	"strings"

	"esokit/grammar"
)

// flatten returns the commands of a Brainfuck or Pipe tree, as the tree's
// Commands method does, and for each bracket the index of its partner. A gap
// after one of the prefixes counts as a command that does nothing.
func flatten(f *grammar.File, prefixes string) (code string, partner []int32) {
	var (
		commands []byte
		open     []int32
		gap      bool
	)
	add := func(c byte) {
		if last := len(commands) - 1; gap && last >= 0 && strings.IndexByte(prefixes, commands[last]) >= 0 {
			commands, partner = append(commands, ' '), append(partner, 0)
		}
		commands, partner, gap = append(commands, c), append(partner, 0), false
	}
	enter := func(c byte) {
		add(c)
		open = append(open, int32(len(commands)-1))
	}
	grammar.Inspect(f, func(n grammar.Node) bool {
		switch n := n.(type) {
		case *grammar.Piece:
			for _, c := range []byte(n.Text) {
				if n.Comment || c <= ' ' {
					gap = true
				} else {
					add(c)
				}
			}
			return false
		case *grammar.BFLoop, *grammar.PipeLoop:
			enter('[')
		case *grammar.PipeScope:
			enter('(')
		case nil:
			if last := len(open) - 1; last >= 0 {
				start := open[last]
				add("])"[strings.IndexByte("[(", commands[start])])
				end := int32(len(commands) - 1)
				partner[start], partner[end], open = end, start, open[:last]
			}
		}
		return true
	})
	return string(commands), partner
}
