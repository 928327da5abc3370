package diff

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// go-diff is quadratic unless the clock stops it, and has only so many code
// points to number lines with. So lines that occur once in each text serve as
// anchors, and go-diff gets what lies between them, a window at a time.
// Past any of these bounds a diff is longer than it need be, and still right.
const (
	maxLines = 6_000_000     // in both texts; more are replaced wholesale
	window   = 1000          // lines of both texts in one call of go-diff
	maxWork  = 2_000_000_000 // the sum of the squares of the windows
)

// A line is one that occurs in both texts.
type line struct {
	id             int32 // equal lines have the same
	number, offset int32
}

func (l line) start() position { return position{int(l.number), int(l.offset)} }

// A matcher turns pairs of equal lines, in order, into the changes between them.
type matcher struct {
	old, new     []byte
	oldAt, newAt position // after the last pair
	changes      []change
	work         int
}

func changes(old, new []byte) []change {
	m := matcher{old: old, new: new}
	oldEnd, newEnd := position{countLines(old), len(old)}, position{countLines(new), len(new)}
	if oldEnd.line+newEnd.line <= maxLines {
		a, b, unique := sharedLines(old, new)
		i, j := 0, 0
		for _, anchor := range anchors(a, b, unique) {
			m.between(a[i:anchor.i], b[j:anchor.j])
			m.pair(a[anchor.i], b[anchor.j])
			i, j = int(anchor.i)+1, int(anchor.j)+1
		}
		m.between(a[i:], b[j:])
	}
	m.reach(oldEnd, newEnd)
	return m.changes
}

func (m *matcher) reach(oldAt, newAt position) {
	if oldAt != m.oldAt || newAt != m.newAt {
		m.changes = append(m.changes, change{m.oldAt, oldAt, m.newAt, newAt})
	}
}

func (m *matcher) pair(a, b line) {
	m.reach(a.start(), b.start())
	m.oldAt, m.newAt = a.start().next(m.old), b.start().next(m.new)
}

// sharedLines lists each text's lines that the other has too, and says for
// each id whether it occurs exactly once in both.
func sharedLines(old, new []byte) (a, b []line, unique []bool) {
	ids := map[string]int32{}
	var counts [][2]uint8 // 2 stands for many
	list := func(side int, text []byte) (lines []line) {
		var number, offset int32
		for content := range bytes.Lines(text) {
			id, known := ids[string(content)]
			if !known && side == 0 {
				id, known = int32(len(counts)), true
				ids[string(content)] = id
				counts = append(counts, [2]uint8{})
			}
			if known {
				counts[id][side] = min(counts[id][side]+1, 2)
				lines = append(lines, line{id, number, offset})
			}
			number, offset = number+1, offset+int32(len(content))
		}
		return lines
	}
	a, b = list(0, old), list(1, new)
	unique = make([]bool, len(counts))
	for id, count := range counts {
		unique[id] = count == [2]uint8{1, 1}
	}
	return slices.DeleteFunc(a, func(l line) bool { return counts[l.id][1] == 0 }), b, unique
}

// An anchor says that a[i] is b[j].
type anchor struct{ i, j int32 }

// anchors finds the longest chain of unique lines that is in order in both
// texts, by patience sorting.
func anchors(a, b []line, unique []bool) []anchor {
	inB := make([]int32, len(unique))
	for j, l := range b {
		inB[l.id] = int32(j)
	}
	var tails []anchor              // the lowest end of a chain of each length
	before := make([]int32, len(a)) // the link before each in its chain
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
	for k := len(tails) - 1; k > 0; k-- {
		i := before[tails[k].i]
		tails[k-1] = anchor{i, inB[a[i].id]}
	}
	return tails
}

// between pairs what it can of the lines between two anchors.
func (m *matcher) between(a, b []line) {
	same := 0
	for same < min(len(a), len(b)) && a[len(a)-1-same].id == b[len(b)-1-same].id {
		same++
	}
	endA, endB := a[len(a)-same:], b[len(b)-same:]
	a, b = a[:len(a)-same], b[:len(b)-same]
	for len(a) > 0 && len(b) > 0 {
		i, j := 1, 1
		if a[0].id == b[0].id {
			m.pair(a[0], b[0])
		} else if m.work < maxWork {
			i, j = m.window(a[:min(len(a), window/2)], b[:min(len(b), window/2)])
		}
		a, b = a[i:], b[j:]
	}
	for k := range same {
		m.pair(endA[k], endB[k])
	}
}

// window pairs lines with go-diff, and returns how many of each it is done
// with: those up to the last pair, or all if there is none.
func (m *matcher) window(a, b []line) (doneA, doneB int) {
	m.work += (len(a) + len(b)) * (len(a) + len(b))
	codes := map[int32]rune{}
	spell := func(lines []line) []rune {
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
		switch n := utf8.RuneCountInString(d.Text); d.Type {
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
