package translate

import (
	"esokit/grammar"
	"esokit/internal/hub"
)

const pipeslashSyntax = "/|"

// pipeslash has Brainfuck's tree, and so its reader and its writer.
func pipeslash() language {
	l := brainfuck()
	l.write = func(p *hub.Program, w wishes) (*draft, error) {
		d, err := writeBF(p, w)
		if err == nil {
			d.tree.(*grammar.BFTree).Pipeslash = true
		}
		return d, err
	}
	l.recite = reciteWith(l.write, hub.OfBytes)
	// Its author's interpreter runs Brainfuck's commands as well.
	l.syntax = pipeslashSyntax + bfSyntax
	return l
}

// respell returns the source's own tree if the target has that tree too, so
// that every command and comment stays in its place.
func (j *job) respell(to grammar.Language) (grammar.Tree, bool) {
	from := j.file.Language()
	tree, isBF := j.file.Tree.(*grammar.BFTree)
	switch {
	case j.Eval:
		return nil, false
	case !isBF:
		return j.file.Tree, from == to && to == grammar.Pipe
	case to != grammar.BF && to != grammar.Pipeslash || !j.plainDialect():
		return nil, false
	case from == to:
		return tree, true
	case to == grammar.BF:
		return &grammar.BFTree{Items: respellItems(tree.Items, pipeslashSyntax, bfSyntax)}, true
	}
	return &grammar.BFTree{Items: respellItems(tree.Items, bfSyntax, pipeslashSyntax), Pipeslash: true}, true
}

func respellItems(items []grammar.BFItem, from, to string) []grammar.BFItem {
	out := make([]grammar.BFItem, len(items))
	for i, item := range items {
		if item.Loop != nil {
			out[i].Loop = &grammar.BFLoop{Body: respellItems(item.Loop.Body, from, to)}
			continue
		}
		out[i].Pieces = &grammar.Pieces{List: make([]grammar.Piece, len(item.Pieces.List))}
		for k, piece := range item.Pieces.List {
			if piece.Comment {
				piece.Text = disarm(rearm(piece.Text, from), to)
			}
			out[i].Pieces.List[k] = piece
		}
	}
	return out
}
