package aspl

import (
	"maps"
	"slices"
	"strings"

	"esokit/grammar"
	"esokit/translate/internal/hub"
)

// maxMove is past the end of any tape, and small enough to multiply.
const maxMove = 1 << 36

// tracks are the offsets of the cells that a program needs beside each of
// its own. Those that it does not need are 0.
//
//	| value | counter | spare | visited | origin | mark |
//
// AsPL's "a", [b] and [f] know about the whole tape. If each command always
// finds the pointer at one place, they are worked out beforehand. If not, or if that
// takes far more code, the program sets "visited" in every frame that it comes to,
// marks the first as the origin, and searches.
type tracks struct {
	stride                int64
	counter               int64 // of a [k], or the way to the next block
	spare                 int64
	visited, origin, mark int64

	places []int64 // the pointer before each item, if that is known
	place  int64
	used   []int64 // the cells that may be written, in order, if that is known
}

func (r *reader) chooseTracks(plan []region) {
	uses := map[byte]bool{}
	for _, item := range r.items {
		text := commandsOf(item)
		if b := item.Block; b != nil {
			uses[b.Kind] = uses[b.Kind] || b.Kind != 'k' || loops(text, b.Value)
			uses['b'] = uses['b'] || b.Kind == 'f' && b.Value == 0
		}
		uses['a'], uses['s'] = uses['a'] || strings.Contains(text, "a"), uses['s'] || strings.Contains(text, "s")
	}
	if !uses['f'] && (uses['a'] || uses['b']) {
		r.findPlaces()
	}
	searches := r.places == nil && (uses['a'] || uses['b'] || uses['f'])
	r.stride = 1
	track := func(needed bool) int64 {
		if !needed {
			return 0
		}
		r.stride++
		return r.stride - 1
	}
	r.counter = track(uses['k'] || hasIrreducible(plan))
	r.spare = track(uses['f'] || uses['s'] && r.lineIO)
	r.visited, r.origin, r.mark = track(searches), track(searches && uses['b']), track(uses['f'])
}

func commandsOf(item grammar.AsPLItem) string {
	if item.Block == nil {
		return item.Plain.Text
	} else if item.Block.Kind == 'k' && item.Block.Value > 0 {
		return item.Block.Argument
	}
	return ""
}

// unrollFactor is how much more code it may take to work "a" out beforehand than to
// search. A search takes more cells, and hides their values from analysis.
const unrollFactor = 8

// findPlaces follows the pointer. It gives up if a jump joins two places, or if each
// "a" would have to visit so many cells that the code grows with the square of the source.
func (r *reader) findPlaces() {
	const budget = 1 << 20
	places, used := make([]int64, len(r.items)+1), map[int64]bool{}
	at, steps := int64(startCell), int64(0)
	var moves, prints int64
	reach := hub.Only(at)
	for i, item := range r.items {
		places[i] = at
		text, rounds := commandsOf(item), int64(1)
		switch b := item.Block; {
		case b == nil:
		case b.Kind == 'k' && !loops(text, b.Value) && strings.Trim(text, "+-ht") != "":
			rounds = b.Value
		case b.Kind == 'b':
			to := min(max(b.Value, -1), maxMove)
			at, moves = to, moves+hub.Abs(to-at)
		case b.Kind == 'o' || b.Kind == 'l':
			used[at] = true
		}
		for ; rounds > 0 && text != ""; rounds-- {
			steps += int64(len(text))
			if steps > budget {
				return
			}
			for k := range len(text) {
				switch text[k] {
				case '<', '>':
					at, moves = at+shiftOf(text[k:k+1]), moves+1
				case '+', '-', 'i', 's':
					used[at] = true
				case 'a':
					prints, reach = prints+1, reach.Join(hub.Only(at))
				}
			}
		}
	}
	for i, item := range r.items {
		if b := item.Block; b != nil && b.Kind == 'j' && b.Target < len(r.items) && places[b.Target] != places[i] {
			return
		}
	}
	for cell := range used {
		reach = reach.Join(hub.Only(cell))
	}
	if prints*(reach.Hi-reach.Lo) <= unrollFactor*(prints+moves) {
		r.places, r.used = places, slices.Sorted(maps.Keys(used))
	}
}

