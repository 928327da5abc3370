package diff

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// go-diff cannot be given whole texts. It takes quadratic time unless the clock
// stops it, and it needs a code point for each distinct line, so it can run
// out of them. Instead, lines that occur once in each text serve as anchors, and
// go-diff gets what lies between two anchors, a window at a time.
//
// Past any of these bounds a diff is longer than it need be, but still right.
const (
	maxLines  = 6_000_000     // in both texts; more are replaced wholesale
	maxWindow = 1000          // lines of both texts in one call of go-diff
	maxWork   = 2_000_000_000 // the sum of the squares of the windows
)

// A sharedLine is a line that occurs in both texts.
type sharedLine struct {
	id             int32 // the same for equal lines
	number, offset int32
}

func (l sharedLine) start() position { return position{int(l.number), int(l.offset)} }

// A matcher turns pairs of equal lines, in order, into the changes between them.
type matcher struct {
	old, new     []byte
	oldAt, newAt position // after the last pair
	changes      []change
	work         int // counts towards maxWork
}

// changes returns the changes that turn the old text into the new, in order.
func changes(old, new []byte) []change {
	m := matcher{old: old, new: new}
	oldEnd, newEnd := position{countLines(old), len(old)}, position{countLines(new), len(new)}
	if oldEnd.line+newEnd.line <= maxLines {
		a, b, unique := sharedLines(old, new)
		i, j := 0, 0
		for _, anchor := range anchors(a, b, unique) {
			m.matchBetween(a[i:anchor.i], b[j:anchor.j])
			m.pair(a[anchor.i], b[anchor.j])
			i, j = int(anchor.i)+1, int(anchor.j)+1
		}
		m.matchBetween(a[i:], b[j:])
	}
	m.addChangeUpTo(oldEnd, newEnd)
	return m.changes
}

// addChangeUpTo records the lines from the last pair up to two positions as a
// change, unless there are none.
func (m *matcher) addChangeUpTo(oldAt, newAt position) {
	if oldAt != m.oldAt || newAt != m.newAt {
		m.changes = append(m.changes, change{m.oldAt, oldAt, m.newAt, newAt})
	}
}

// pair records that an old line stays, as a new one.
func (m *matcher) pair(a, b sharedLine) {
	m.addChangeUpTo(a.start(), b.start())
	m.oldAt = a.start().next(m.old)
	m.newAt = b.start().next(m.new)
}

// sharedLines lists each text's lines that the other has too, and says for
// each id whether it occurs exactly once in both.
func sharedLines(old, new []byte) (a, b []sharedLine, unique []bool) {
	ids := map[string]int32{}
	const oldSide, newSide = 0, 1
	var counts [][2]uint8 // by id and side; 2 stands for many
	list := func(side int, text []byte) (lines []sharedLine) {
		var number, offset int32
		for content := range bytes.Lines(text) {
			id, known := ids[string(content)]
			if !known && side == oldSide {
				id = int32(len(counts))
				known = true
				ids[string(content)] = id
				counts = append(counts, [2]uint8{})
			}
			if known {
				counts[id][side] = min(counts[id][side]+1, 2)
				lines = append(lines, sharedLine{id, number, offset})
			}
			number++
			offset += int32(len(content))
		}
		return lines
	}
	a = list(oldSide, old) // first, because it gives the ids
	b = list(newSide, new)
	unique = make([]bool, len(counts))
	for id, count := range counts {
		unique[id] = count == [2]uint8{1, 1}
	}
	return slices.DeleteFunc(a, func(l sharedLine) bool { return counts[l.id][newSide] == 0 }), b, unique
}

// An anchor says that a[i] is b[j].
type anchor struct{ i, j int32 }

// anchors finds the longest chain of unique lines that is in order in both
// texts, by patience sorting.
func anchors(a, b []sharedLine, unique []bool) []anchor {
	inB := make([]int32, len(unique))
	for j, l := range b {
		inB[l.id] = int32(j)
	}
	var tails []anchor              // for each length, the last anchor of the chain that ends earliest in b
	before := make([]int32, len(a)) // for each i, the i of the anchor before it in its chain
	for i, l := range a {
		if !unique[l.id] {
			continue
		}
		next := anchor{int32(i), inB[l.id]}
		n := sort.Search(len(tails), func(k int) bool { return tails[k].j > next.j })
		if n > 0 {
			before[i] = tails[n-1].i
		}
		if n == len(tails) {
			tails = append(tails, next)
		}
		tails[n] = next
	}
	// Follow the longest chain back from its end, and store it in tails.
	for k := len(tails) - 1; k > 0; k-- {
		i := before[tails[k].i]
		tails[k-1] = anchor{i, inB[a[i].id]}
	}
	return tails
}

// matchBetween pairs what it can of the lines between two anchors.
func (m *matcher) matchBetween(a, b []sharedLine) {
	suffix := 0
	for suffix < min(len(a), len(b)) && a[len(a)-1-suffix].id == b[len(b)-1-suffix].id {
		suffix++
	}
	endA, endB := a[len(a)-suffix:], b[len(b)-suffix:]
	a, b = a[:len(a)-suffix], b[:len(b)-suffix]
	for len(a) > 0 && len(b) > 0 {
		i, j := 1, 1
		if a[0].id == b[0].id {
			m.pair(a[0], b[0])
		} else if m.work < maxWork {
			i, j = m.matchWindow(a[:min(len(a), maxWindow/2)], b[:min(len(b), maxWindow/2)])
		}
		a, b = a[i:], b[j:]
	}
	for k := range suffix {
		m.pair(endA[k], endB[k])
	}
}

// matchWindow pairs lines with go-diff. It returns how many lines of each list it
// has used up: those up to the last pair, or all if there is no pair.
func (m *matcher) matchWindow(a, b []sharedLine) (doneA, doneB int) {
	m.work += (len(a) + len(b)) * (len(a) + len(b))
	codes := map[int32]rune{}
	spell := func(lines []sharedLine) []rune {
		text := make([]rune, len(lines))
		for i, l := range lines {
			if codes[l.id] == 0 {
				codes[l.id] = rune(len(codes) + 1)
			}
			text[i] = codes[l.id]
		}
		return text
	}
	differ := diffmatchpatch.New()
	differ.DiffTimeout = 0
	i, j := 0, 0
	doneA, doneB = len(a), len(b)
	for _, d := range differ.DiffMainRunes(spell(a), spell(b), false) {
		n := utf8.RuneCountInString(d.Text)
		switch d.Type {
		case diffmatchpatch.DiffDelete:
			i += n
		case diffmatchpatch.DiffInsert:
			j += n
		case diffmatchpatch.DiffEqual:
			for range n {
				m.pair(a[i], b[j])
				i, j = i+1, j+1
				doneA, doneB = i, j
			}
		}
	}
	return doneA, doneB
}
