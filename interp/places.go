package interp

import "esokit/grammar"

// A Place is a range of a program's text, or of a file that it imports.
type Place struct {
	Source     *grammar.Source
	Start, End int
}

// commandPlaces holds the start and the end of each command of a program.
type commandPlaces [][2]int32

func (p *commandPlaces) add(start, end int) { *p = append(*p, [2]int32{int32(start), int32(end)}) }

// at returns the place of the command with an index, or the end of the text.
func (p *commandPlaces) at(src *grammar.Source, index int) Place {
	if index >= len(*p) {
		return Place{src, len(src.Text), len(src.Text)}
	}
	return Place{src, int((*p)[index][0]), int((*p)[index][1])}
}
