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

// tracks are the offsets of the cells that a program needs beside each of its own.
// Those that it does not need are 0.
//
//	| value | counter | spare | visited | origin | mark |
//
// AsPL's "a", [b] and [f] act on the whole tape. If the pointer's place at every command
// is known, "a" and [b] become fixed moves. If it is not, or if those moves take far more
// code, or if there is an [f], the program sets "visited" in every frame that it comes
// to, and searches along that track.
type tracks struct {
	stride  int64 // the size of a frame
	counter int64 // of a [k], or the distance to the next basic block
	spare   int64 // a scratch cell
	visited int64
	origin  int64 // 1 in the frame where the program starts
	mark    int64 // 1 in the frame where an [f] starts

	pointers []int64 // the pointer before each item, if that is known
	pointer  int64   // at the command being read, if that is known
	used     []int64 // the cells that may be written, in order, if that is known
}

// features says which of the commands that may need a track a program has.
type features struct {
	loops     bool // a [k] that is read as a loop
	reads     bool // "s"
	printsAll bool // "a"
	goesTo    bool // [b], or an [f] for 0, which starts with one
	finds     bool // [f]
}

func featuresOf(items []grammar.AsPLItem) (has features) {
	for _, item := range items {
		text := commandsOf(item)
		has.reads = has.reads || strings.Contains(text, "s")
		has.printsAll = has.printsAll || strings.Contains(text, "a")
		switch b := item.Block; {
		case b == nil:
		case b.Kind == 'k':
			has.loops = has.loops || becomesLoop(text, b.Value)
		case b.Kind == 'b':
			has.goesTo = true
		case b.Kind == 'f':
			has.finds = true
			has.goesTo = has.goesTo || b.Value == 0
		}
	}
	return has
}

func (r *reader) chooseTracks(regions []region) {
	has := featuresOf(r.items)
	if !has.finds && (has.printsAll || has.goesTo) {
		r.followPointer()
	}
	searches := r.pointers == nil && (has.printsAll || has.goesTo || has.finds)
	r.stride = 1
	trackIf := func(needed bool) int64 {
		if !needed {
			return 0
		}
		r.stride++
		return r.stride - 1
	}
	r.counter = trackIf(has.loops || hasIrreducible(regions))
	r.spare = trackIf(has.finds || has.reads && r.lineIO)
	r.visited = trackIf(searches)
	r.origin = trackIf(searches && has.goesTo)
	r.mark = trackIf(has.finds)
}

// commandsOf returns the plain commands that an item runs.
func commandsOf(item grammar.AsPLItem) string {
	if item.Block == nil {
		return item.Plain.Text
	}
	if item.Block.Kind == 'k' && item.Block.Value > 0 {
		return item.Block.Argument
	}
	return ""
}

// unrollFactor is how much more code it may take to work "a" out beforehand than to
// search. A search takes more cells, and hides their values from analysis.
const unrollFactor = 8

// followPointer fills in pointers and used. It gives up if the pointer differs between
// the two ends of a jump, or if each "a" would have to visit so many cells that the code
// grows with the square of the source.
func (r *reader) followPointer() {
	const budget = 1 << 20
	pointers := make([]int64, len(r.items)+1)
	used := map[int64]bool{}
	at := int64(startCell)
	var steps, moves, prints int64
	reach := hub.Only(at)
	for i, item := range r.items {
		pointers[i] = at
		text := commandsOf(item)
		rounds := int64(1)
		switch b := item.Block; {
		case b == nil:
		case b.Kind == 'k' && !becomesLoop(text, b.Value) && !isArithmetic(text):
			rounds = b.Value
		case b.Kind == 'b':
			to := min(max(b.Value, -1), maxMove)
			moves += hub.Abs(to - at)
			at = to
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
					at += shiftOf(text[k : k+1])
					moves++
				case '+', '-', 'i', 's':
					used[at] = true
				case 'a':
					prints++
					reach = reach.Join(hub.Only(at))
				}
			}
		}
	}
	for i, item := range r.items {
		if b := item.Block; b != nil && b.Kind == 'j' && b.Target < len(r.items) && pointers[b.Target] != pointers[i] {
			return
		}
	}
	for cell := range used {
		reach = reach.Join(hub.Only(cell))
	}
	if prints*(reach.Hi-reach.Lo) <= unrollFactor*(prints+moves) {
		r.pointers = pointers
		r.used = slices.Sorted(maps.Keys(used))
	}
}

// start moves to the first frame. A search needs one frame more to the left of cell 0,
// which is never visited, and so stops a walk.
func (r *reader) start() {
	r.pointer = startCell
	frames := int64(startCell)
	if r.visited != 0 {
		frames++
	}
	r.hop(frames)
	for _, track := range [...]int64{r.visited, r.origin} {
		if track != 0 {
			r.Set(track, 1)
		}
	}
}

// hop goes over frames without marking them as visited.
func (r *reader) hop(frames int64) { r.Op(hub.Move, frames*r.stride) }

func (r *reader) move(by int64) {
	r.pointer += by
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

// goTo reads [b].
func (r *reader) goTo(cell int64) {
	cell = min(max(cell, -1), maxMove)
	if r.pointers == nil {
		r.rewind()
		r.seek(r.origin, 1)
		r.Set(r.origin, 1)
		r.pointer = startCell
	}
	r.move(cell - r.pointer)
}

// printAll reads "a".
func (r *reader) printAll() {
	if r.pointers == nil {
		r.printVisited()
		return
	}
	var blank int64 // the offset of a cell that is 0
	if len(r.used) > 0 {
		blank = (r.used[len(r.used)-1] + 1 - r.pointer) * r.stride
	}
	for i := 0; i < len(r.used) && !r.Full(); i++ {
		r.Beside((r.used[i]-r.pointer)*r.stride, r.printUnlessZero)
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

// find reads [f].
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
	// If none does, go back to where the search began.
	r.On(r.visited, hub.IfZero, func() {
		r.seek(r.mark, -1)
		r.Set(r.mark, 1)
	})
	// Clear the mark, and come back by way of the spare track.
	r.Set(r.spare, 1)
	r.rewind()
	r.seek(r.mark, 1)
	r.rewind()
	r.seek(r.spare, 1)
}
