package interp

import (
	"strings"

	"esokit/grammar"
)

// flatten returns the commands of a Brainfuck or Pipe tree, as the tree's
// Commands method does, and for each bracket the index of its partner.
//
// prefixes holds the commands that act on the next character, such as Pipe's "?".
// White space or a comment after one of them becomes a ' ', a command that does nothing.
func flatten(f *grammar.File, prefixes string) (code string, partner []int32) {
	flat := flattener{prefixes: prefixes}
	grammar.Inspect(f, flat.visit)
	return string(flat.code), flat.partner
}

type flattener struct {
	prefixes string
	code     []byte
	partner  []int32
	open     []int32 // the brackets whose partners are still to come
	gap      bool    // there was a comment or white space since the last command
}

func (f *flattener) visit(n grammar.Node) (descend bool) {
	switch n := n.(type) {
	case *grammar.Piece:
		for _, c := range []byte(n.Text) {
			if n.Comment || c <= ' ' {
				f.gap = true
			} else {
				f.add(c)
			}
		}
		return false
	case *grammar.BFLoop, *grammar.PipeLoop:
		f.open = append(f.open, f.add('['))
	case *grammar.PipeScope:
		f.open = append(f.open, f.add('('))
	case nil: // the end of a loop or a scope, or else of the tree or the file
		if len(f.open) > 0 {
			f.closeBracket()
		}
	}
	return true
}

// add appends a command, and returns its index.
func (f *flattener) add(command byte) int32 {
	if f.gap && f.endsInPrefix() {
		f.code = append(f.code, ' ')
		f.partner = append(f.partner, 0)
	}
	f.gap = false
	f.code = append(f.code, command)
	f.partner = append(f.partner, 0)
	return int32(len(f.code) - 1)
}

func (f *flattener) endsInPrefix() bool {
	return len(f.code) > 0 && strings.IndexByte(f.prefixes, f.code[len(f.code)-1]) >= 0
}

func (f *flattener) closeBracket() {
	start := f.open[len(f.open)-1]
	f.open = f.open[:len(f.open)-1]
	closer := byte(']')
	if f.code[start] == '(' {
		closer = ')'
	}
	end := f.add(closer)
	f.partner[start], f.partner[end] = end, start
}