func (r *reader) start() {
	r.place = startCell
	r.Op(hub.Move, (startCell+min(r.visited, 1))*r.stride)
	for _, track := range [...]int64{r.visited, r.origin} {
		if track != 0 {
			r.Set(track, 1)
		}
	}
}

// hop goes over frames without marking them as visited.
func (r *reader) hop(frames int64) { r.Op(hub.Move, frames*r.stride) }

func (r *reader) move(by int64) {
	r.place += by
	if r.visited == 0 {
		r.hop(by)
		return
	}
	for n := hub.Abs(by); n > 0 && !r.Full(); n-- {
		r.hop(by / hub.Abs(by))
		r.Set(r.visited, 1)
	}
}

// rewind goes to the lowest frame that has been visited.
func (r *reader) rewind() {
	r.On(r.visited, hub.While, func() { r.hop(-1) })
	r.hop(1)
}

// seek goes in a direction to where a track is 1, and leaves it 0.
func (r *reader) seek(track, direction int64) {
	r.Beside(track, func() {
		r.Op(hub.Add, -1)
		r.Block(hub.While, func() {
			r.Op(hub.Add, 1)
			r.hop(direction)
			r.Op(hub.Add, -1)
		})
	})
}

func (r *reader) goTo(cell int64) {
	cell = min(max(cell, -1), maxMove)
	if r.places == nil {
		r.rewind()
		r.seek(r.origin, 1)
		r.Set(r.origin, 1)
		r.place = startCell
	}
	r.move(cell - r.place)
}

// printAll reads "a".
func (r *reader) printAll() {
	if r.places == nil {
		r.printVisited()
		return
	}
	var blank int64 // the offset of a cell that is 0
	if len(r.used) > 0 {
		blank = (r.used[len(r.used)-1] + 1 - r.place) * r.stride
	}
	for i := 0; i < len(r.used) && !r.Full(); i++ {
		r.Beside((r.used[i]-r.place)*r.stride, r.printUnlessZero)
	}
	r.printNewline(blank, 0)
}

// printVisited prints each frame that has been visited. It clears "visited" in the
// current frame, so that a walk along that track stops there from either side.
//
//	0 1 1 1 0 1 1 0
//	        ^
func (r *reader) printVisited() {
	printAndHop := func() {
		r.printUnlessZero()
		r.hop(1)
	}
	r.Set(r.visited, 0)
	r.hop(-1)
	r.rewind()
	r.On(r.visited, hub.While, printAndHop)
	r.On(r.visited, hub.DoWhile, printAndHop)
	r.hop(-1)
	r.On(r.visited, hub.While, func() { r.hop(-1) })
	r.printNewline(r.visited, 1)
}

func (r *reader) printUnlessZero() { r.Block(hub.If, func() { r.Op(hub.WriteChar, 0) }) }

// printNewline uses the cell at an offset, and then stores a value there.
func (r *reader) printNewline(offset, after int64) {
	r.Beside(offset, func() {
		r.Op(hub.Set, '\n')
		r.Op(hub.WriteChar, 0)
		r.Op(hub.Set, after)
	})
}

func (r *reader) find(value int64) {
	if value == 0 { // also in a cell that was never visited
		r.goTo(0)
		r.Block(hub.While, func() { r.move(1) })
		return
	}
	// Go up the visited cells until one holds the value.
	r.Set(r.mark, 1)
	r.rewind()
	r.Set(r.spare, 1)
	r.On(r.spare, hub.While, func() {
		r.Set(r.spare, 0)
		r.Op(hub.Add, -value)
		r.Block(hub.If, func() {
			r.Op(hub.Add, value)
			r.hop(1)
			r.On(r.visited, hub.If, func() { r.Set(r.spare, 1) })
			r.Op(hub.Add, -value)
		})
		r.Op(hub.Add, value)
	})
	r.On(r.visited, hub.IfZero, func() {
		r.seek(r.mark, -1)
		r.Set(r.mark, 1)
	})
	// Fetch the mark from where the search began.
	r.Set(r.spare, 1)
	r.rewind()
	r.seek(r.mark, 1)
	r.rewind()
	r.seek(r.spare, 1)
}
