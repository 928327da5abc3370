package lsp

import (
	"cmp"
	"slices"
	"strings"

	"esokit/grammar"
)

// A pair is the two ends of a loop or scope, or a jump and its target.
type pair struct {
	from, to span
	node     grammar.Node
}

func (p pair) isJump() bool {
	_, ok := p.node.(*grammar.AsPLBlock)
	return ok
}

func (p pair) extent() span { return span{min(p.from.start, p.to.start), max(p.from.end, p.to.end)} }

// pairs returns the document's pairs, an outer one before those inside it.
func (d *document) pairs() (pairs []pair) {
	if d.file == nil {
		return nil
	}
	between := func(start, end int32) span { return span{int(start), int(end)} }
	bracket := func(b grammar.Bracket) span { return between(b.Start, b.End) }
	grammar.Inspect(d.file, func(node grammar.Node) bool {
		add := func(from, to span) { pairs = append(pairs, pair{from, to, node}) }
		switch n := node.(type) {
		case *grammar.BFLoop:
			add(bracket(n.Open), bracket(n.Close))
		case *grammar.PipeLoop:
			add(bracket(n.Open), bracket(n.Close))
		case *grammar.PipeScope:
			add(bracket(n.Open), bracket(n.Close))
		case *grammar.DhstixLoop:
			add(between(n.Open.Start, n.Open.End), between(n.Close.Start, n.Close.End))
		case *grammar.PFLoop:
			add(span{n.Pos(), n.Body[0].Offset}, span{n.Count.Offset, n.Count.Offset + len(n.Count.Text)})
		case *grammar.AsPLTree:
			pairs = d.jumps(n)
		}
		return true
	})
	return pairs
}

func (d *document) jumps(tree *grammar.AsPLTree) (jumps []pair) {
	itemSpan := func(index int) span {
		if index == len(tree.Items) {
			return span{len(d.text), len(d.text)}
		}
		if b := tree.Items[index].Block; b != nil {
			return span{b.Offset, b.Offset + len(b.Text)}
		}
		return d.character(tree.Items[index].Offset())
	}
	for i, item := range tree.Items {
		if b := item.Block; b != nil && b.Kind == 'j' {
			jumps = append(jumps, pair{itemSpan(i), itemSpan(b.Target), b})
		}
	}
	return jumps
}

// partners returns the end of a pair that lies at a position, and all that it is
// paired with: several jumps may have one target.
func (d *document) partners(at position) (own span, others []span) {
	offset := d.offset(at)
	for _, p := range d.pairs() {
		if p.from.holds(offset) {
			return p.from, []span{p.to}
		}
		if p.to.holds(offset) {
			own = p.to
			others = append(others, p.from)
		}
	}
	return own, others
}

func (d *document) highlights(p documentParams) (all []documentHighlight) {
	own, others := d.partners(p.Position)
	if others == nil {
		return nil
	}
	for _, s := range append(others, own) {
		all = append(all, documentHighlight{d.rangeOf(s)})
	}
	return all
}

func (d *document) definition(p documentParams) (all []location) {
	_, others := d.partners(p.Position)
	for _, s := range others {
		all = append(all, location{d.uri, d.rangeOf(s)})
	}
	return all
}

// folds returns the pairs and comments that span several lines. Of those that
// start on one line, it returns only the longest.
func (d *document) folds(documentParams) []foldingRange {
	if d.file == nil {
		return nil
	}
	folds := []foldingRange{}
	add := func(first, last int, kind string) {
		if first < last {
			folds = append(folds, foldingRange{first, last, kind})
		}
	}
	for _, p := range d.pairs() {
		s := p.extent()
		first, last := d.starts.Line(s.start), d.starts.Line(s.end-1)
		// A closing bracket that starts its line stays in sight, since the next loop may follow it.
		beforeCloser := d.text[min(d.starts[last], p.to.start):p.to.start]
		if !p.isJump() && strings.TrimSpace(beforeCloser) == "" {
			last--
		}
		add(first, last, "")
	}
	for t := range d.file.Tokens() {
		if t.Command != nil {
			continue
		}
		first := d.starts.Line(t.Start)
		if strings.TrimSpace(d.text[d.starts[first]:t.Start]) != "" {
			first++ // that line is code
		}
		add(first, d.starts.Line(t.End-1), "comment")
	}
	slices.SortStableFunc(folds, func(a, b foldingRange) int { return cmp.Or(a.StartLine-b.StartLine, b.EndLine-a.EndLine) })
	return slices.CompactFunc(folds, func(a, b foldingRange) bool { return a.StartLine == b.StartLine })
}
