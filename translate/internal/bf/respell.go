package bf

import (
	"slices"

	"esokit/grammar"
	"esokit/translate/internal/lang"
)

// respell returns the source's tree in another spelling, or nil if its dialect
// needs other commands. Only the comments change: each spelling has its own stand-ins
// for the characters that it would take for code.
func respell(src *lang.Source, to grammar.Language) grammar.Tree {
	if !inDefaultDialect(src) {
		return nil
	}
	from := src.File.Language()
	items, _ := changeComments(treeOf(src).Items, func(comment string) string {
		if from != to {
			comment = from.Unescape(comment, false)
		}
		return to.Escape(comment, false)
	})
	tree := &grammar.BFTree{Items: items}
	tree.SetLanguage(to)
	return tree
}

// changeComments returns items with their comments changed, and whether they have
// any. It copies only the parts that hold one, and shares the rest with items.
func changeComments(items []grammar.BFItem, change func(string) string) (changed []grammar.BFItem, commented bool) {
	changed = items
	for i, item := range items {
		item, ok := changeItem(item, change)
		if !ok {
			continue
		}
		if !commented {
			changed = slices.Clone(items)
			commented = true
		}
		changed[i] = item
	}
	return changed, commented
}

// changeItem is changeComments for one item.
func changeItem(item grammar.BFItem, change func(string) string) (changed grammar.BFItem, commented bool) {
	if loop := item.Loop; loop != nil {
		body, commented := changeComments(loop.Body, change)
		if !commented {
			return item, false
		}
		return grammar.BFItem{Loop: &grammar.BFLoop{Open: loop.Open, Body: body, Close: loop.Close}}, true
	}
	if !slices.ContainsFunc(item.Pieces.List, func(piece grammar.Piece) bool { return piece.Comment }) {
		return item, false
	}
	pieces := slices.Clone(item.Pieces.List)
	for i, piece := range pieces {
		if piece.Comment {
			pieces[i].Text = change(piece.Text)
		}
	}
	return grammar.BFItem{Pieces: &grammar.Pieces{List: pieces}}, true
}
