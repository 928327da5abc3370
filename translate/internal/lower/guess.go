package lower

import (
	"iter"

	"esokit/translate/internal/hub"
	"esokit/translate/internal/lift"
)

// maxLiftedStacks bounds the search for a layout.
const maxLiftedStacks = 8

// Guess yields the programs from which [To] may have made low. It reads low with
// the phrases of each layout in turn. Floored says that the pointer of low never goes
// left of where it starts.
func Guess(low []hub.Node, m Machine, floored bool) iter.Seq[*hub.Program] {
	return func(yield func(*hub.Program) bool) {
		// There is about one token for each node: half of the nodes are moves, which take
		// none, and few others take more than two.
		size := 0
		for range hub.All(low) {
			size++
		}
		tokens, _ := tokenize(make([]lift.Token, 0, size), low, 0)
		for _, l := range layouts(m, walks(low)) {
			book := phrasebookOf(l)
			body, ok := book.Read(tokens, int64(book.origin))
			if ok && !yieldReadings(body, l, floored, yield) {
				return
			}
		}
	}
}

// yieldReadings yields a body that was read in a layout, with each model and console
// that it may have had. The phrases tell neither. It reports whether to go on.
func yieldReadings(body []hub.Node, l layout, floored bool, yield func(*hub.Program) bool) bool {
	if l.stacks > 0 {
		body = hub.RestoreLen(body)
	}
	p := &hub.Program{Body: body}
	ring := p.First(hub.WriteRing) != nil
	p.Floored = floored || ring || p.First(hub.Left) != nil
	if n := p.First(hub.ReadNumber); n != nil && l.machine != Integers {
		p.Assume(hub.Condition{Kind: hub.NumbersRead, Pos: n.Pos})
	}
	mayWrap := l.model() != hub.Integer && p.First(hub.ReadNumber, hub.WriteNumber) == nil && p.Stacks() == 0
	for _, reading := range [...]struct {
		possible bool
		model    hub.Model
		console  hub.Console
	}{
		{mayWrap, l.model(), hub.OfBytes},
		{!ring, hub.Integer, hub.OfCharacters},
		{mayWrap && !ring, l.model(), hub.OfCharacters},
	} {
		if reading.possible && !yield(hub.Recast(p, reading.model, reading.console)) {
			return false
		}
	}
	return true
}

// walks returns the distances by which loops in body walk along the tape.
func walks(body []hub.Node) map[int64]bool {
	found := map[int64]bool{}
	for n := range hub.All(body) {
		if n.Kind == hub.While && len(n.Body) == 1 && n.Body[0].Kind == hub.Move {
			found[hub.Abs(n.Body[0].N)] = true
		}
	}
	return found
}

// layouts lists what [To] may choose for a machine. It leaves out each layout whose
// templates walk by a distance that is not among walks.
func layouts(m Machine, walks map[int64]bool) (all []layout) {
	for _, word := range wordLayouts(m) {
		all = appendFrames(all, word, walks)
		if m == Bytes {
			word.codec = true
			all = appendFrames(all, word, walks)
		}
	}
	if m == Bytes {
		all = append(all,
			layout{limbs: 1, omit: 1},
			layout{limbs: 1, stacks: 1, stackForm: sliding},
			layout{limbs: 2, anyCell: true},
			layout{limbs: 4, anyCell: true})
	}
	for _, s := range [...]shape{line, circle} {
		if l := (layout{machine: m, limbs: 1, ring: s}); walks[int64(newFrame(l).stride)] {
			all = append(all, l)
		}
	}
	return all
}

// wordLayouts returns a layout for each word that a machine may get.
func wordLayouts(m Machine) (words []layout) {
	for _, limbs := range [...]int{1, 2, 4, 8} {
		words = append(words, layout{machine: m, limbs: limbs})
	}
	if m == Integers {
		return words
	}
	for _, digits := range decimalSizes {
		words = append(words, layout{machine: m, digits: digits}, layout{machine: m, digits: digits, longAdds: true})
	}
	return words
}

// appendFrames appends the layouts around one word: with a marked edge, with nothing
// more, and with stacks.
func appendFrames(all []layout, word layout, walks map[int64]bool) []layout {
	withEdge := word
	withEdge.edge = true
	for _, l := range [...]layout{withEdge, word} {
		if newFrame(l).stride > 1 { // else lowering changes nothing
			all = append(all, l)
		}
	}
	if word.limbs == 0 || word.machine == Counters {
		return all
	}
	for stacks := 1; stacks <= maxLiftedStacks; stacks++ {
		for _, form := range [...]stackForm{plainRows, markedRows} {
			l := word
			l.stacks = stacks
			l.stackForm = form
			if walks[int64(l.row())] && (l.limbs == 1 || form == markedRows) {
				all = append(all, l)
			}
		}
	}
	return all
}
