package bf

import (
	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// respellBF returns the source's tree in another spelling, unless its dialect needs other commands.
func respellBF(src *lang.Source, to grammar.Language) grammar.Tree {
	if !plainDialect(src) {
		return nil
	}
	from := src.File.Language()
	tree := &grammar.BFTree{Items: respellItems(src.File.Tree.(*grammar.BFTree).Items, func(comment string) string {
		if from != to {
			comment = from.Unescape(comment, false)
		}
		return to.Escape(comment, false)
	})}
	tree.SetLanguage(to)
	return tree
}

// respellItems returns items with their comments changed. It copies only the
// parts that hold a comment.
func respellItems(items []grammar.BFItem, change func(string) string) []grammar.BFItem {
	out := items
	replace := func(i int, item grammar.BFItem) {
		if &out[0] == &items[0] {
			out = append([]grammar.BFItem(nil), items...)
		}
		out[i] = item
	}
	for i, item := range items {
		if loop := item.Loop; loop != nil {
			if body := respellItems(loop.Body, change); len(body) > 0 && &body[0] != &loop.Body[0] {
				replace(i, grammar.BFItem{Loop: &grammar.BFLoop{Open: loop.Open, Body: body, Close: loop.Close}})
			}
			continue
		}
		for k, piece := range item.Pieces.List {
			if !piece.Comment {
				continue
			}
			if out[i] == item {
				replace(i, grammar.BFItem{Pieces: &grammar.Pieces{List: append([]grammar.Piece(nil), item.Pieces.List...)}})
			}
			out[i].Pieces.List[k].Text = change(piece.Text)
		}
	}
	return out
}
